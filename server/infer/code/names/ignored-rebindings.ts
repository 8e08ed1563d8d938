// Later bindings of a name that their author has told the checker to ignore, such as a fallback for a failed import.

import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import { isLibrary } from "../../../project/files/source-file.js";
import { NodeKind } from "../../../syntax/ast.js";
import { isLenient } from "../../machinery/evidence.js";

const IGNORE_COMMENT = /[^\n#]*(?:#[^\n#]*)*?#\s*(?:type|tyto|ty):\s*ignore\b/y;

const isIgnored = new Query("isIgnoredBinding", ({ scope, target }: Definition): boolean => {
  IGNORE_COMMENT.lastIndex = target.end;
  return IGNORE_COMMENT.test(scope.unit.file.text());
});

/** A stand-in is `None` or a class. Any other value may be ignored for a reason of its own. */
function isStandIn(definition: Definition): boolean {
  if (definition.kind === DefinitionKind.Class) return true;
  return definition.kind === DefinitionKind.Assignment && definition.node.value.kind === NodeKind.None;
}

/** The first binding says what the name is meant to hold. */
export function withoutIgnoredRebindings(all: readonly Definition[]): readonly Definition[] {
  if (all.length < 2) return all;
  const { file } = all[0].scope.unit;
  if (isLibrary(file.origin) || !isLenient(file) || !file.settings().respectTypeIgnoreComments) return all;
  return all.filter((each, index) => index === 0 || !isStandIn(each) || !isIgnored.get(each));
}

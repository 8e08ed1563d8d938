// The parameters that the strings of a `parametrize` mark name.

import type { Identity } from "../../binder/identity.js";
import type { Scope } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import type { NamePlace, Namespace } from "../../infer/index.js";
import { displayElements, keywordValue } from "../../infer/index.js";
import type { Call } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { lastName } from "../library.js";

/** The functions that a decorator applies to: its own, or the methods of its class. */
function markedFunctions(scope: Scope, mark: Call): readonly Identity[] {
  return scope.definitions.flatMap((each) => {
    const isMarked =
      (each.kind === DefinitionKind.Function || each.kind === DefinitionKind.Class) &&
      each.node.decorators.some(({ value }) => value === mark);
    if (!isMarked) return [];
    const marked = each.kind === DefinitionKind.Class ? (scopeWithIdentity(each.detail)?.definitions ?? []) : [each];
    return marked.flatMap((member) => (member.kind === DefinitionKind.Function ? member.detail : []));
  });
}

export function parametrizedPlaces(scope: Scope, node: Call): readonly NamePlace[] | null {
  const written = lastName(node.callee) === "parametrize" ? (node.args.at(0) ?? keywordValue(node, "argnames")) : null;
  if (written === null) return null;
  const parameters = () =>
    markedFunctions(scope, node)
      .flatMap((fn) => scopeWithIdentity(fn)?.definitions ?? [])
      .filter((each) => each.kind === DefinitionKind.Parameter);
  const names: Namespace = {
    lacks: "The test has no parameter",
    list: () => parameters().map(({ target }) => target.name),
    find: (name) => ({
      definitions: () => parameters().filter(({ target }) => target.name === name),
      inner: () => names,
    }),
    isMistake: () => false,
  };
  const indirect = keywordValue(node, "indirect");
  return [...(displayElements(written) ?? [written]), ...((indirect && displayElements(indirect)) ?? [])]
    .filter((each) => each.kind === NodeKind.Str)
    .map((each) => ({ node: each, names, rule: "unknown-field", separator: "," }));
}

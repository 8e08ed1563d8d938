// Uses of functions and classes that are marked `@deprecated`.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { DefinitionKind } from "../../../binder/model.js";
import { definitionWithIdentity } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { type Decorator, NodeKind, type Span } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { instanceOf } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { ask } from "../../machinery/questions.js";
import { isTrusted } from "../annotations/setting.js";
import { isDottedName } from "../annotations/type-expression.js";
import { functionFlags, markedBy } from "./definition.js";

function messageIn({ value }: Decorator): string {
  return value.kind === NodeKind.Call && value.args[0]?.kind === NodeKind.Str ? value.args[0].value : "";
}

/** Null if it is not deprecated. */
const deprecations = new Query(
  "deprecation",
  (identity: Identity): string | null => {
    const definition = definitionWithIdentity(identity);
    if (definition?.kind !== DefinitionKind.Function && definition?.kind !== DefinitionKind.Class) return null;
    const silent = Inference.silent(definition.scope);
    // The callee alone tells, and inferring whole decorators for every name that is read would be dear.
    const marker = definition.node.decorators.find(({ value }) => {
      const callee = value.kind === NodeKind.Call ? value.callee : value;
      const type =
        isDottedName(callee) && (value.kind === NodeKind.Call || !isTrusted(silent))
          ? ask.inferExpression(silent, callee)
          : null;
      return (
        type !== null &&
        markedBy(type.kind === TypeKind.ClassLiteral && callee !== value ? instanceOf(type.cls) : type) ===
          FunctionFlags.Deprecated
      );
    });
    return marker === undefined ? null : messageIn(marker);
  },
  { initial: () => null },
);

/** The standard library's stubs also mark what a later version of Python than the target will deprecate, or only advises against. */
function isStillCurrent({ file }: Identity, message: string): boolean {
  if (file.origin === Origin.StandardLibrary && message.startsWith("Soft deprecated")) return true;
  const since =
    file.origin === Origin.StandardLibrary ? /^Deprecated (?:since|in) Python 3\.(\d+)/.exec(message) : null;
  return since !== null && Number(since[1]) > file.program.pythonVersion;
}

/** Code that is deprecated itself will go when what it uses does. */
function isInsideDeprecated({ scope, file }: Inference): boolean {
  if (!isLenient(file)) return false;
  for (let owner: Identity | null = scope.identity; owner?.parent; owner = owner.parent)
    if (owner.kind !== IdentityKind.Anonymous && deprecations.get(owner) !== null) return true;
  return false;
}

/** Reports a use of the function, overload or class with this identity, if it is deprecated. */
export function checkDeprecatedIdentity(cx: Inference, node: Span, identity: Identity): void {
  const message = deprecations.get(identity);
  if (message === null || isStillCurrent(identity, message) || isInsideDeprecated(cx)) return;
  const what = identity.kind === IdentityKind.Class ? "class" : "function";
  const finding = cx.report("deprecated", node, `The ${what} \`${identity.name}\` is deprecated`);
  if (message !== "") finding.labelled(message);
}

/** Reports a use of a function or class that is marked `@deprecated`. Cheap for any other type. */
export function checkDeprecated(cx: Inference, node: Span, type: Type): void {
  if (type.kind !== TypeKind.Function && type.kind !== TypeKind.BoundMethod && type.kind !== TypeKind.ClassLiteral)
    return;
  const { origin } = cx.file;
  if (origin === Origin.StandardLibrary || origin === Origin.SitePackages) return;
  const named = type.kind === TypeKind.ClassLiteral ? type.cls : type.kind === TypeKind.Function ? type : type.method;
  const { identity } = named;
  named.deprecation ??= deprecations.answerFor(identity);
  if (named.deprecation.get() === null) return;
  // A deprecated overload says nothing about the function as a whole.
  if (identity.kind === IdentityKind.Class || (functionFlags(identity) & FunctionFlags.Overload) === 0)
    checkDeprecatedIdentity(cx, node, identity);
}

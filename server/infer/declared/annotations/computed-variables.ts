// Variables that happen to hold a class, but are no aliases because what is assigned to them is no type expression.

import { DefinitionKind, isSoleTarget, type Scope, ScopeKind } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { TableQuery } from "../../../db/query.js";
import { Origin, type SourceFile } from "../../../project/model.js";
import { type Expression, type Name, NodeKind } from "../../../syntax/ast.js";
import { ANY, TypeKind } from "../../../types/base.js";
import { libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";

function isComputed(scope: Scope, value: Expression): boolean {
  if (value.kind === NodeKind.Conditional || value.kind === NodeKind.BoolOperation) return true;
  if (value.kind === NodeKind.Subscript)
    return value.value.kind === NodeKind.List || value.value.kind === NodeKind.Tuple;
  if (value.kind !== NodeKind.Call) return false;
  // Libraries have class factories, and `getattr` may fetch a class; no other builtin function makes one.
  const callee = ask.inferExpression(Inference.silent(scope), value.callee);
  const name = callee.kind === TypeKind.Function ? libraryName(callee.identity) : null;
  return (
    value.callee.kind === NodeKind.Lambda || (name !== "builtins.getattr" && name?.startsWith("builtins.") === true)
  );
}

const computedGlobals = new TableQuery(
  "isComputedGlobal",
  (file: SourceFile, name: string): boolean => {
    const root = moduleScope(file);
    const [definition, other] = root.symbols.get(name)?.definitions ?? [];
    if (definition?.kind !== DefinitionKind.Assignment || other !== undefined) return false;
    return isSoleTarget(definition) && isComputed(root, definition.node.value);
  },
  { initial: () => false },
);

/** Only the module's own variables are judged: what another module exports is taken for what it is. */
export function isComputedVariable(cx: Inference, { name }: Name, value: Type): boolean {
  const isSuspect =
    value.kind === TypeKind.ClassLiteral ? value.cls.name !== name : value === ANY || value.kind === TypeKind.Union;
  if (!isSuspect || cx.file.isStub || cx.file.origin === Origin.SitePackages) return false;
  for (let scope: Scope | null = cx.scope; scope !== null && scope.kind !== ScopeKind.Module; scope = scope.parent)
    if (scope.symbols.get(name)?.definitions.length) return false;
  return computedGlobals.get(cx.file, name);
}

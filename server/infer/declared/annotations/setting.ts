// What about a file or a position changes how its annotations are read.

import { IdentityKind, moduleIdentity } from "../../../binder/identity.js";
import { type Definition, ScopeKind } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import { Origin, type SourceFile } from "../../../project/model.js";
import { NodeKind, type Span } from "../../../syntax/ast.js";
import { unionOf, writtenUnion } from "../../../types/algebra/union.js";
import { Contains, containsOfAll } from "../../../types/base.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { isInTypeCheckingBlock, isUnderTypeChecking } from "../type-checking-blocks.js";
import { isRecursiveAlias } from "./recursive-aliases.js";

const deferringFiles = new Query("defersAnnotations", (file: SourceFile): boolean =>
  moduleScope(file).unit.node.statements.some(
    (node) =>
      node.kind === NodeKind.ImportFrom &&
      node.module?.name === "__future__" &&
      node.names.some((alias) => alias.name.name === "annotations"),
  ),
);

/** Whether a definition's annotations are never evaluated, or only on demand. */
export function defersAnnotations(definition: Definition): boolean {
  const { file } = definition.scope.unit;
  return (
    file.isStub || file.program.pythonVersion >= 14 || deferringFiles.get(file) || isInTypeCheckingBlock(definition)
  );
}

/** Bundled stubs are known to be right, so whatever serves only to find mistakes is skipped in them. */
export function isTrusted(cx: Inference): boolean {
  return cx.file.origin === Origin.StandardLibrary;
}

/** A setting in which type variables that nothing around binds stay free: alias values, bounds and defaults. */
export function withFreeVariables(cx: Inference): Inference {
  return cx.with({ variableOwner: moduleIdentity(cx.file) });
}

/** Whether Python itself evaluates the expression being read. */
export function isEvaluated(cx: Inference, node: Span): boolean {
  if (cx.file.isStub || cx.quotedIn !== null) return false;
  if (cx.isDeferred && cx.scope.kind !== ScopeKind.AliasValue) return false;
  const isLocalAnnotation = cx.scope.kind === ScopeKind.Function && cx.variableOwner === null && cx.definition === null;
  return !isLocalAnnotation && !isUnderTypeChecking(cx.scope.unit, node);
}

/** The union of written types. Simplifying it relates its members, which has to wait while they are being defined. */
export function unionAsWritten(cx: Inference, members: readonly Type[]): Type {
  const owner = cx.variableOwner?.kind;
  if (isTrusted(cx) || owner === IdentityKind.Class || owner === IdentityKind.Function) return writtenUnion(members);
  if ((containsOfAll(members) & Contains.Lazy) === 0) return unionOf(members);
  const isInLazyAlias =
    owner === IdentityKind.Alias ||
    owner === IdentityKind.Call ||
    (cx.definition !== null && isRecursiveAlias(cx.definition));
  return isInLazyAlias ? writtenUnion(members) : unionOf(members);
}

// Code under `if TYPE_CHECKING`, which only a checker reads.

import { impliesTypeChecking } from "../../binder/build/static-tests.js";
import type { Identity } from "../../binder/identity.js";
import { type Definition, Placement, ScopeKind, type Unit } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import { Query } from "../../db/query.js";
import { NodeKind, type Span } from "../../syntax/ast.js";
import { nodePath } from "../../syntax/visit.js";

const typeCheckingFunctions = new Query("isTypeCheckingFunction", (fn: Identity): boolean => {
  const definition = definitionWithIdentity(fn);
  return definition !== null && (definition.placement & Placement.TypeChecking) !== 0;
});

/** Whether a definition stands, at any depth, under `if TYPE_CHECKING`. */
export function isInTypeCheckingBlock(definition: Definition): boolean {
  if (definition.placement & Placement.TypeChecking) return true;
  const { root } = definition.scope.unit;
  return root.kind === ScopeKind.Function && typeCheckingFunctions.get(root.identity);
}

/** The same for any position in the unit. */
export function isUnderTypeChecking(unit: Unit, { start }: Span): boolean {
  const isGuarded = nodePath(unit.node, start).some(
    (node) => node.kind === NodeKind.IfClause && node.test !== null && impliesTypeChecking(node.test, true),
  );
  return isGuarded || (unit.root.kind === ScopeKind.Function && typeCheckingFunctions.get(unit.root.identity));
}

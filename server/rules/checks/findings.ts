// Everything that the checker finds in a file, gathered unit by unit so that an edit rechecks only its own.
//
// This folder holds the checks that need a whole class, function or scope. Each runs once for its definition, after
// that is inferred.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import { DefinitionKind, type FunctionDefinition, type Scope, type Unit } from "../../binder/model.js";
import { placeText } from "../../binder/place-of.js";
import { flatMapped } from "../../db/flat-map.js";
import { Query } from "../../db/query.js";
import { checkUnit, type Finding, functionFlags, Inference, isSpanReachable, spanning } from "../../infer/index.js";
import { NodeKind, type Span } from "../../syntax/ast.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { checkClass } from "./classes/check.js";
import { checkAttributeDeclaration } from "./classes/overrides.js";
import { checkFunction } from "./functions/check.js";
import { checkInitializer } from "./functions/initializers.js";
import { checkGenericClass } from "./generics/check.js";
import { checkScopeNames } from "./names.js";
import { checkProtocolClass } from "./protocols.js";
import { checkSpecialClass } from "./special/check.js";

function checkDefinitions(cx: Inference, scope: Scope): void {
  checkScopeNames(cx, scope);
  checkInitializer(cx);
  for (const definition of scope.definitions) {
    if (definition.kind === DefinitionKind.Function) checkFunction(cx, definition);
    if (definition.kind === DefinitionKind.Annotated && definition.target.kind === NodeKind.Attribute)
      checkAttributeDeclaration(cx, definition);
    if (definition.kind !== DefinitionKind.Class) continue;
    checkClass(cx, definition);
    checkGenericClass(cx, definition);
    checkProtocolClass(cx, definition);
    checkSpecialClass(cx, definition);
  }
}

function isUnchecked(fn: Identity): boolean {
  return fn.kind === IdentityKind.Function && (functionFlags(fn) & FunctionFlags.NoTypeCheck) !== 0;
}

function uncheckedFrom({ node }: FunctionDefinition): Span {
  const at = node.decorators.findIndex(({ value }) => placeText(value)?.endsWith("no_type_check"));
  return (at < 0 ? undefined : node.decorators[at + 1]) ?? node.name;
}

/** The parts of a unit under `@no_type_check`: all that follows the decorator. */
function uncheckedSpans(unit: Unit): readonly Span[] {
  return flatMapped(unit.scopes, (scope) =>
    flatMapped(scope.definitions, (each) =>
      each.kind === DefinitionKind.Function && each.node.decorators.length > 0 && isUnchecked(each.detail)
        ? [spanning(uncheckedFrom(each), each.node)]
        : [],
    ),
  );
}

/** Leaves out what lies in code that cannot run, or that has asked not to be checked. */
export function reportable(unit: Unit, findings: readonly Finding[]): readonly Finding[] {
  if (findings.length === 0 || isUnchecked(unit.root.identity)) return [];
  const unchecked = uncheckedSpans(unit);
  return findings.filter(({ rule, span }) => {
    if (unchecked.some((each) => each.start <= span.start && span.start < each.end)) return false;
    return rule === "revealed-type" || rule === "unreachable-code" || isSpanReachable(unit, span);
  });
}

const findingsOfUnit = new Query("unitFindings", (unit: Unit): readonly Finding[] => {
  const cx = Inference.recording(unit.root);
  checkUnit(cx);
  for (const scope of unit.scopes) checkDefinitions(cx.with({ scope }), scope);
  return reportable(unit, cx.findings);
});

/** Afterwards the types of all of the unit's nodes are recorded. */
export function unitFindings(unit: Unit): readonly Finding[] {
  return findingsOfUnit.get(unit);
}

// A new collection that is assigned to a variable without an annotation. Its type is what the scope returns or declares
// it as, or else takes in what the scope stores in it.

import { type AssignmentDefinition, type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { type Expression, type Name, NodeKind } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { tupleShapeOf } from "../../../types/hierarchy.js";
import type { Instance, PyClass } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { expectedMembers } from "../../values/expected/alternatives.js";
import { attemptExpression } from "../../values/expected/attempts.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { inferExpression } from "../expressions/expression.js";
import { localDefinitionsReaching } from "../names/load.js";
import { changesClass } from "../names/reshaped.js";
import { expectedReturnType } from "../statements/returns.js";
import { scopeSummary, type TypedUse } from "../statements/scope-summary.js";
import { argumentContexts } from "./arguments.js";
import { filled, isFillable, makesCollection } from "./filling.js";
import { escapes, storesIntoName } from "./stores.js";

/** `items += more` keeps the object, so a use after it is still one of the original. */
function reaches(scope: Scope, definition: Definition, name: Name, seen: Set<Definition>): boolean {
  return localDefinitionsReaching(Inference.silent(scope), name).some((each) => {
    if (each === definition) return true;
    if (each.kind !== DefinitionKind.Augmented || each.target.kind !== NodeKind.Name || seen.has(each)) return false;
    return reaches(scope, definition, each.target, seen.add(each));
  });
}

function isAbout(definition: AssignmentDefinition, scope: Scope, holder: Expression): boolean {
  if (scope !== definition.scope || holder.kind !== NodeKind.Name) return true;
  if (holder.start < definition.node.value.end) return false;
  return definition.place?.definitions.length === 1 || reaches(scope, definition, holder, new Set());
}

function expectedByUse(scope: Scope, use: TypedUse): Type | null {
  if (use.target === null) {
    const returns = expectedReturnType(scope);
    return returns === null || use.position === null ? returns : (tupleShapeOf(returns)?.prefix[use.position] ?? null);
  }
  const definition = scope.unit.definitionAt(use.target);
  return definition?.kind === DefinitionKind.Annotated ? declaredBy(definition).type : null;
}

/** The value under the type that the scope later returns or declares it as; null if there is none that suits. */
function inferAsUsed(
  cx: Inference,
  definition: AssignmentDefinition,
  name: string,
  cls: PyClass,
  isFilled: boolean,
): Type | null {
  for (const use of scopeSummary(cx.scope).typedUses.get(name) ?? NO_TYPES) {
    const expected = isAbout(definition, cx.scope, use.name) ? expectedByUse(cx.scope, use) : null;
    if (expected === null) continue;
    const members = expectedMembers(expected);
    const offered = members.filter((each) => argumentContexts(cls, each) !== null || typedDictShape(each) !== null);
    // Between several, it is for what goes into the collection to choose.
    if (offered.length === 0 || (offered.length > 1 && isFilled)) continue;
    const attempt = attemptExpression(cx, definition.node.value, expected);
    if (attempt.findings.length > 0 || !isAssignable(attempt.type, expected)) continue;
    // A covariant context leaves room for more, so it serves only where the elements say nothing better.
    const isExact = members.some((each) => each.kind === TypeKind.Instance && each.cls === cls);
    if (isExact || typedDictShape(attempt.type) !== null) return attempt.type;
  }
  return null;
}

/** Whether the value leaves its type arguments open to a later use: it is written out, or has nothing in it. */
function takesTypeFromUse({ kind }: Expression, made: Instance): boolean {
  if (kind === NodeKind.List || kind === NodeKind.Set || kind === NodeKind.Dict) return true;
  return kind === NodeKind.Call && made.args.every((arg) => arg === UNKNOWN);
}

export function inferVariableValue(cx: Inference, definition: AssignmentDefinition, name: string): Type {
  const { scope } = cx;
  const { value } = definition.node;
  const before = cx.findings.length;
  const made = inferExpression(cx, value);
  if (changesClass(definition.place) && value.kind === NodeKind.Call && isLenient(cx.file)) return UNKNOWN;
  if (made.depth === 0 || !isFillable(made) || cx.file.isStub || !makesCollection(scope, value)) return made;
  const stores = storesIntoName(scope, name).filter((store) => isAbout(definition, store.scope, store.holder));
  const asUsed = takesTypeFromUse(value, made) ? inferAsUsed(cx, definition, name, made.cls, stores.length > 0) : null;
  if (asUsed === null) return cx.record(value, filled(scope, value, made, stores, escapes(scope, name)));
  cx.findings.length = before;
  return asUsed;
}

// Solving type variables from the types that flow into and out of them.
//
// This folder solves type variables from the bounds that relations give. It knows nothing of syntax.

import { sameItems } from "../../db/equality.js";
import { TableQuery } from "../../db/query.js";
import { mapUnion } from "../algebra/union.js";
import { Contains, isShared, TypeKind, UNKNOWN } from "../base.js";
import { callableOf, type Signature, signatureWith } from "../kinds/callables.js";
import type { Instance } from "../kinds/classes.js";
import { indexOfVariable, type TypeVarType, typeVariableWith, VariableKind } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { collectVariables } from "../transform/map.js";
import { gradualValue, ownValue, Substitution, substitute, withDefaults } from "../transform/substitute.js";
import { Bounds } from "./bounds.js";
import { Solution } from "./solution.js";

/** The copies that a call solves, so that a generic function can be called with values of its own variables. */
export const CALL_COPY = 1;
const ASSIGNMENT_COPY = 2;
export const FIRST_NESTED_COPY = 3;

export function copiesOf(variables: readonly TypeVarType[], copy: number): readonly TypeVarType[] {
  return variables.map((variable) => typeVariableWith(variable, { copy }));
}

/** The signature over copies of its type parameters, which it lists in their place. */
export function freshSignature(signature: Signature, copy: number): Signature {
  const copies = copiesOf(signature.typeParameters, copy);
  const renamed = new Substitution(signature.typeParameters, copies.map(ownValue)).signature(signature);
  return signatureWith(renamed, { typeParameters: copies });
}

/** Makes the callables in a result generic in the variables that were left open in them. */
function generalize(type: Type, open: readonly TypeVarType[]): Type {
  if (type.kind === TypeKind.Union) return mapUnion(type, (member) => generalize(member, open));
  const used = collectVariables(type).filter((each) => indexOfVariable(open, each) >= 0);
  if (used.length === 0) return type;
  const originals = copiesOf(used, 0);
  if (type.kind !== TypeKind.Callable) {
    // A wrapper of a method keeps that method's `Self`, which is bound when the attribute is read.
    const values = originals.map((each) => (each.variableKind === VariableKind.Self ? each : gradualValue(each)));
    return substitute(type, used, values);
  }
  const renaming = new Substitution(used, originals.map(ownValue));
  const signatures = type.signatures.map((signature) => {
    const own = collectVariables(callableOf([signature]));
    const added = originals.filter((_each, at) => indexOfVariable(own, used[at]) >= 0);
    return signatureWith(renaming.signature(signature), { typeParameters: [...signature.typeParameters, ...added] });
  });
  return callableOf(signatures, type.callableKind);
}

/** The variable of a generic argument that one of the callee's own is bounded by, and that nothing else fixes. */
function linkedVariable(bounds: Bounds, index: number, ownCount: number): TypeVarType | null {
  for (const { index: at, type } of bounds.found) {
    if (at === index && type.kind === TypeKind.TypeVar && indexOfVariable(bounds.variables, type) >= ownCount)
      return type;
  }
  return null;
}

/** `type` under the solution. The first `ownCount` variables take their defaults, or `unsolved`, where they have none. */
export function applySolution(type: Type, bounds: Bounds, solution: Solution, ownCount: number, unsolved: Type): Type {
  if ((type.contains & Contains.TypeVar) === 0) return type;
  const own = bounds.variables.slice(0, ownCount);
  const adopted = bounds.variables.slice(ownCount);
  const given = own.map((variable, index) => {
    const linked = adopted.length === 0 ? null : linkedVariable(bounds, index, ownCount);
    const value = solution.valueAt(index);
    const isOpen = value === null || (value.kind === TypeKind.Dynamic && linked?.variableKind === VariableKind.Self);
    if (!isOpen) return value;
    return linked ?? (unsolved === UNKNOWN ? null : gradualValue(variable, unsolved));
  });
  const values = given.every((value) => value !== null) ? given : withDefaults(copiesOf(own, 0), given);
  const solved = substitute(type, own, values);
  if (!bounds.mentionsInferable(solved)) return solved;
  return generalize(
    substitute(
      solved,
      own,
      own.map((each) => gradualValue(each)),
    ),
    adopted,
  );
}

/** What `variables` must be for `source` to be assignable to `target`; null for one that nothing constrains. */
export function solveAssignment(
  variables: readonly TypeVarType[],
  source: Type,
  target: Type,
): readonly (Type | null)[] {
  // Displays ask this of their own class for every type that is expected of them.
  const isOfClass = source.kind === TypeKind.Instance && source.tuple === null && sameItems(source.args, variables);
  return isOfClass && !isShared(target) ? classSolutions.get(target, source) : solve(variables, source, target);
}

const classSolutions = new TableQuery(
  "solveClassArguments",
  (target: Type, source: Instance) => solve(collectVariables(source), source, target),
  { initial: (_target, source) => source.args.map(() => null), equals: sameItems },
);

function solve(variables: readonly TypeVarType[], source: Type, target: Type): readonly (Type | null)[] {
  const copies = copiesOf(variables, ASSIGNMENT_COPY);
  const values = copies.map(ownValue);
  const bounds = new Bounds(copies);
  // The variables belong to the side that mentions them; if both do, to the target.
  const inTarget = collectVariables(target).some((each) => indexOfVariable(variables, each) >= 0);
  if (inTarget) bounds.relate(source, substitute(target, variables, values));
  else bounds.relate(substitute(source, variables, values), target);
  const solution = new Solution(bounds, () => false);
  return copies.map((copy, index) =>
    solution.valueAt(index) === null ? null : applySolution(ownValue(copy), bounds, solution, copies.length, UNKNOWN),
  );
}

/** Whether some values of the variables make `source` assignable to `target`, which mentions them. */
export function isSolvable(variables: readonly TypeVarType[], source: Type, target: Type): boolean {
  const copies = copiesOf(variables, ASSIGNMENT_COPY);
  return new Bounds(copies).relate(source, substitute(target, variables, copies.map(ownValue)));
}

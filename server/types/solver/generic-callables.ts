// Relating a generic signature to one that it has to fit.

import { MAX_ADOPTED_VARIABLES, MAX_NESTED_FITS } from "../../limits.js";
import { NO_TYPES, UNKNOWN } from "../base.js";
import { upperBoundOf } from "../hierarchy.js";
import { callableOf, type Signature, signatureWith } from "../kinds/callables.js";
import { indexOfVariable, type TypeVarType, VariableKind } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { RecursionGuard } from "../recursion.js";
import { isAssignable, type Solving } from "../relations/relate.js";
import { collectVariables } from "../transform/map.js";
import { gradualValue, ownValue, Substitution, substitute } from "../transform/substitute.js";
import { Bounds, eraseVariables } from "./bounds.js";
import { Solution } from "./solution.js";
import { applySolution, FIRST_NESTED_COPY, freshSignature, solveAssignment } from "./solver.js";

/** Protocols whose generic methods mention each other lead back to a signature that is still being solved. */
const beingFitted = new RecursionGuard<Signature>();

/** Hands the signature's variables to the solver at work, which then solves them together with its own. */
export function instantiateFor(source: Signature, outer: Bounds): Signature {
  if (source.typeParameters.length === 0) return source;
  const fresh = freshSignature(source, FIRST_NESTED_COPY + outer.variables.length);
  outer.variables.push(...fresh.typeParameters);
  return signatureWith(fresh, { typeParameters: NO_TYPES });
}

/** `source` with its own type parameters solved so that it fits `target` if it can. */
export function instantiateToFit(source: Signature, target: Signature, outer: Solving | null): Signature {
  if (source.typeParameters.length === 0) return source;
  const { typeParameters } = source;
  const open = beingFitted.open();
  if (open.length >= MAX_NESTED_FITS || open.includes(source))
    return new Substitution(
      typeParameters,
      typeParameters.map((each) => gradualValue(each)),
    ).signature(source);
  const wanted = callableOf([target]);
  if (outer instanceof Bounds && outer.variables.length < MAX_ADOPTED_VARIABLES && outer.mentionsInferable(wanted))
    return instantiateFor(source, outer);
  return beingFitted.within(source, () => solveToFit(source, wanted));
}

function solveToFit(source: Signature, wanted: Type): Signature {
  const fresh = freshSignature(source, FIRST_NESTED_COPY);
  const variables = fresh.typeParameters;
  const open = signatureWith(fresh, { typeParameters: NO_TYPES });
  const bounds = new Bounds(variables);
  const fits = bounds.relate(callableOf([open]), wanted);
  const solution = new Solution(bounds, () => false);
  const values = variables.map((variable, index) => {
    // With the widest values the signature shows why it does not fit.
    if (!fits && variable.variableKind === VariableKind.TypeVar) return upperBoundOf(variable);
    if (solution.valueAt(index) === null) return gradualValue(variable);
    return applySolution(ownValue(variable), bounds, solution, variables.length, UNKNOWN);
  });
  return new Substitution(variables, values).signature(open);
}

/** Solves only what the target's `Concatenate` prefix fixes, so that the rest of `source` stays generic. */
export function instantiatePrefix(source: Signature, target: Signature, outer: Solving | null): Signature {
  let solved = source;
  for (const [index, { type: given }] of target.parameters.slice(0, -2).entries()) {
    const taken = solved.parameters[index]?.type;
    if (taken === undefined || (outer instanceof Bounds && outer.mentionsInferable(given))) continue;
    const variables = collectVariables(taken).filter((each) => indexOfVariable(solved.typeParameters, each) >= 0);
    const values = solveAssignment(variables, given, taken);
    solved = new Substitution(
      variables,
      values.map((value, at) => value ?? unsolvedInPrefix(variables[at], given, taken)),
    ).signature(solved);
  }
  return solved;
}

/** A variable whose bound rules the given type out takes that bound, so that the parameter is seen not to fit. */
function unsolvedInPrefix(variable: TypeVarType, given: Type, taken: Type): Type {
  const isPlain = variable.variableKind === VariableKind.TypeVar || variable.variableKind === VariableKind.Self;
  if (!isPlain) return gradualValue(variable);
  const bound = upperBoundOf(variable);
  const widest = eraseVariables(substitute(taken, [variable], [bound]));
  // What is written for the methods of a base class or a protocol is handed instances of the method's own class.
  const isInherited = variable.variableKind === VariableKind.Self && isAssignable(widest, given);
  return isInherited || isAssignable(given, widest) ? UNKNOWN : eraseVariables(bound);
}

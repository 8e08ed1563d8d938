// Taking a call apart by the constraints of a type variable of the caller's, and putting the results together again.

import { unionOf } from "../../../../types/algebra/union.js";
import { TypeKind } from "../../../../types/base.js";
import { upperBoundOf } from "../../../../types/hierarchy.js";
import { instanceOf, tupleOf } from "../../../../types/kinds/classes.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { type TypeVarType, VariableKind } from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import { semantics } from "../../../../types/semantics.js";
import { collectVariables } from "../../../../types/transform/map.js";
import type { Substitution } from "../../../../types/transform/substitute.js";
import type { Passed } from "../arguments.js";
import type { Candidate } from "../receivers.js";

/** Those that the arguments and the receiver mention. `Self` mentions the variables of its class. */
export function constrainedVariablesOf(
  candidates: readonly Candidate[],
  args: readonly Passed[],
): readonly TypeVarType[] {
  const variables: TypeVarType[] = [];
  for (const { receiver } of candidates) if (receiver !== null) collectVariables(receiver, variables);
  for (const argument of args) {
    const type = argument.finalType();
    // A callback's variables may be its own.
    if (type.kind !== TypeKind.Callable) collectVariables(type, variables);
  }
  for (const self of variables.filter((each) => each.variableKind === VariableKind.Self))
    collectVariables(upperBoundOf(self), variables);
  return variables.filter(
    (each) => each.variableKind === VariableKind.TypeVar && semantics.boundsOf(each).constraints.length > 0,
  );
}

/** The call as it is where the variable is one of its constraints. */
export function withConstraint(
  fixed: Substitution,
  candidates: readonly Candidate[],
  args: readonly Passed[],
): readonly [readonly Candidate[], readonly Passed[]] {
  return [
    candidates.map(({ signature, receiver }) => ({
      // A generic function may call itself, and then solves the variable afresh.
      signature: signature.typeParameters.includes(fixed.variables[0]) ? signature : fixed.signature(signature),
      receiver: receiver && fixed.map(receiver),
    })),
    args.map((argument) => {
      const type = fixed.map(argument.finalType());
      return type === argument.finalType() ? argument : argument.narrowedTo(type);
    }),
  ];
}

/** The one type that is each of the results under the matching constraint; null if there is none. */
export function inTermsOf(variable: TypeVarType, results: readonly Type[]): Type | null {
  const [first] = results;
  if (results.every((each) => each === first)) return first;
  const { constraints } = semantics.boundsOf(variable);
  if (results.every((each, at) => each === constraints[at])) return variable;
  const shared = membersOf(first).filter((member) => results.every((each) => membersOf(each).includes(member)));
  if (shared.length > 0) {
    const rests = results.map((each) => unionOf(membersOf(each).filter((member) => !shared.includes(member))));
    const rest = inTermsOf(variable, rests);
    return rest && unionOf([rest, ...shared]);
  }
  if (first.kind !== TypeKind.Instance || first.tuple?.variadic) return null;
  const alike = results
    .filter((each) => each.kind === TypeKind.Instance)
    .filter(({ cls, args, tuple }) => cls === first.cls && args.length === first.args.length && !tuple?.variadic);
  if (alike.length < results.length) return null;
  const args = first.args.map((_arg, at) =>
    inTermsOf(
      variable,
      alike.map((each) => each.args[at]),
    ),
  );
  if (!args.every((each) => each !== null)) return null;
  return first.tuple === null ? instanceOf(first.cls, args) : tupleOf(args);
}

// Calls such as `submit(f, *args, **kwargs)`, which hand arguments on to a callback that has overloads.

import { NO_TYPES, TypeKind } from "../../../../types/base.js";
import { resolveAlias } from "../../../../types/hierarchy.js";
import { callableOf, type Signature, tailVariable } from "../../../../types/kinds/callables.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { indexOfVariable, isSameVariable, type TypeVarType } from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import { asCallable } from "../callables.js";
import type { Prepared } from "./binding.js";
import { isPackedParameter } from "./packed.js";

/** The `ParamSpec` or `TypeVarTuple` that stands for a signature's remaining arguments. */
function restVariable(signature: Signature): TypeVarType | null {
  const packed = signature.parameters.find(isPackedParameter)?.type;
  return packed?.kind === TypeKind.TypeVar ? packed : tailVariable(signature);
}

function isCallbackOver(type: Type, variable: TypeVarType): boolean {
  return membersOf(resolveAlias(type)).some((member) => {
    const own = member.kind === TypeKind.Callable ? restVariable(member.signatures[0]) : null;
    return own !== null && isSameVariable(own, variable);
  });
}

/** The call once for each overload of the callback. Empty if it is not a call of this kind. */
export function forEachCallbackOverload({ candidate, signature, matching }: Prepared): readonly Prepared[] {
  const variable = signature.typeParameters.length === 0 ? null : restVariable(signature);
  if (variable === null || indexOfVariable(signature.typeParameters, variable) < 0) return NO_TYPES;
  const at = matching.pairs.findIndex(({ parameter }) => isCallbackOver(parameter.type, variable));
  if (at < 0 || matching.mismatches.length > 0) return NO_TYPES;
  const { argument, parameter } = matching.pairs[at];
  const callback = asCallable(argument.finalType());
  if (callback?.kind !== TypeKind.Callable || callback.signatures.length < 2) return NO_TYPES;
  return callback.signatures.map((overload) => {
    const pairs = matching.pairs.with(at, { argument: argument.narrowedTo(callableOf([overload])), parameter });
    return { candidate, signature, matching: { pairs, mismatches: [] } };
  });
}

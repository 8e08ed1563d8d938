// What a parameter takes whatever its variables turn out to be. Remembered, as overloads ask it over and over.

import { Query, TableQuery } from "../../../../db/query.js";
import { Contains, isShared, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { upperBoundOf } from "../../../../types/hierarchy.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { collectVariables } from "../../../../types/transform/map.js";
import { topMaterialization } from "../../../../types/transform/materialize.js";
import { gradualValue, substitute } from "../../../../types/transform/substitute.js";

const erasures = new Query(
  "erasedParameter",
  (type: Type): Type => {
    const variables = collectVariables(type).filter((each) => each.copy !== 0);
    return substitute(
      type,
      variables,
      variables.map((each) => gradualValue(each)),
    );
  },
  { initial: () => UNKNOWN },
);

/** With the variables that the call solves left unknown. */
export function erased(type: Type): Type {
  return (type.contains & Contains.TypeVar) === 0 ? type : erasures.get(type);
}

const possibleFits = new TableQuery(
  "mayAccept",
  (parameter: Type, argument: Type): boolean => isAssignable(argument, erased(parameter)),
  { initial: () => true },
);

/** False only if no solution can make the argument fit. Far cheaper than solving, which remembers nothing. */
export function mayAccept(parameter: Type, argument: Type): boolean {
  if (parameter.kind === TypeKind.TypeVar || argument.kind === TypeKind.Dynamic) return true;
  return isShared(parameter) ? isAssignable(argument, parameter) : possibleFits.get(parameter, argument);
}

const certainFits = new TableQuery(
  "acceptsEveryForm",
  (parameter: Type, argument: Type): boolean => {
    const bound = parameter.kind === TypeKind.TypeVar && parameter.copy !== 0 ? upperBoundOf(parameter) : null;
    return isAssignable(topMaterialization(argument), topMaterialization(bound ?? erased(parameter)));
  },
  { initial: () => true },
);

/** Whether the parameter takes the argument whatever the argument's unknown parts turn out to be. */
export function acceptsEveryForm(parameter: Type, argument: Type): boolean {
  if (parameter.kind === TypeKind.Dynamic || argument === parameter) return true;
  return isShared(parameter)
    ? isAssignable(topMaterialization(argument), parameter)
    : certainFits.get(parameter, argument);
}

// Type variables, as the rest of the checker sees them.

import { TypeKind } from "../../../types/base.js";
import type { TypeVarType } from "../../../types/kinds/variables.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { GENERIC_BASE } from "./values.js";

/** For the value of `Generic[T]` or `Protocol[T]` among a class's bases: which it is, and the variables. */
export function genericBaseOf(
  value: Type,
): { readonly form: SpecialForm; readonly variables: readonly TypeVarType[] } | null {
  if (value.kind !== TypeKind.KnownValue || value.behaviour !== GENERIC_BASE) return null;
  return {
    form: value.data === SpecialForm.Protocol ? SpecialForm.Protocol : SpecialForm.Generic,
    variables: value.types.filter((each) => each.kind === TypeKind.TypeVar),
  };
}

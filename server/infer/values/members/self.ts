// `Self` in the types of attributes. Methods bind their own when they are called.

import { Contains, TypeKind } from "../../../types/base.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { type Lookup, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { replaceParts } from "../../../types/transform/map.js";
import { selfVariable } from "../../declared/annotations/variables/binding.js";

function isSelf(type: Type): type is TypeVarType {
  return type.kind === TypeKind.TypeVar && type.variableKind === VariableKind.Self;
}

function replaceSelf(type: Type, replace: (self: TypeVarType) => Type | null): Type {
  if ((type.contains & Contains.Self) === 0) return type;
  return replaceParts(type, Contains.Self, (part) => {
    if (part.kind === TypeKind.Function || part.kind === TypeKind.Property) return part;
    return isSelf(part) ? (replace(part) ?? part) : null;
  });
}

/** Turns the `Self` of the class's methods into that of its body, which is the one that `bindSelf` replaces. */
export function withClassSelf(type: Type, cls: PyClass): Type {
  return replaceSelf(type, (self) => (self.declaration === cls.identity ? selfVariable(cls, cls.identity) : null));
}

/** A method's `Self` that came in through a type argument belongs to the reader, and stays. */
export function bindSelf(type: Type, receiver: Type): Type {
  return replaceSelf(type, (self) => (self.owner === self.declaration ? receiver : null));
}

export function withSelfBound(lookup: Lookup, receiver: Type): Lookup {
  return withType(lookup, bindSelf(lookup.type, receiver));
}

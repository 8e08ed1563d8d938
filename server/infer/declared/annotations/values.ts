// The objects that typing constructs are at run time, and the types that they stand for.

import { ANY, NO_TYPES, TypeKind } from "../../../types/base.js";
import { classObjectOf, Materialization } from "../../../types/kinds/classes.js";
import { strLiteral } from "../../../types/kinds/literals.js";
import type { ValueBehaviour } from "../../../types/kinds/values.js";
import { type KnownValue, knownValue, specialForm } from "../../../types/kinds/values.js";
import { aliasType } from "../../../types/kinds/variables.js";
import { isNone, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";

const first = ({ types }: KnownValue) => types[0];
const specialFormInstance = () => knownInstance(KnownClass.SpecialForm);

/** An object that stands for the first of its types, and is displayed around it. */
function standingForType(name: string, before: string, after: string, fallback: () => Type): ValueBehaviour {
  return { name, fallback, display: (value) => [before, first(value), after], denotes: first };
}

/** After the union itself come its operands, as values. */
export const UNION_VALUE = standingForType("union", "<types.UnionType special-form '", "'>", () =>
  knownInstance(KnownClass.UnionType),
);
const CALLABLE_VALUE = standingForType("callable", "<Callable special-form '", "'>", specialFormInstance);
export const ANNOTATED_VALUE = standingForType(
  "annotated",
  "<special-form 'typing.Annotated[",
  ", <metadata>]'>",
  specialFormInstance,
);
export const SUBCLASS_VALUE = standingForType("subclass", "<special-form '", "'>", () =>
  knownInstance(KnownClass.Type),
);
/** `Literal[...]` and any other subscripted special form. */
export const FORM_VALUE = standingForType("form", "<special-form '", "'>", specialFormInstance);
/** A `type` statement's object with type arguments. */
export const SPECIALIZED_ALIAS = standingForType("specialized alias", "<type alias '", "'>", () =>
  knownInstance(KnownClass.GenericAlias),
);

/** The value of `name: TypeAlias = "..."`. */
export const QUOTED_ALIAS: ValueBehaviour = {
  name: "quoted alias",
  fallback: () => knownInstance(KnownClass.Str),
  display: () => [knownInstance(KnownClass.Str)],
  denotes: first,
};

/** `*Ts` or `Unpack[...]`. It stands for several types, so it is none itself. */
export const UNPACKED: ValueBehaviour = {
  name: "unpacked",
  fallback: specialFormInstance,
  display: (value) => ["<special-form 'typing.Unpack[", first(value), "]'>"],
};

/** `Generic[...]` or `Protocol[...]`; `data` is the form. */
export const GENERIC_BASE: ValueBehaviour = {
  name: "generic base",
  fallback: specialFormInstance,
  display: ({ data, types }) => [
    `<special-form '${data}[`,
    ...types.flatMap((type, index) => (index === 0 ? [type] : [", ", type])),
    "]'>",
  ],
};

/** The object of a `type` statement or a `TypeAliasType(...)`. Its one type is its class's instance. */
export const ALIAS_OBJECT: ValueBehaviour = {
  name: "alias",
  fallback: first,
  display: () => ["TypeAliasType"],
  isSingleton: true,
  member: ({ identity }, name) => (name === "__name__" && identity !== null ? strLiteral(identity.name) : null),
  denotes: ({ identity }) => identity && aliasType(identity, NO_TYPES, Materialization.None),
};

export function isValueOf(type: Type, behaviour: ValueBehaviour): type is KnownValue {
  return type.kind === TypeKind.KnownValue && type.behaviour === behaviour;
}

/** What `*Ts` or `Unpack[...]` unpacks: a `TypeVarTuple` or a tuple. Null for anything else. */
export function unpackedIn(type: Type): Type | null {
  return type.kind === TypeKind.KnownValue && type.behaviour === UNPACKED ? type.types[0] : null;
}

/** An object that stands for the type. */
export function valueForType(type: Type): Type {
  switch (type.kind) {
    case TypeKind.Instance:
      return isNone(type) ? type : classObjectOf(type);
    case TypeKind.Union:
      return knownValue(UNION_VALUE, [type, ...type.members.map(valueForType)]);
    case TypeKind.Callable:
      return knownValue(CALLABLE_VALUE, [type]);
    case TypeKind.SubclassOf:
      return knownValue(SUBCLASS_VALUE, [type]);
    case TypeKind.Dynamic:
      return type === ANY ? specialForm(SpecialForm.Any) : type;
    default:
      return knownValue(FORM_VALUE, [type]);
  }
}

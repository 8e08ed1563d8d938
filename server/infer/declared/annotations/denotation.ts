// The type that a value stands for when it is named, without arguments, in a type expression.

import { IdentityKind } from "../../../binder/identity.js";
import type { Span } from "../../../syntax/ast.js";
import { intersect } from "../../../types/algebra/intersection.js";
import { unionOf, writtenUnion } from "../../../types/algebra/union.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, ANY, Contains, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { defaultInstance, resolveAlias, unknownInstance } from "../../../types/hierarchy.js";
import { callableOf, gradualSignature } from "../../../types/kinds/callables.js";
import { homogeneousTuple, instanceOf, type PyClass } from "../../../types/kinds/classes.js";
import { literalString } from "../../../types/kinds/literals.js";
import { knownValue, typeFormOf } from "../../../types/kinds/values.js";
import { type TypeVarType, VariableKind, VariablePart } from "../../../types/kinds/variables.js";
import {
  isNone,
  KnownClass,
  knownClass,
  knownInstance,
  libraryName,
  objectType,
} from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { collectVariables } from "../../../types/transform/map.js";
import { substitute, withDefaults } from "../../../types/transform/substitute.js";
import type { Inference } from "../../machinery/context.js";
import { classTypeParameters } from "../classes/hierarchy.js";
import { findLibraryClass } from "../standard-library.js";
import { qualifierOf } from "./declarations.js";
import { isTrusted, unionAsWritten } from "./setting.js";
import { Allowed, reportInvalidForm } from "./type-expression.js";
import { UNPACKED } from "./values.js";
import { bindVariable, selfType } from "./variables/binding.js";
import { hasWrittenDefault } from "./variables/limits.js";
import { variableOfObject } from "./variables/objects.js";

/** The deprecated names in `typing` for generic classes. */
export function classBehindForm(form: SpecialForm): KnownClass | null {
  switch (form) {
    case SpecialForm.List:
      return KnownClass.List;
    case SpecialForm.Dict:
      return KnownClass.Dict;
    case SpecialForm.Set:
      return KnownClass.Set;
    case SpecialForm.FrozenSet:
      return KnownClass.FrozenSet;
    case SpecialForm.DefaultDict:
      return KnownClass.DefaultDict;
    case SpecialForm.Deque:
      return KnownClass.Deque;
    case SpecialForm.Counter:
      return KnownClass.Counter;
    case SpecialForm.ChainMap:
      return KnownClass.ChainMap;
    case SpecialForm.OrderedDict:
      return KnownClass.OrderedDict;
    default:
      return null;
  }
}

export function unknownCallable(): Type {
  return callableOf([gradualSignature(UNKNOWN, NO_TYPES, UNKNOWN)]);
}

function anyNamedTuple(): Type {
  const like = findLibraryClass("_tyto", "NamedTupleLike");
  const tuple = homogeneousTuple(objectType());
  return like === null ? tuple : intersect(tuple, instanceOf(like));
}

function denotedByForm(form: SpecialForm): Type | null {
  switch (form) {
    case SpecialForm.Any:
      return ANY;
    case SpecialForm.Unknown:
      return UNKNOWN;
    case SpecialForm.Never:
    case SpecialForm.NoReturn:
      return NEVER;
    case SpecialForm.LiteralString:
      return literalString(false);
    case SpecialForm.AlwaysTruthy:
      return ALWAYS_TRUTHY;
    case SpecialForm.AlwaysFalsy:
      return ALWAYS_FALSY;
    case SpecialForm.Callable:
    case SpecialForm.AbcCallable:
      return unknownCallable();
    case SpecialForm.Tuple:
      return homogeneousTuple(UNKNOWN);
    case SpecialForm.Type:
      return knownInstance(KnownClass.Type);
    case SpecialForm.TypeForm:
      return typeFormOf(ANY);
    case SpecialForm.NamedTuple:
      return anyNamedTuple();
    default: {
      const known = classBehindForm(form);
      return known === null ? null : unknownInstance(knownClass(known));
    }
  }
}

/** `float` takes an `int` too, and `complex` takes both. */
function denotedByClass(cls: PyClass): Type {
  if (cls.known !== KnownClass.Float && cls.known !== KnownClass.Complex) return defaultInstance(cls);
  const reals = [knownInstance(KnownClass.Int), knownInstance(KnownClass.Float)];
  return writtenUnion(cls.known === KnownClass.Float ? reals : [...reals, knownInstance(KnownClass.Complex)]);
}

/** The variables that an alias made by assignment is generic in: those that no function or class binds. */
export function aliasVariables(value: Type): readonly TypeVarType[] {
  if ((value.contains & Contains.TypeVar) === 0) return NO_TYPES;
  return collectVariables(value).filter(({ owner }) => owner === null || owner.kind === IdentityKind.Variable);
}

/** The same as `denotedType`, with a generic alias's variables left in place. */
export function denotedWithVariables(value: Type): Type | null {
  switch (value.kind) {
    case TypeKind.ClassLiteral:
      return denotedByClass(value.cls);
    case TypeKind.GenericAlias:
      return value.instance;
    case TypeKind.SpecialForm:
      return denotedByForm(value.form);
    case TypeKind.KnownValue:
      return value.behaviour.denotes?.(value) ?? null;
    case TypeKind.Dynamic:
      return value;
    case TypeKind.Never:
      return UNKNOWN;
    case TypeKind.Instance:
      return isNone(value) ? value : null;
    case TypeKind.SubclassOf:
      return value.instance.kind === TypeKind.Dynamic ? value.instance : null;
    case TypeKind.Union: {
      const members = value.members.flatMap((member) => denotedWithVariables(member) ?? []);
      return members.length === value.members.length ? unionOf(members) : null;
    }
    case TypeKind.Intersection:
      return value.positive.map(denotedWithVariables).find((each) => each !== null) ?? null;
    default:
      return null;
  }
}

/** What a value stands for when it is used as a type; null if it is not a type. Reports nothing. */
export function denotedType(value: Type): Type | null {
  const denoted = denotedWithVariables(value);
  if (denoted === null || value.kind === TypeKind.ClassLiteral) return denoted;
  const variables = aliasVariables(denoted);
  return variables.length === 0 ? denoted : substitute(denoted, variables, withDefaults(variables));
}

/** Reports a generic class, or `Callable`, whose missing arguments become `Unknown`. */
export function checkTypeArgumentsGiven(cx: Inference, node: Span, value: Type): void {
  let name: string | null = null;
  if (value.kind === TypeKind.SpecialForm && shortName(value.form) === "Callable") name = "Callable";
  if (value.kind === TypeKind.ClassLiteral && classTypeParameters(value.cls).some((each) => !hasWrittenDefault(each)))
    name = value.cls.name;
  if (name !== null) cx.report("missing-type-argument", node, `\`${name}\` is generic, and is given no type arguments`);
}

function explainNotAType(value: Type): readonly string[] {
  if (value.kind === TypeKind.Module) return ["Perhaps a class inside the module was meant"];
  if (value.kind === TypeKind.Function && libraryName(value.identity) === "builtins.callable")
    return ["Perhaps `collections.abc.Callable` was meant"];
  if (value.kind === TypeKind.Function && libraryName(value.identity) === "builtins.any")
    return ["Perhaps `typing.Any` was meant"];
  return [];
}

export function shortName(form: SpecialForm): string {
  return form.slice(form.lastIndexOf(".") + 1);
}

export function rejectValue(cx: Inference, node: Span, value: Type): Type {
  if (value.kind === TypeKind.SpecialForm) {
    const name = shortName(value.form);
    const isQualifier = qualifierOf(value) !== Qualifiers.None || value.form === SpecialForm.TypeAlias;
    const problem = isQualifier ? "is allowed only at the top of a variable's annotation" : "is not a type on its own";
    return reportInvalidForm(cx, node, `\`${name}\` ${problem}`);
  }
  cx.report("invalid-type-form", node, () => `A value of type ${quoted(value)} is not a type`).help(() =>
    explainNotAType(value),
  );
  return UNKNOWN;
}

function checkedVariable(cx: Inference, node: Span, variable: TypeVarType, allowed: Allowed): Type {
  const { name, variableKind, part } = variable;
  if (part !== VariablePart.Whole) {
    if (allowed & Allowed.Parts) return variable;
    const written = `${name}.${part === VariablePart.Args ? "args" : "kwargs"}`;
    cx.report(
      "invalid-paramspec",
      node,
      `\`${written}\` can only annotate \`${part === VariablePart.Args ? "*args" : "**kwargs"}\``,
    );
    return UNKNOWN;
  }
  if (variableKind === VariableKind.ParamSpec && (allowed & Allowed.Parameters) === 0)
    return reportInvalidForm(cx, node, `The \`ParamSpec\` \`${name}\` stands for parameters, not for a type`);
  if (variableKind !== VariableKind.TypeVarTuple || allowed & Allowed.BareVariadic) return variable;
  reportInvalidForm(cx, node, `The \`TypeVarTuple\` \`${name}\` has to be unpacked, as in \`*${name}\``);
  return allowed & Allowed.Unpack ? knownValue(UNPACKED, [homogeneousTuple(UNKNOWN)]) : UNKNOWN;
}

/** The type that a name with this value stands for, with findings. */
export function typeOfReference(cx: Inference, node: Span, value: Type, allowed: Allowed): Type {
  switch (value.kind) {
    case TypeKind.ClassLiteral:
      if (value.cls.known === KnownClass.InitVar)
        return reportInvalidForm(cx, node, "`InitVar` is allowed only at the top of a dataclass field's annotation");
      if (!isTrusted(cx)) checkTypeArgumentsGiven(cx, node, value);
      return denotedByClass(value.cls);
    case TypeKind.SpecialForm:
      if (value.form === SpecialForm.Self) return selfType(cx, node);
      checkTypeArgumentsGiven(cx, node, value);
      break;
    case TypeKind.KnownValue: {
      const declared = variableOfObject(value);
      const bound = declared === null ? value.types[0] : bindVariable(cx, node, declared);
      if (declared !== null || (bound?.kind === TypeKind.TypeVar && bound.part !== VariablePart.Whole))
        return bound.kind === TypeKind.TypeVar ? checkedVariable(cx, node, bound, allowed) : bound;
      if (value.behaviour === UNPACKED && allowed & Allowed.Unpack) return value;
      break;
    }
    case TypeKind.Union:
      return unionAsWritten(
        cx,
        value.members.map((member) => typeOfReference(cx, node, member, allowed)),
      );
    case TypeKind.Alias:
      return typeOfReference(cx, node, resolveAlias(value), allowed);
  }
  return denotedType(value) ?? rejectValue(cx, node, value);
}

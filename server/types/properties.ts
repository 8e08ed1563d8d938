// Facts about a single type.

import type { Identity } from "../binder/identity.js";
import { ANY, Contains, composeVariance, NEVER, NO_TYPES, TypeKind, Variance } from "./base.js";
import { expandAlias, hasClassFlag, resolveAlias, specializeFor } from "./hierarchy.js";
import { CallableKind, type Signature } from "./kinds/callables.js";
import { ClassFlags, type Instance, Materialization, type PyClass } from "./kinds/classes.js";
import { LiteralKind } from "./kinds/literals.js";
import { type AliasType, isSameVariable, type TypeVarType } from "./kinds/variables.js";
import { KnownClass, libraryName } from "./known-classes.js";
import type { Type } from "./model.js";
import { semantics } from "./semantics.js";
import { SpecialForm } from "./special-forms.js";
import { signaturesOf, someChild } from "./transform/map.js";

const SINGLETON_CLASSES = new Set([
  KnownClass.NoneType,
  KnownClass.EllipsisType,
  KnownClass.NotImplementedType,
  KnownClass.VersionInfo,
]);

/** The class of `typing.NoDefault`. */
export function isNoDefault(cls: PyClass): boolean {
  return cls.name === "_NoDefaultType" && libraryName(cls.identity) !== null;
}

/** Has exactly one inhabitant. */
export function isSingleton(value: Type): boolean {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.Literal:
      return type.literalKind === LiteralKind.Bool || type.literalKind === LiteralKind.Enum;
    case TypeKind.Instance:
      if (SINGLETON_CLASSES.has(type.cls.known) || isNoDefault(type.cls)) return true;
      return hasClassFlag(type.cls, ClassFlags.Enum) && semantics.enumNames(type.cls)?.length === 1;
    case TypeKind.ClassLiteral:
    case TypeKind.Function:
    case TypeKind.Module:
      return true;
    case TypeKind.SpecialForm:
      return type.form !== SpecialForm.Literal && type.form !== SpecialForm.Protocol;
    case TypeKind.KnownValue:
      return type.behaviour.isSingleton === true;
    default:
      return false;
  }
}

/** The types in a protocol's members, in terms of its own parameters. */
export function protocolParts(cls: PyClass): readonly Type[] {
  return semantics.protocolMembers(cls).flatMap(({ type, accepts }) => {
    if (type.kind !== TypeKind.Function) return accepts === null ? [type] : [type, accepts];
    return signaturesOf(type).flatMap(({ parameters, returns }) => [
      ...parameters.filter((each, index) => index > 0 || each.isAnnotated).map((each) => each.type),
      returns,
    ]);
  });
}

/** The types that a TypedDict or an alias is made of. */
function hiddenParts(type: Type): readonly Type[] {
  if (type.kind === TypeKind.Alias) return [expandAlias(type)];
  const shape = type.kind === TypeKind.Instance ? semantics.typedDictShape(type) : null;
  return shape === null
    ? NO_TYPES
    : [...[...shape.items.values()].map((item) => item.type), shape.extra?.type ?? NEVER];
}

type Named = AliasType | Instance;

function identityOf(type: Named): Identity {
  return type.kind === TypeKind.Alias ? type.identity : type.cls.identity;
}

/** Whether `test` holds for a part at any depth. A type that keeps growing as it is opened may hide anything. */
function mayReach(type: Type, test: (part: Type) => boolean, open: (part: Named) => readonly Type[]): boolean {
  const seen = new Set<Type | Identity>();
  const path: Named[] = [];
  const visit = (part: Type): boolean => {
    const isNamed = part.kind === TypeKind.Alias || part.kind === TypeKind.Instance;
    if (seen.has(part) || (isNamed && part.materialization !== Materialization.None)) return false;
    seen.add(part);
    if (test(part) || someChild(part, visit)) return true;
    if (!isNamed) return false;
    const identity = identityOf(part);
    if (seen.has(identity)) return path.some((outer) => identityOf(outer) === identity && wraps(part, outer));
    seen.add(identity);
    path.push(part);
    const isReached = open(part).some(visit);
    path.pop();
    return isReached;
  };
  return visit(type);
}

/** Whether an argument of `outer` lies deeper inside the same argument of `inner`. */
function wraps(inner: Named, outer: Named): boolean {
  const holds = (whole: Type, part: Type): boolean => someChild(whole, (child) => child === part || holds(child, part));
  return inner.depth > outer.depth && inner.args.some((arg, index) => holds(arg, outer.args[index]));
}

/** Has no `Any`, `Unknown` or `...` in it, aliases expanded. The members of protocols count only on request. */
export function isFullyStatic(type: Type, looksIntoProtocols = false): boolean {
  const isGradual = (part: Type) =>
    part.kind === TypeKind.Dynamic ||
    (looksIntoProtocols && part.kind === TypeKind.Instance && semantics.isGradualProtocol(part.cls));
  return !mayReach(type, isGradual, hiddenParts);
}

/** Whether `Unknown` may lie in the type, or in the aliases, TypedDicts and protocols that it mentions. */
export function mayHoldUnknown(type: Type): boolean {
  const open = (part: Named) =>
    part.kind === TypeKind.Instance && hasClassFlag(part.cls, ClassFlags.Protocol)
      ? protocolParts(part.cls).map((each) => specializeFor(each, part))
      : hiddenParts(part);
  return mayReach(type, (part) => part.kind === TypeKind.Dynamic && part !== ANY, open);
}

/** How the class's type parameter at `index` varies. One that the class never uses counts as covariant. */
export function parameterVariance(cls: PyClass, index: number): Variance {
  return semantics.classVariance(cls, index) || Variance.Covariant;
}

function varianceInSignatures(
  signatures: readonly Signature[],
  visit: (type: Type) => Variance,
  isParameterList: boolean,
): Variance {
  let variance = Variance.Bivariant;
  for (const signature of signatures) {
    for (const { type } of signature.parameters)
      variance |= composeVariance(isParameterList ? Variance.Covariant : Variance.Contravariant, visit(type));
    variance |= visit(signature.returns);
  }
  return variance;
}

/** How `type` varies with `variable`. */
export function varianceIn(type: Type, variable: TypeVarType): Variance {
  const openAliases: Identity[] = [];
  const all = (types: readonly Type[]) => types.reduce((variance, each) => variance | visit(each), Variance.Bivariant);
  const visit = (part: Type): Variance => {
    if ((part.contains & Contains.TypeVar) === 0) return Variance.Bivariant;
    switch (part.kind) {
      case TypeKind.TypeVar:
        return isSameVariable(part, variable) ? Variance.Covariant : Variance.Bivariant;
      case TypeKind.Instance:
        if (part.tuple !== null) return all(part.args);
        return part.args.reduce((variance, arg, index) => {
          const inner = visit(arg);
          return inner === Variance.Bivariant
            ? variance
            : variance | composeVariance(semantics.classVariance(part.cls, index), inner);
        }, Variance.Bivariant);
      case TypeKind.Intersection:
        return all(part.positive) | composeVariance(Variance.Contravariant, all(part.negative));
      case TypeKind.Callable:
        return varianceInSignatures(part.signatures, visit, part.callableKind === CallableKind.Parameters);
      case TypeKind.Function:
        return part.specialized === null ? Variance.Bivariant : varianceInSignatures(part.specialized, visit, false);
      case TypeKind.Guard:
        return composeVariance(part.isTypeIs ? Variance.Invariant : Variance.Covariant, visit(part.guarded));
      case TypeKind.Alias: {
        if (openAliases.includes(part.identity)) return Variance.Bivariant;
        openAliases.push(part.identity);
        const variance = visit(expandAlias(part));
        openAliases.pop();
        return variance;
      }
      default: {
        let variance = Variance.Bivariant;
        someChild(part, (child) => {
          variance |= visit(child);
          return false;
        });
        return variance;
      }
    }
  };
  return visit(type);
}

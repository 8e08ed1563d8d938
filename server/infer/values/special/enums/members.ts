// The members of enums.

import { IdentityKind } from "../../../../binder/identity.js";
import { type Definition, DefinitionKind, type Scope } from "../../../../binder/model.js";
import { nameOfDefinition } from "../../../../binder/units.js";
import { sameEntries } from "../../../../db/equality.js";
import { Query } from "../../../../db/query.js";
import { LAST_ROUND_OF_ENUM } from "../../../../limits.js";
import { NodeKind } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { ANY, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { defaultInstance } from "../../../../types/hierarchy.js";
import { functionType } from "../../../../types/kinds/callables.js";
import { classLiteral, classWithIdentity, instanceOf, type PyClass, tupleOf } from "../../../../types/kinds/classes.js";
import { enumLiteral, intValueOf, LiteralKind, withPromotability } from "../../../../types/kinds/literals.js";
import { isInstanceOf, isNone, KnownClass } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { classDecorators } from "../../../declared/classes/header.js";
import { decoratorsOf } from "../../../declared/functions/definition.js";
import { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import {
  assignedExpression,
  bindsInBody,
  bodyScopeOf,
  isLibraryClass,
  lineageOf,
  valuesOfName,
} from "../class-body.js";
import { Factory, factoryOfClass, namesListedBy, siteOf } from "../factories.js";
import {
  AutoValues,
  convertedValue,
  derivesFromKnown,
  type EnumConstruction,
  enumConstruction,
  isEnumClass,
} from "./construction.js";
import { entriesOfEnumCall } from "./functional.js";

export interface EnumMembers {
  /** The value of each member, aliases left out. */
  readonly values: ReadonlyMap<string, Type>;
  /** From an alias to its member. */
  readonly aliases: ReadonlyMap<string, string>;
  /** Whether an instance is always one of the members; not so for flags. */
  readonly isExhaustive: boolean;
}

/** A name that is given a value, before it is known whether it is a member or an alias. */
export interface EnumEntry {
  readonly name: string;
  /** Null for `auto()`. */
  readonly assigned: Type | null;
  /** The name that is assigned to it, if the value is a plain name. */
  readonly copies: string | null;
}

function isReserved(name: string): boolean {
  return name.startsWith("__") || (name.length > 2 && name.startsWith("_") && name.endsWith("_"));
}

function ignoredNames(scope: Scope): readonly string[] {
  const value = assignedExpression(valuesOfName(scope, "_ignore_").at(-1));
  if (value === null) return [];
  const cx = Inference.silent(scope);
  return namesListedBy(cx, value, ask.inferExpression(cx, value)) ?? [];
}

function isDescriptor(type: Type): boolean {
  switch (type.kind) {
    case TypeKind.Function:
    case TypeKind.Callable:
    case TypeKind.Property:
      return true;
    case TypeKind.KnownValue:
      return isDescriptor(type.behaviour.fallback(type));
    case TypeKind.Instance:
      return lineageOf(type.cls).some((base) => bindsInBody(base.cls, "__get__") || bindsInBody(base.cls, "__set__"));
    default:
      return false;
  }
}

/** What a definition assigns to a member, `auto` and `member` objects included; null if it makes no member. */
function memberValueOf(definition: Definition): Type | null {
  switch (definition.kind) {
    case DefinitionKind.Function: {
      const decorator = definition.node.decorators.length === 0 ? undefined : decoratorsOf(definition.detail).at(0);
      const isMarked = decorator !== undefined && classOfObject(decorator)?.known === KnownClass.EnumMember;
      return isMarked ? functionType(definition.detail) : null;
    }
    case DefinitionKind.Class: {
      const cls = classWithIdentity(definition.detail);
      const decorator = definition.node.decorators.length === 0 ? undefined : classDecorators(cls).at(0);
      const isMarked = decorator !== undefined && classOfObject(decorator)?.known === KnownClass.EnumMember;
      return isMarked ? classLiteral(cls) : null;
    }
    case DefinitionKind.Annotated:
    case DefinitionKind.Assignment: {
      const value = assignedExpression(definition);
      if (value?.kind === NodeKind.Lambda) return null;
      if (value?.kind === NodeKind.Ellipsis && definition.scope.unit.file.isStub) return UNKNOWN;
      const type =
        definition.kind === DefinitionKind.Annotated && value !== null
          ? ask.inferExpression(Inference.silent(definition.scope), value)
          : ask.definitionType(definition);
      return isInstanceOf(type, KnownClass.EnumNonMember) || isDescriptor(type) ? null : type;
    }
    default:
      return null;
  }
}

/** The definitions in an enum's body that make members or aliases, each with its value. */
export function memberDefinitionsIn(scope: Scope): ReadonlyMap<Definition, Type> {
  const ignored = ignoredNames(scope);
  const members = new Map<Definition, Type>();
  for (const definition of scope.definitions) {
    const name = nameOfDefinition(definition);
    if (definition.place?.parent !== null || isReserved(name) || ignored.includes(name)) continue;
    const bindings = valuesOfName(scope, name);
    if (bindings.at(-1) !== definition) continue;
    const values = bindings.map(memberValueOf);
    if (values.every((value) => value !== null)) members.set(definition, unionOf(values));
  }
  return members;
}

/** Unwraps `member(x)`, and gives null for `auto()`. */
export function assignedToMember(value: Type): Type | null {
  const inner = value.kind === TypeKind.Instance && value.cls.known === KnownClass.EnumMember ? value.args[0] : value;
  if (inner.kind !== TypeKind.Instance) return inner;
  if (inner.cls.known === KnownClass.EnumAuto) return null;
  const isAuto = (element: Type) => isInstanceOf(element, KnownClass.EnumAuto);
  const isFilledIn = inner.tuple?.variadic === null && inner.args.some(isAuto);
  return isFilledIn ? tupleOf(inner.args.map((element) => (isAuto(element) ? UNKNOWN : element))) : inner;
}

function entriesInBody(scope: Scope): readonly EnumEntry[] {
  return [...memberDefinitionsIn(scope)].map(([definition, value]) => {
    const node = assignedExpression(definition);
    return {
      name: nameOfDefinition(definition),
      assigned: assignedToMember(value),
      copies: node?.kind === NodeKind.Name ? node.name : null,
    };
  });
}

/** One object for all equal values, for those whose type says what they are. */
function valueKey(value: Type): Type | null {
  if (isNone(value)) return value;
  if (value.kind !== TypeKind.Literal || value.literalKind === LiteralKind.LiteralString) return null;
  return withPromotability(value, true);
}

/** What a mixed-in type makes of the number that `auto()` gives. Only the functional form is taken to be exact. */
function generatedValue(cls: PyClass, construction: EnumConstruction, raw: Type): Type {
  const { dataType } = construction;
  const value = convertedValue(construction, raw);
  if (dataType === null || dataType.known === KnownClass.Int || intValueOf(raw) === null) return value;
  if (cls.identity.kind === IdentityKind.Class) return value === ANY ? value : instanceOf(dataType);
  return value === ANY && isLibraryClass(dataType) ? defaultInstance(dataType) : value;
}

function collectMembers(cls: PyClass, entries: readonly EnumEntry[], start: Type | null): EnumMembers {
  const construction = enumConstruction(cls);
  const auto = new AutoValues(cls, construction.generator);
  const values = new Map<string, Type>();
  const aliases = new Map<string, string>();
  const namesByValue = new Map<Type | null, string>();
  for (const { name, assigned, copies } of entries) {
    const copied = copies === null ? undefined : values.has(copies) ? copies : aliases.get(copies);
    if (copied !== undefined) {
      aliases.set(name, copied);
      continue;
    }
    const raw = assigned ?? auto.next(name, values.size === 0 ? start : null);
    auto.note(raw);
    const value = assigned === null ? generatedValue(cls, construction, raw) : convertedValue(construction, raw);
    const key = valueKey(value);
    const original = namesByValue.get(key);
    if (original !== undefined) {
      aliases.set(name, original);
      continue;
    }
    if (key !== null) namesByValue.set(key, name);
    values.set(name, construction.declaredValue ?? (construction.initializer === null ? value : ANY));
  }
  return { values, aliases, isExhaustive: !derivesFromKnown(cls, KnownClass.Flag) };
}

function readMembers(cls: PyClass): EnumMembers | null {
  if (!isEnumClass(cls)) return null;
  const site = factoryOfClass(cls) === Factory.Enum ? siteOf(cls) : null;
  const scope = bodyScopeOf(cls);
  const listed = site && entriesOfEnumCall(site);
  const entries = listed?.entries ?? (scope && entriesInBody(scope));
  return entries === null || entries.length === 0 ? null : collectMembers(cls, entries, listed?.start ?? null);
}

function isSameMembers(a: EnumMembers | null, b: EnumMembers | null): boolean {
  if (a === null || b === null) return a === b;
  return a.isExhaustive === b.isExhaustive && sameEntries(a.values, b.values) && sameEntries(a.aliases, b.aliases);
}

const membersOfClass = new Query("enumMembers", readMembers, {
  initial: () => null,
  equals: isSameMembers,
  widen: (before, after, round) => (round > LAST_ROUND_OF_ENUM ? before : after),
});

/** Null for a class that is no enum or has no members. Does not depend on `classFlags` having `Final`. */
export function enumMembers(cls: PyClass): EnumMembers | null {
  return membersOfClass.get(cls);
}

/** The member that a name of the class stands for, an alias followed. */
export function enumMemberNamed(cls: PyClass, name: string): Type | null {
  const members = isReserved(name) ? null : enumMembers(cls);
  const member = members?.values.has(name) ? name : members?.aliases.get(name);
  return member === undefined ? null : enumLiteral(cls, member);
}

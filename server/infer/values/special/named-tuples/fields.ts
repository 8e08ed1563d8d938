// The fields of named tuples, and the members that they are given.

import type { Identity } from "../../../../binder/identity.js";
import type { Scope } from "../../../../binder/model.js";
import { identityOfDefinition } from "../../../../binder/units.js";
import { sameFields, sameItemsBy } from "../../../../db/equality.js";
import { Query } from "../../../../db/query.js";
import { ParameterKind } from "../../../../syntax/ast.js";
import { ANY, NO_TYPES } from "../../../../types/base.js";
import {
  CallableKind,
  callableOf,
  gradualSignature,
  makeParameter,
  makeSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../../../../types/kinds/callables.js";
import { homogeneousTuple, type PyClass, rawSubclassOf, tupleOf } from "../../../../types/kinds/classes.js";
import { propertyType } from "../../../../types/kinds/values.js";
import type { TypeVarType } from "../../../../types/kinds/variables.js";
import { KnownClass, knownInstance } from "../../../../types/known-classes.js";
import { found, type Lookup } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { widenInCycle } from "../../../../types/transform/widen.js";
import {
  annotatedType,
  annotationsByName,
  assignedExpression,
  bindsInBody,
  bodyScopeOf,
  literalDefault,
  valuesOfName,
} from "../class-body.js";
import { siteOf } from "../factories.js";
import {
  borrowedMember,
  classVariable,
  positionalOnly,
  synthesizedMethod,
  synthesizedSelf,
  tupleOfNames,
  unannotated,
} from "../synthesis.js";
import { fieldsOfNamedTupleCall } from "./functional.js";

export interface TupleField {
  readonly name: string;
  readonly type: Type;
  readonly hasDefault: boolean;
  readonly defaultType: Type | null;
  readonly origin: Identity | null;
}

export type TupleFields = readonly TupleField[] | null;

export function isSameTupleFields(a: TupleFields, b: TupleFields): boolean {
  return a === null || b === null ? a === b : sameItemsBy(a, b, sameFields);
}

function fieldsInBody(scope: Scope): readonly TupleField[] {
  return [...annotationsByName(scope)].map(([name, definition]) => {
    const binding = valuesOfName(scope, name).at(-1);
    return {
      name,
      type: annotatedType(definition),
      hasDefault: binding !== undefined,
      defaultType: literalDefault(scope, assignedExpression(binding)),
      origin: identityOfDefinition(definition),
    };
  });
}

const fieldsOfClass = new Query(
  "namedTupleFields",
  (cls: PyClass): TupleFields => {
    const site = siteOf(cls);
    if (site !== null) return fieldsOfNamedTupleCall(site);
    const scope = bodyScopeOf(cls);
    return scope && fieldsInBody(scope);
  },
  {
    initial: () => null,
    equals: isSameTupleFields,
    // A field's type may be built on the tuple that it is part of.
    widen: (before, after, round) =>
      before?.length === after?.length && before !== null && after !== null
        ? after.map((field, index) => ({ ...field, type: widenInCycle(before[index].type, field.type, round) }))
        : after,
  },
);

/** Null if they are not known. */
export function namedTupleFields(cls: PyClass): TupleFields {
  return fieldsOfClass.get(cls);
}

export const NAMED_TUPLE_MEMBERS: readonly string[] = [
  "__new__",
  "_replace",
  "__replace__",
  "_fields",
  "__match_args__",
  "__slots__",
  "_make",
  "_asdict",
  "_field_defaults",
  "__orig_bases__",
];

/** A field, as the read-only property that it is. */
export function namedTupleField(cls: PyClass, name: string): Lookup | null {
  if (name.startsWith("__")) return null;
  const field = namedTupleFields(cls)?.find((each) => each.name === name);
  if (field === undefined) return null;
  const getter = callableOf([makeSignature([unannotated(ParameterKind.PositionalOnly, "self")], field.type)]);
  return found(propertyType(knownInstance(KnownClass.Property), getter, null, null), true, true);
}

function methodOverFields(
  self: TypeVarType,
  receiver: SignatureParameter,
  parameters: readonly SignatureParameter[] | undefined,
): Signature {
  const signature = parameters ? makeSignature([receiver, ...parameters], self) : gradualSignature(self, [receiver]);
  return signatureWith(signature, { typeParameters: [self] });
}

function constructorOf(cls: PyClass): Lookup {
  const self = synthesizedSelf(cls, "__new__");
  const kind = ParameterKind.PositionalOrKeyword;
  const parameters = namedTupleFields(cls)?.map((field) => makeParameter(kind, field.name, field.type, field));
  const signature = methodOverFields(self, makeParameter(kind, "_cls", rawSubclassOf(self)), parameters);
  return synthesizedMethod([signature], CallableKind.StaticMethodLike);
}

function replacerOf(cls: PyClass, method: string): Lookup {
  const self = synthesizedSelf(cls, method);
  const parameters = namedTupleFields(cls)?.map(({ name, type, origin }) =>
    makeParameter(ParameterKind.KeywordOnly, name, type, { hasDefault: true, origin }),
  );
  return synthesizedMethod([methodOverFields(self, positionalOnly("self", self), parameters)]);
}

function fieldNames(cls: PyClass): Lookup {
  const names = namedTupleFields(cls)?.map((field) => field.name);
  return classVariable(names ? tupleOfNames(names) : homogeneousTuple(knownInstance(KnownClass.Str)));
}

export function namedTupleMember(cls: PyClass, name: string): Lookup | null {
  const version = cls.identity.file.program.pythonVersion;
  if (name === "__getattr__" && namedTupleFields(cls) === null) return synthesizedMethod([gradualSignature(ANY)]);
  if (!NAMED_TUPLE_MEMBERS.includes(name)) return namedTupleField(cls, name);
  if (bindsInBody(cls, name)) return null;
  switch (name) {
    case "__new__":
      return constructorOf(cls);
    case "_replace":
      return replacerOf(cls, name);
    case "__replace__":
      return version >= 13 ? replacerOf(cls, name) : null;
    case "_fields":
      return fieldNames(cls);
    case "__match_args__":
      return version >= 10 ? fieldNames(cls) : null;
    case "__slots__":
      return found(tupleOf(NO_TYPES));
    default:
      return borrowedMember(KnownClass.NamedTupleFallback, cls, name);
  }
}

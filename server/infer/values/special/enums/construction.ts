// What an enum does to the values that are assigned to its members.

import { sameFields } from "../../../../db/equality.js";
import { Query } from "../../../../db/query.js";
import { MAX_LITERAL_INT } from "../../../../limits.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { ANY, UNKNOWN } from "../../../../types/base.js";
import { nominalFallback } from "../../../../types/hierarchy.js";
import type { Instance, PyClass } from "../../../../types/kinds/classes.js";
import { boolValueOf, intLiteral, intValueOf, strLiteral, strValueOf } from "../../../../types/kinds/literals.js";
import { KnownClass, knownInstance } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { declaredBy } from "../../../declared/annotations/declarations.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { metaclassOf } from "../../../declared/classes/metaclass.js";
import { ask } from "../../../machinery/questions.js";
import { annotationsByName, bindsInBody, bodyScopeOf, isLibraryClass, lineageOf } from "../class-body.js";
import { signaturesOfCallable } from "../synthesis.js";

export interface EnumConstruction {
  /** The `__new__` and `__init__` that the assigned values are passed to, where the user wrote them. */
  readonly creator: Type | null;
  readonly initializer: Type | null;
  /** The annotation of `_value_` outside the standard library. */
  readonly declaredValue: Type | null;
  /** A class that is mixed in to make the values, such as `str`. */
  readonly dataType: PyClass | null;
  /** Whether a metaclass may rewrite the values. */
  readonly isRewritten: boolean;
  /** The user's `_generate_next_value_`. */
  readonly generator: Type | null;
}

/** Goes by the MRO and the metaclass, as the class's flags depend on its members. */
export function isEnumClass(cls: PyClass): boolean {
  if (lineageOf(cls).some((base) => base.cls.known === KnownClass.Enum)) return true;
  const metaclass = classOfObject(metaclassOf(cls));
  return metaclass !== null && lineageOf(metaclass).some((base) => base.cls.known === KnownClass.EnumMeta);
}

export function derivesFromKnown(cls: PyClass, known: KnownClass): boolean {
  return lineageOf(cls).some((base) => base.cls.known === known);
}

function userClassesOf(cls: PyClass): readonly PyClass[] {
  return lineageOf(cls).flatMap((base) => (isLibraryClass(base.cls) ? [] : base.cls));
}

function writtenMethodOf(classes: readonly PyClass[], ...names: string[]): Type | null {
  for (const cls of classes) {
    const name = names.find((each) => bindsInBody(cls, each));
    if (name !== undefined) return ask.publicSymbol(cls.identity, name)?.type ?? null;
  }
  return null;
}

function declaredValueOf(classes: readonly PyClass[]): Type | null {
  for (const cls of classes) {
    const scope = bodyScopeOf(cls);
    const definition = scope?.symbols.has("_value_") ? annotationsByName(scope).get("_value_") : undefined;
    if (definition !== undefined) return declaredBy(definition).type;
  }
  return null;
}

/** Any class of the user's may take part in making the values, through its bases or its metaclass if not itself. */
function dataTypeOf(cls: PyClass): PyClass | null {
  const makesValues = ({ cls: base }: Instance) =>
    base.known !== KnownClass.Object &&
    !isEnumClass(base) &&
    (!isLibraryClass(base) || bindsInBody(base, "__new__") || bindsInBody(base, "__init__"));
  return lineageOf(cls).slice(1).find(makesValues)?.cls ?? null;
}

const constructions = new Query(
  "enumConstruction",
  (cls: PyClass): EnumConstruction => {
    const classes = userClassesOf(cls);
    const metaclass = classOfObject(metaclassOf(cls));
    return {
      creator: writtenMethodOf(classes, "__new_member__", "__new__"),
      initializer: writtenMethodOf(classes, "__init__"),

      declaredValue: declaredValueOf(isLibraryClass(cls) ? [cls] : classes),
      dataType: dataTypeOf(cls),
      isRewritten: metaclass !== null && writtenMethodOf(userClassesOf(metaclass), "__new__", "__prepare__") !== null,
      generator: writtenMethodOf(classes, "_generate_next_value_"),
    };
  },
  {
    equals: sameFields,
    initial: () => ({
      creator: null,
      initializer: null,
      declaredValue: null,
      dataType: null,
      isRewritten: false,
      generator: null,
    }),
  },
);

export function enumConstruction(cls: PyClass): EnumConstruction {
  return constructions.get(cls);
}

function convertedToInt(value: Type): Type {
  const number = intValueOf(value);
  return number === null ? knownInstance(KnownClass.Int) : intLiteral(number);
}

function convertedToStr(value: Type): Type {
  if (strValueOf(value) !== null) return value;
  const truth = boolValueOf(value);
  if (truth !== null) return strLiteral(truth ? "True" : "False");
  const number = intValueOf(value);
  return number === null ? knownInstance(KnownClass.Str) : strLiteral(String(number));
}

/** The value that a member ends up with, as far as the standard library decides it. */
export function convertedValue({ dataType, creator, isRewritten }: EnumConstruction, assigned: Type): Type {
  if (creator !== null || isRewritten) return ANY;
  if (dataType === null) return assigned;
  if (dataType.known === KnownClass.Int) return convertedToInt(assigned);
  if (dataType.known === KnownClass.Str) return convertedToStr(assigned);
  return isLibraryClass(dataType) && nominalFallback(assigned)?.cls === dataType ? assigned : ANY;
}

/** Gives out the values of `auto()`, following the members that come before. */
export class AutoValues {
  /** The highest integer so far; null once an unknown value may have been one. */
  private highest: bigint | null = 0n;
  private isFirst = true;
  /** Whether a value has been seen that cannot be counted on from. */
  private isBroken = false;
  private readonly isFlag: boolean;
  private readonly isStrEnum: boolean;

  constructor(
    cls: PyClass,
    private readonly generator: Type | null,
  ) {
    this.isFlag = derivesFromKnown(cls, KnownClass.Flag);
    this.isStrEnum = derivesFromKnown(cls, KnownClass.StrEnum);
  }

  note(value: Type): void {
    const number = intValueOf(value);
    if (number === null) {
      this.highest = null;
      this.isBroken ||= !isAssignable(value, knownInstance(KnownClass.Int));
    } else if (this.highest !== null && (this.isFirst || BigInt(number) > this.highest)) {
      this.highest = BigInt(number);
    }
    this.isFirst &&= number === null;
  }

  /** `start` is what the first member gets in place of 1. */
  next(name: string, start: Type | null = null): Type {
    if (this.generator !== null) {
      const results = signaturesOfCallable(this.generator).map((signature) => signature.returns);
      return results.length === 0 ? ANY : unionOf(results);
    }
    if (this.isStrEnum) return strLiteral(name.toLowerCase());
    if (start !== null) return convertedToInt(start);
    if (this.highest === null) return this.isBroken ? UNKNOWN : knownInstance(KnownClass.Int);
    const nextBit = this.highest <= 0n ? 1n : 1n << BigInt(this.highest.toString(2).length);
    const next = this.isFlag ? nextBit : this.highest + 1n;
    return next > MAX_LITERAL_INT ? knownInstance(KnownClass.Int) : intLiteral(next);
  }
}

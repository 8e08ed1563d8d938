// The result of looking up a name or an attribute. Where nothing is found, the result is null.

import { union2 } from "./algebra/union.js";
import type { Type } from "./model.js";

export enum Qualifiers {
  None = 0,
  ClassVar = 1,
  Final = 2,
  InitVar = 4,
  Required = 8,
  NotRequired = 16,
  ReadOnly = 32,
  /** Not written: the attribute is known only from assignments in methods. */
  Implicit = 64,
  /** Not written: it comes from a `__getattr__`. */
  FromGetattr = 128,
}

export interface Lookup {
  readonly type: Type;
  /** False if it exists on some paths only. */
  readonly isDefinite: boolean;
  /** Whether the type comes from a declaration, and not from the values assigned. */
  readonly isDeclared: boolean;
  readonly qualifiers: Qualifiers;
}

export function found(type: Type, isDefinite = true, isDeclared = false, qualifiers = Qualifiers.None): Lookup {
  return { type, isDefinite, isDeclared, qualifiers };
}

export function withType(lookup: Lookup, type: Type): Lookup {
  return type === lookup.type ? lookup : found(type, lookup.isDefinite, lookup.isDeclared, lookup.qualifiers);
}

export function isSameLookup(a: Lookup | null, b: Lookup | null): boolean {
  if (a === null || b === null) return a === b;
  return (
    a.type === b.type && a.isDefinite === b.isDefinite && a.isDeclared === b.isDeclared && a.qualifiers === b.qualifiers
  );
}

/** What is found by trying `first`, and then `second` on the paths where that fails. */
export function orElse(first: Lookup | null, second: Lookup | null): Lookup | null {
  if (first === null || second === null) return first ?? second;
  if (first.isDefinite) return first;
  return found(
    union2(first.type, second.type),
    second.isDefinite,
    first.isDeclared && second.isDeclared,
    first.qualifiers | second.qualifiers,
  );
}

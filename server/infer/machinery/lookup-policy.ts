// The options of a lookup, and what it notes about its result for the findings.

import { union2 } from "../../types/algebra/union.js";
import { found, type Lookup } from "../../types/lookup.js";

export enum LookupPolicy {
  Default = 0,
  /** As for implicit calls of special methods: only the type is searched. */
  NoInstance = 1,
  NoObjectFallback = 2,
  /** Ignores what `type` itself gives to class objects. */
  NoTypeFallback = 4,
  NoGetattr = 8,
}

/** An implicit call that a read makes, and that fails. These ride on a lookup's qualifiers, above the real ones. */
export enum FailedCall {
  Get = 1 << 12,
  Getattr = 1 << 13,
  Getattribute = 1 << 14,
}

/** Noted in the same way: the read goes through a deprecated getter. */
export const DEPRECATED_GETTER = 1 << 15;

export function withFailure(lookup: Lookup, failure: FailedCall | typeof DEPRECATED_GETTER): Lookup {
  return found(lookup.type, lookup.isDefinite, lookup.isDeclared, lookup.qualifiers | failure);
}

export function withoutFailure(lookup: Lookup, failure: FailedCall): Lookup {
  return found(lookup.type, lookup.isDefinite, lookup.isDeclared, lookup.qualifiers & ~failure);
}

/** What is found where either of two sources may supply the value. */
export function eitherOf(first: Lookup | null, second: Lookup | null): Lookup | null {
  if (first === null || second === null) return first ?? second;
  return found(
    union2(first.type, second.type),
    first.isDefinite || second.isDefinite,
    first.isDeclared && second.isDeclared,
    first.qualifiers | second.qualifiers,
  );
}

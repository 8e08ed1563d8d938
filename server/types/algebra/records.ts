// Joining collections that differ only in what is known of their contents.

import { TypeKind } from "../base.js";
import { unknownInstance } from "../hierarchy.js";
import { type Instance, withContents } from "../kinds/classes.js";
import { type Contents, contentsOf, type RecordKey } from "../kinds/contents.js";
import { LiteralKind } from "../kinds/literals.js";
import { Provenance } from "../kinds/sets.js";
import type { Type } from "../model.js";
import { inferredUnion } from "./provenance.js";
import { mapUnion, unionOf } from "./union.js";

/** A key that only one of two records has keeps its type: reading it shows which record is meant. */
export function joinContents(a: Instance, b: Instance): Instance {
  if (a.contents === null || b.contents === null) return withContents(a, null);
  const isInferred = a.contents.isInferred && b.contents.isInferred;
  if (a.contents.items === null || b.contents.items === null) return withContents(a, contentsOf(isInferred, null));
  const items = new Map(a.contents.items);
  for (const [key, type] of b.contents.items) {
    const both = [items.get(key) ?? type, type];
    items.set(key, isInferred ? inferredUnion(both, Provenance.Mixed) : unionOf(both));
  }
  return withContents(a, contentsOf(isInferred, items));
}

export function recordItems(type: Type): ReadonlyMap<RecordKey, Type> | null {
  return type.kind === TypeKind.Instance ? (type.contents?.items ?? null) : null;
}

export function isInferredCollection(type: Type): type is Instance & { readonly contents: Contents } {
  return type.kind === TypeKind.Instance && type.contents?.isInferred === true;
}

/** The value as a declaration sees it, to which its type arguments are a contract. */
export function asDeclared(type: Type): Type {
  if (type.kind === TypeKind.Union) return mapUnion(type, asDeclared);
  return type.kind === TypeKind.Instance ? withContents(type, null) : type;
}

/** The key that a value of this type is, if it is just one. */
export function recordKeyOf(type: Type): RecordKey | null {
  if (type.kind !== TypeKind.Literal) return null;
  if (type.literalKind === LiteralKind.Str) return type.value;
  return type.literalKind === LiteralKind.Int && typeof type.value === "number" ? type.value : null;
}

/** The collection as a store sees it: one whose type is only inferred takes anything. */
export function openToStores(type: Type): Type {
  return isInferredCollection(type) ? unknownInstance(type.cls) : type;
}

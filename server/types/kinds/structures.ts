// Protocols and TypedDicts that narrowing and synthesized methods need, and that no class declares.

import type { Identity } from "../../binder/identity.js";
import { sameFields, sameItemsBy } from "../../db/equality.js";
import { Contains, containsOfAll, depthOfAll, TypeBase, TypeKind } from "../base.js";
import { type Interned, intern, mixAll, mixText } from "../interning.js";
import type { Type } from "../model.js";

/** A TypedDict's item, or a synthesized protocol's member. */
export interface Item {
  readonly name: string;
  readonly type: Type;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
  /** Where it is declared. */
  readonly origin: Identity | null;
}

/** What a TypedDict allows, with its type arguments applied. */
export interface TypedDictShape {
  readonly items: ReadonlyMap<string, Item>;
  /** What other keys hold: `Never` when it is closed, and null when it does not say. */
  readonly extra: Item | null;
}

export class StructureType extends TypeBase<TypeKind.Structure> {
  constructor(
    readonly isTypedDict: boolean,
    readonly items: readonly Item[],
    readonly extra: Item | null,
  ) {
    const types = (extra === null ? items : [...items, extra]).map((item) => item.type);
    const seed = items.reduce((hash, item) => mixText(hash, item.name), 0);
    super(TypeKind.Structure, mixAll(seed, types), containsOfAll(types) & ~Contains.Promotable, depthOfAll(types) + 1);
  }

  matches(other: Interned): other is this {
    return (
      other instanceof StructureType &&
      other.isTypedDict === this.isTypedDict &&
      sameItemsBy(other.items, this.items, sameFields) &&
      (other.extra === null || this.extra === null ? other.extra === this.extra : sameFields(other.extra, this.extra))
    );
  }
}

export function synthesizedProtocol(members: readonly Item[]): StructureType {
  return intern(new StructureType(false, members, null));
}

export function synthesizedTypedDict(items: readonly Item[], extra: Item | null = null): StructureType {
  return intern(new StructureType(true, items, extra));
}

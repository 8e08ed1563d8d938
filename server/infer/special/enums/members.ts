// The members of enums.

import type { PyClass } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";

export interface EnumMembers {
  /** The value of each member, aliases left out. */
  readonly values: ReadonlyMap<string, Type>;
  /** From an alias to its member. */
  readonly aliases: ReadonlyMap<string, string>;
  /** Whether an instance is always one of the members; not so for flags. */
  readonly isExhaustive: boolean;
}

/** Null for a class that is no enum or has no members. Does not depend on `classFlags` having `Final`. */
export function enumMembers(cls: PyClass): EnumMembers | null {
  throw new Error("enumMembers is not built");
}

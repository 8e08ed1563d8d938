// What a condition says about the type of a place.

import type { Place, Predicate } from "../../binder/model.js";
import type { Truthiness } from "../../types/base.js";
import type { Type } from "../../types/model.js";

/** The type of `place`, which had `type`, once the predicate has turned out as `outcome`. */
export function narrowByPredicate(predicate: Predicate, outcome: boolean, place: Place, type: Type): Type {
  throw new Error("narrowByPredicate is not built");
}
/** For a pattern, whether it matches whatever the earlier cases have left. */
export function predicateTruthiness(predicate: Predicate): Truthiness {
  throw new Error("predicateTruthiness is not built");
}

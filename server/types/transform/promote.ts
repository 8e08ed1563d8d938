// Widening inferred types to what their author probably means.

import type { Type } from "../model.js";

/** Promotable literals become their classes, `float` the numeric union, functions callables; negations go. */
export function promote(type: Type): Type {
  throw new Error("promote is not built");
}
/** `None` and other singletons get `| Unknown`: where one is the only value seen, others will follow. */
export function promoteSingletons(type: Type): Type {
  throw new Error("promoteSingletons is not built");
}
/** Marks the literals in a type as never to be promoted. */
export function pinLiterals(type: Type): Type {
  throw new Error("pinLiterals is not built");
}

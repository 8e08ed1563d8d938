// What a value that is only declared as a `Callable` is taken to have.

import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import { found, type Lookup, Qualifiers } from "../../../types/lookup.js";
import { ask } from "../../machinery/questions.js";

/** What functions and bound methods both have, and `object` lacks. */
const FUNCTION_ATTRIBUTES = new Set([
  "__name__",
  "__qualname__",
  "__code__",
  "__defaults__",
  "__kwdefaults__",
  "__globals__",
  "__closure__",
]);

/** Nearly every callable is a function. The result is implicit, so that `hasattr` can still find that this one is not. */
export function assumedFunctionAttribute(name: string): Lookup | null {
  const lookup = FUNCTION_ATTRIBUTES.has(name) ? ask.lookupMember(knownInstance(KnownClass.FunctionType), name) : null;
  return lookup && found(lookup.type, true, true, Qualifiers.Implicit);
}

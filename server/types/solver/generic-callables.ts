// Relating a generic signature to one that it has to fit.

import type { Signature } from "../kinds/callables.js";
import type { Solving } from "../relations/relate.js";

/** `source` with its own type parameters solved so that it fits `target` if it can. */
export function instantiateToFit(source: Signature, target: Signature, outer: Solving | null): Signature {
  throw new Error("instantiateToFit is not built");
}

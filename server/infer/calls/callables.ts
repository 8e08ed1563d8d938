// Seeing any value as its signatures.

import type { BoundMethodType, Signature } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";

/** A bound method's signatures, without the first parameter and with `Self` bound. */
export function boundSignatures(method: BoundMethodType): readonly Signature[] {
  throw new Error("boundSignatures is not built");
}
/** Drops the first parameter and binds `Self` to `selfType`. */
export function bindSignature(signature: Signature, receiver: Type, selfType: Type): Signature {
  throw new Error("bindSignature is not built");
}
/** A callable type, or a union of them: classes give their constructors, instances `__call__`. Null if not callable. */
export function asCallable(type: Type): Type | null {
  throw new Error("asCallable is not built");
}

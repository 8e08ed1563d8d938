// The signatures that `def` statements declare.

import type { Identity } from "../../binder/identity.js";
import type { ParameterDefinition } from "../../binder/model.js";
import type { Signature, SignatureParameter } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import type { Location } from "../findings.js";

/** Of this one `def`, as callers see it: a coroutine function's result is wrapped. */
export function declaredSignature(fn: Identity): Signature {
  throw new Error("declaredSignature is not built");
}
export function functionSignatures(fn: Identity): readonly Signature[] {
  throw new Error("functionSignatures is not built");
}
/** The return annotation as the body sees it; null if there is none. */
export function declaredReturnType(fn: Identity): Type | null {
  throw new Error("declaredReturnType is not built");
}
/** A parameter as the body sees it: `*args` is a tuple, and an unannotated one may take in its default. */
export function inferParameter(cx: Inference, definition: ParameterDefinition): Type {
  throw new Error("inferParameter is not built");
}
/** The annotation that later assignments to a parameter have to fit, if it has one. */
export function parameterDeclaration(definition: ParameterDefinition): Type | null {
  throw new Error("parameterDeclaration is not built");
}
export function parameterDefault(parameter: SignatureParameter): Type | null {
  throw new Error("parameterDefault is not built");
}
export function locateParameter(parameter: SignatureParameter): Location | null {
  throw new Error("locateParameter is not built");
}

// The annotations of variables.

import type { AnnotatedDefinition } from "../../binder/model.js";
import type { Expression } from "../../syntax/ast.js";
import type { Qualifiers } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export interface Declared {
  /** Null for a bare `Final`, `ClassVar` or `TypeAlias`. */
  readonly type: Type | null;
  readonly qualifiers: Qualifiers;
  readonly isTypeAlias: boolean;
}

/** An annotation that may have qualifiers. Whether they are allowed there is for the caller to say. */
export function inferAnnotation(cx: Inference, node: Expression): Declared {
  throw new Error("inferAnnotation is not built");
}
/** A region: it reads the annotation alone, and reports qualifiers that are out of place. */
export function declaredBy(definition: AnnotatedDefinition): Declared {
  throw new Error("declaredBy is not built");
}
export function checkAnnotation(cx: Inference, definition: AnnotatedDefinition): Declared {
  throw new Error("checkAnnotation is not built");
}

// Import statements and the attributes of modules.

import type { ImportDefinition, ImportFromDefinition } from "../../binder/model.js";
import type { SourceFile } from "../../project/model.js";
import type { Import, ImportFrom } from "../../syntax/ast.js";
import type { ModuleType } from "../../types/kinds/values.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export function inferImport(cx: Inference, definition: ImportDefinition | ImportFromDefinition): Type {
  throw new Error("inferImport is not built");
}
/** Reports what concerns the statement as a whole, and checks each of its definitions. */
export function checkImportStatement(cx: Inference, node: Import | ImportFrom): void {
  throw new Error("checkImportStatement is not built");
}
export function moduleMember(module: ModuleType, name: string): Lookup | null {
  throw new Error("moduleMember is not built");
}
/** `__all__`, if the module has one that can be understood. */
export function dunderAll(file: SourceFile): ReadonlySet<string> | null {
  throw new Error("dunderAll is not built");
}

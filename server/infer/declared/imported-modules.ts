// The module that an import statement names.

import type { PythonModule, RelativeImportProblem, SourceFile } from "../../project/model.js";
import type { ImportFrom } from "../../syntax/ast.js";

/** The module that a `from` statement names. */
export function moduleImportedFrom(file: SourceFile, node: ImportFrom): PythonModule | null {
  const name = importedModuleName(file, node);
  return typeof name === "string" ? file.program.resolveModule(name, file) : null;
}

export function importedModuleName(file: SourceFile, { level, module }: ImportFrom): string | RelativeImportProblem {
  return level === 0 ? (module?.name ?? "") : file.program.absoluteModuleName(file, level, module?.name ?? null);
}

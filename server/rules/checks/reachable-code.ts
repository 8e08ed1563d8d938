// Whether the code at an offset of a file can run.

import { DefinitionKind, type Unit } from "../../binder/model.js";
import { bodyUnit, moduleUnit } from "../../binder/units.js";
import { isSpanReachable } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { nodePath } from "../../syntax/visit.js";

function unitAt(file: SourceFile, offset: number): Unit | null {
  const module = moduleUnit(file);
  const fn = nodePath(module.node, offset).find((node) => node.kind === NodeKind.FunctionDef);
  const definition = fn !== undefined && offset >= fn.body.start ? module.definitionAt(fn.name) : null;
  return definition?.kind === DefinitionKind.Function ? bodyUnit(definition.detail) : module;
}

export function canRunAt(file: SourceFile, offset: number): boolean {
  const unit = unitAt(file, offset);
  return unit === null || isSpanReachable(unit, { start: offset, end: offset });
}

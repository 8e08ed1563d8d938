// Whether the code at an offset of a file can run.

import type { Scope } from "../../binder/model.js";
import { DefinitionKind, type Unit } from "../../binder/model.js";
import { bodyUnit, moduleUnit } from "../../binder/units.js";
import { forEachOwnStatement, isSpanReachable, isStatementReachable, statementsOf } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind, type Statement } from "../../syntax/ast.js";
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

/** Each run of statements in a row that control never reaches. */
export function unreachableRuns(scope: Scope): Statement[][] {
  const runs: Statement[][] = [];
  let isInRun = false;
  forEachOwnStatement(statementsOf(scope), (node) => {
    const last = runs.at(-1)?.at(-1);
    if (last !== undefined && node.end <= last.end) return;
    const isDead = !isStatementReachable(scope, node);
    const isNext = () => !/[^\s;]/.test(scope.unit.file.text().slice(last?.end, node.start).replace(/#.*/g, ""));
    if (isDead && isInRun && isNext()) runs[runs.length - 1].push(node);
    else if (isDead) runs.push([node]);
    isInRun = isDead;
  });
  return runs;
}

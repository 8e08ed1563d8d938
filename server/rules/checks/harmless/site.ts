// A finding with the syntax that it lies in.

import type { Unit } from "../../../binder/model.js";
import { type Finding, Inference, inferExpression, recordedType, textOf } from "../../../infer/index.js";
import type { Expression, Node } from "../../../syntax/ast.js";
import { isExpression, nodePath } from "../../../syntax/visit.js";
import { UNKNOWN } from "../../../types/base.js";
import type { Type } from "../../../types/model.js";

export class FindingSite {
  private nodes: readonly Node[] | null = null;

  constructor(
    readonly unit: Unit,
    readonly finding: Finding,
  ) {}

  /** The nodes that hold the finding, outermost first. */
  get path(): readonly Node[] {
    const { start, end } = this.finding.span;
    this.nodes ??= nodePath(this.unit.node, Math.min(start + 1, end)).filter(
      (node) => node.start <= start && end <= node.end,
    );
    return this.nodes;
  }

  /** The expression that it underlines, if it underlines one. */
  get expression(): Expression | null {
    const { start, end } = this.finding.span;
    return this.path.filter(isExpression).findLast((node) => node.start === start && node.end === end) ?? null;
  }

  get suggestsAnotherName(): boolean {
    const notes = this.finding.notes.flatMap(({ text }) => (typeof text === "string" ? text : text()));
    return [textOf(this.finding.message), ...notes].some((text) => text.includes("Did you mean"));
  }

  typeOf(node: Expression): Type {
    const scope = this.unit.flowAt(node)?.scope;
    return recordedType(this.unit, node) ?? (scope ? inferExpression(Inference.silent(scope), node) : UNKNOWN);
  }
}

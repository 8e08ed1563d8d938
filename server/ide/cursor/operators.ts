// The special methods that the operator at the cursor runs.

import {
  COMPARISON_METHODS,
  callDunder,
  dispatchOperator,
  inferExpression,
  LookupPolicy,
  lookupMember,
  OPERATOR_METHODS,
  UNARY_METHODS,
} from "../../infer/index.js";
import { Access, type Compare, type Expression, NodeKind, type Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { NO_TYPES, UNKNOWN } from "../../types/base.js";
import type { Signature } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";
import { signaturesOfValue } from "./calls.js";
import type { Site } from "./site.js";
import { startOfCodeAfter } from "./text.js";
import { bestTypeAt, inferenceAt } from "./types.js";

export interface OperatorUse {
  readonly span: Span;
  /** Bound, and of the overload that is chosen. */
  readonly signatures: readonly Signature[];
}

/** The operator's own text, between two operands. */
function operatorSpan(parsed: ParsedFile, after: number, operator: string): Span {
  let start = startOfCodeAfter(parsed, after);
  while (parsed.text[start] === ")") start = startOfCodeAfter(parsed, start + 1);
  return { start, end: start + operator.length };
}

function methodSignatures(receiver: Type, name: string, args: readonly Type[]): readonly Signature[] {
  const chosen = callDunder(receiver, name, args)?.call.chosen ?? NO_TYPES;
  const method = chosen.length > 0 ? null : lookupMember(receiver, name, LookupPolicy.NoInstance);
  return method === null ? chosen : signaturesOfValue(method.type);
}

function dispatched(
  left: Type,
  [method, reflected]: readonly [string, string],
  right: Type,
  isComparison: boolean,
): readonly Signature[] {
  const used: Signature[] = [];
  dispatchOperator(left, method, right, reflected, isComparison, used);
  return used.length > 0 ? used : methodSignatures(left, method, [right]);
}

function comparisonUse(site: Site, node: Compare, offset: number): OperatorUse | null {
  const operands = [node.left, ...node.comparators];
  const index = operands.findLastIndex(({ end }) => end <= offset);
  const operator = node.operators[index];
  if (operator === undefined || operator === "is" || operator === "is not") return null;
  const [left, right] = [index, index + 1].map((each) => bestTypeAt(site.child(operands[each])));
  const signatures =
    operator === "in" || operator === "not in"
      ? methodSignatures(right, "__contains__", [left])
      : dispatched(left, COMPARISON_METHODS[operator], right, true);
  return { span: operatorSpan(site.file.parsed(), operands[index].end, operator), signatures };
}

function useAt(site: Site, offset: number): OperatorUse | null {
  const { node } = site;
  const parsed = site.file.parsed();
  const typeOf = (operand: Expression) => bestTypeAt(site.child(operand));
  switch (node.kind) {
    case NodeKind.Binary: {
      const { plain, reflected } = OPERATOR_METHODS[node.operator];
      const signatures = dispatched(typeOf(node.left), [plain, reflected], typeOf(node.right), false);
      return { span: operatorSpan(parsed, node.left.end, node.operator), signatures };
    }
    case NodeKind.AugmentedAssign: {
      const { plain, reflected, inPlace } = OPERATOR_METHODS[node.operator];
      const [left, right] = [inferExpression(inferenceAt(site), node.target), typeOf(node.value)];
      const own = methodSignatures(left, inPlace, [right]);
      const signatures = own.length > 0 ? own : dispatched(left, [plain, reflected], right, false);
      return { span: operatorSpan(parsed, node.target.end, `${node.operator}=`), signatures };
    }
    case NodeKind.Unary: {
      const operand = typeOf(node.operand);
      const names = node.operator === "not" ? ["__bool__", "__len__"] : [UNARY_METHODS[node.operator]];
      const signatures = names.map((name) => methodSignatures(operand, name, NO_TYPES)).find((each) => each.length > 0);
      return { span: operatorSpan(parsed, node.start, node.operator), signatures: signatures ?? NO_TYPES };
    }
    case NodeKind.Compare:
      return comparisonUse(site, node, offset);
    case NodeKind.Subscript: {
      const name =
        node.access === Access.Load ? "__getitem__" : node.access === Access.Store ? "__setitem__" : "__delitem__";
      const args = node.access === Access.Store ? [typeOf(node.index), UNKNOWN] : [typeOf(node.index)];
      const span =
        offset >= node.index.end ? { start: node.end - 1, end: node.end } : operatorSpan(parsed, node.value.end, "[");
      return { span, signatures: site.isInAnnotation ? NO_TYPES : methodSignatures(typeOf(node.value), name, args) };
    }
    case NodeKind.Delete: {
      const [target] = node.targets;
      const use = target?.kind === NodeKind.Subscript ? useAt(site.child(target), offset) : null;
      return use && { span: operatorSpan(parsed, node.start, "del"), signatures: use.signatures };
    }
    default:
      return null;
  }
}

export function operatorAt(site: Site, offset: number): OperatorUse | null {
  const use = useAt(site, offset);
  return use !== null && use.signatures.length > 0 && use.span.start <= offset && offset <= use.span.end ? use : null;
}

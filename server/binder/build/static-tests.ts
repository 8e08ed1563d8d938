// Conditions that are decided by how they are written, so that binding stubs needs no inference.

import type { Program, SourceFile } from "../../project/model.js";
import { type Compare, type CompareOperator, type Expression, NodeKind } from "../../syntax/ast.js";

function isAttributeOf(node: Expression, module: string, name: string): boolean {
  return (
    node.kind === NodeKind.Attribute &&
    node.attribute.name === name &&
    node.value.kind === NodeKind.Name &&
    node.value.name === module
  );
}

function isTypeCheckingFlag(node: Expression): boolean {
  if (node.kind === NodeKind.Name) return node.name === "TYPE_CHECKING";
  return node.kind === NodeKind.Attribute && node.attribute.name === "TYPE_CHECKING";
}

/** Whether a test can turn out as `outcome` only for a type checker. */
export function impliesTypeChecking(node: Expression, outcome: boolean): boolean {
  if (node.kind === NodeKind.Unary && node.operator === "not") return impliesTypeChecking(node.operand, !outcome);
  if (node.kind !== NodeKind.BoolOperation) return outcome && isTypeCheckingFlag(node);
  return (node.operator === "and") === outcome && node.operands.some((each) => impliesTypeChecking(each, outcome));
}

function holds(order: number, operator: CompareOperator): boolean | null {
  switch (operator) {
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    default:
      return null;
  }
}

/** How `sys.version_info` sorts against a tuple; null if that depends on the micro version. */
function versionOrder(program: Program, parts: readonly Expression[]): number | null {
  const version = [3, program.pythonVersion];
  for (const [index, part] of parts.entries()) {
    if (part.kind !== NodeKind.Int || index >= version.length) return null;
    if (part.value !== version[index]) return version[index] - Number(part.value);
  }
  return 1;
}

function compareEnvironment(program: Program, { left, operators, comparators }: Compare): boolean | null {
  const [operator, right] = [operators[0], comparators[0]];
  if (operators.length > 1) return null;
  if (right.kind === NodeKind.Tuple && isAttributeOf(left, "sys", "version_info")) {
    const order = versionOrder(program, right.elements);
    return order === null ? null : holds(order, operator);
  }
  if (right.kind !== NodeKind.Str || program.pythonPlatform === null || !isAttributeOf(left, "sys", "platform"))
    return null;
  return operator === "==" || operator === "!="
    ? holds(program.pythonPlatform === right.value ? 0 : 1, operator)
    : null;
}

/** Null if the outcome is not plain. `and`, `or` and `not` are the binder's business. */
export function staticOutcome(file: SourceFile, node: Expression): boolean | null {
  switch (node.kind) {
    case NodeKind.Bool:
      return node.value;
    case NodeKind.Int:
      return node.value !== 0;
    case NodeKind.None:
      return false;
    case NodeKind.Name:
    case NodeKind.Attribute:
      return isTypeCheckingFlag(node) ? true : null;
    // In source files `sys` may be anything, so there the types decide.
    case NodeKind.Compare:
      return file.isStub ? compareEnvironment(file.program, node) : null;
    case NodeKind.Call: {
      const { callee, args } = node;
      if (!file.isStub || callee.kind !== NodeKind.Attribute || callee.attribute.name !== "startswith") return null;
      if (args.length !== 1 || args[0].kind !== NodeKind.Str || !isAttributeOf(callee.value, "sys", "platform"))
        return null;
      return file.program.pythonPlatform?.startsWith(args[0].value) ?? null;
    }
    default:
      return null;
  }
}

/** Whether a written-out iterable has any element; null for any other. */
export function hasElements(node: Expression): boolean | null {
  switch (node.kind) {
    case NodeKind.Str:
    case NodeKind.Bytes:
      return node.value.length > 0;
    case NodeKind.Tuple:
    case NodeKind.List:
    case NodeKind.Set:
      if (node.elements.length === 0) return false;
      return node.elements.some((each) => each.kind !== NodeKind.Starred) ? true : null;
    case NodeKind.Dict:
      if (node.items.length === 0) return false;
      return node.items.some((each) => each.key !== null) ? true : null;
    default:
      return null;
  }
}

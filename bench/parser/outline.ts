// A tree in the form that `oracle.py` gives CPython's: one row for each expression, pattern and statement.

import { type Node, NodeKind } from "../../server/syntax/ast.js";
import { forEachChild } from "../../server/syntax/visit.js";

const RENAMED: Record<string, string> = {
  Str: "Constant",
  Bytes: "Constant",
  Int: "Constant",
  Float: "Constant",
  Complex: "Constant",
  Bool: "Constant",
  None: "Constant",
  Ellipsis: "Constant",
  FString: "JoinedStr",
  ListComprehension: "ListComp",
  SetComprehension: "SetComp",
  DictComprehension: "DictComp",
  Generator: "GeneratorExp",
  Binary: "BinOp",
  Unary: "UnaryOp",
  BoolOperation: "BoolOp",
  Conditional: "IfExp",
  Named: "NamedExpr",
  ExpressionStatement: "Expr",
  AnnotatedAssign: "AnnAssign",
  AugmentedAssign: "AugAssign",
};

function detail(node: Node): string {
  if (node.kind === NodeKind.Str || node.kind === NodeKind.Bytes) return node.value;
  if (node.kind === NodeKind.Int) return `0x${node.value.toString(16)}`;
  return (
    (node.kind === NodeKind.Name ? node.name : "") + ("access" in node ? ["Load", "Store", "Del"][node.access] : "")
  );
}

export function outline(root: Node): string[] {
  const rows: string[] = [];
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.IfClause && node.test !== null) rows.push(`If ${node.start} 0 `);
    if (node.kind < NodeKind.Module && node.kind !== NodeKind.If) {
      const name = RENAMED[NodeKind[node.kind]] ?? NodeKind[node.kind].replace(/(.*)Pattern/, "Match$1");
      const start = node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef ? 0 : node.start;
      rows.push(`${name} ${start} ${node.end} ${detail(node)}`);
    }
    forEachChild(node, visit);
  };
  visit(root);
  return rows;
}

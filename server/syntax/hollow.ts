// Dropping the statements of a function that has been checked, and getting them back.

import { type FunctionBody, type FunctionDef, type Module, NodeKind } from "./ast.js";
import { emptyList } from "./empty.js";
import { nodePath } from "./visit.js";

export const NO_PARTS: readonly never[] = emptyList();

/** Keeps what the header's readers need: the span, whether it yields, and the attributes that it assigns. */
function hollowBody(body: FunctionBody): FunctionBody {
  const { id, start, end, hasYield, assignedAttributes, nodeCount } = body;
  return {
    kind: NodeKind.FunctionBody,
    id,
    start,
    end,
    parameterNames: NO_PARTS,
    statements: NO_PARTS,
    hasYield,
    assignedAttributes,
    nodeCount,
  };
}

export function hollowOut(fn: FunctionDef): void {
  if (!isHollow(fn.body)) fn.body = hollowBody(fn.body);
}

export function isHollow(body: FunctionBody): boolean {
  return body.statements === NO_PARTS;
}

/** The same function's body in another parse of the same text. */
export function bodyIn(module: Module, hollow: FunctionBody): FunctionBody {
  const path = nodePath(module, hollow.end - 1);
  return (
    path.find((node) => node.kind === NodeKind.FunctionBody) ?? hollowBody({ ...hollow, assignedAttributes: NO_PARTS })
  );
}

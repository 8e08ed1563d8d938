// Turns expressions into the targets of assignments and deletions.

import { Access, type Expression, NodeKind } from "../ast.js";
import { filledName } from "../filling.js";
import type { Parser } from "./parser.js";

/** Notes a store into `holder`, if that is an attribute of the first parameter. */
export function noteFilled(parser: Parser, holder: Expression): void {
  if (
    holder.kind === NodeKind.Attribute &&
    holder.value.kind === NodeKind.Name &&
    holder.value.name === parser.receiver
  )
    parser.assignedAttributes = (parser.assignedAttributes ?? new Set<string>()).add(filledName(holder.attribute.name));
}

/** Notes `setattr(self, ...)` as a store into the first parameter's `__dict__`. */
export function noteSetattr(parser: Parser, callee: Expression, [holder]: readonly Expression[]): void {
  if (callee.kind !== NodeKind.Name || callee.name !== "setattr") return;
  if (holder?.kind === NodeKind.Name && holder.name === parser.receiver)
    parser.assignedAttributes = (parser.assignedAttributes ?? new Set<string>()).add(filledName("__dict__"));
}

export function markTarget(parser: Parser, target: Expression, access: Access): void {
  switch (target.kind) {
    case NodeKind.Name:
      target.access = access;
      return;
    case NodeKind.Subscript:
      target.access = access;
      if (access === Access.Store) noteFilled(parser, target.value);
      return;
    case NodeKind.Attribute:
      target.access = access;
      if (access === Access.Store && target.value.kind === NodeKind.Name && target.value.name === parser.receiver)
        parser.assignedAttributes = (parser.assignedAttributes ?? new Set<string>()).add(target.attribute.name);
      return;
    case NodeKind.Tuple:
    case NodeKind.List:
      target.access = access;
      for (const element of target.elements) markTarget(parser, element, access);
      return;
    case NodeKind.Starred:
      if (access === Access.Delete) parser.report("Cannot delete a starred expression", target.start, target.end);
      target.access = access;
      markTarget(parser, target.value, access);
      return;
    case NodeKind.Missing:
      return;
    default: {
      const verb = access === Access.Delete ? "delete" : "assign to";
      parser.report(`Cannot ${verb} ${describe(target)}`, target.start, target.end);
    }
  }
}

/** Annotated and augmented assignments do not unpack. */
export function markSingleTarget(parser: Parser, target: Expression, statement: string): void {
  if (target.kind === NodeKind.Tuple || target.kind === NodeKind.List || target.kind === NodeKind.Starred) {
    parser.report(`${statement} takes a single name, attribute or subscript as its target`, target.start, target.end);
  }
  markTarget(parser, target, Access.Store);
}

function describe(expression: Expression): string {
  switch (expression.kind) {
    case NodeKind.Call:
      return "a call";
    case NodeKind.Compare:
      return "a comparison";
    case NodeKind.Lambda:
      return "a lambda";
    case NodeKind.Binary:
    case NodeKind.Unary:
    case NodeKind.BoolOperation:
      return "the result of an operator";
    case NodeKind.Str:
    case NodeKind.Bytes:
    case NodeKind.Int:
    case NodeKind.Float:
    case NodeKind.Complex:
    case NodeKind.Bool:
    case NodeKind.None:
    case NodeKind.Ellipsis:
      return "a literal";
    default:
      return "this kind of expression";
  }
}

// Code that looks at its own call frame, and objects whose lifetime matters.

import { LookupPolicy, lookupMember } from "../../infer/index.js";
import type { Node } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { resolveAlias } from "../../types/hierarchy.js";
import { membersOf } from "../../types/kinds/sets.js";
import type { Type } from "../../types/model.js";
import { finalName, type Site } from "../cursor/site.js";
import { typeAt } from "../cursor/types.js";
import { identityOfType } from "../navigation/targets.js";

const VARIABLE_READERS = new Set(["locals", "vars", "dir"]);
const EVALUATORS = new Set(["eval", "exec"]);
const STACK_READERS = new Set(["_getframe", "currentframe", "stack", "extract_stack", "format_stack", "print_stack"]);

/** Whether a node reaches variables by their names at run time, so that none may be added, removed or renamed. */
export function readsVariablesByName(node: Node): boolean {
  if (node.kind === NodeKind.Attribute) return node.attribute.name === "f_locals";
  if (node.kind !== NodeKind.Call || node.callee.kind !== NodeKind.Name) return false;
  const { name } = node.callee;
  return (VARIABLE_READERS.has(name) && node.args.length === 0) || (EVALUATORS.has(name) && node.args.length === 1);
}

/** Whether a node counts frames from its own, and so would find another one from inside another function. */
export function readsTheStack(node: Node): boolean {
  if (node.kind === NodeKind.Keyword) return node.name?.name === "stacklevel";
  if (node.kind !== NodeKind.Call) return false;
  const name = finalName(node.callee) ?? "";
  return STACK_READERS.has(name) || (name === "warn" && node.args.length > 2);
}

/** `super()` finds its class and its receiver in the frame of a method. */
export function needsItsMethod(node: Node): boolean {
  if (node.kind === NodeKind.Name) return node.name === "__class__";
  return node.kind === NodeKind.Call && node.args.length === 0 && finalName(node.callee) === "super";
}

const FINALIZERS = ["__del__", "__exit__", "close"];

/** Whether something may happen when the last reference to such a value goes. */
export function hasFinalizer(type: Type): boolean {
  return membersOf(resolveAlias(type)).some(
    (each) =>
      each.kind === TypeKind.Instance &&
      FINALIZERS.some((name) => lookupMember(each, name, LookupPolicy.NoGetattr) !== null),
  );
}

/** Whether a value is passed to something that will refer to it without keeping it alive. */
export function isWeaklyHeld({ node, parent }: Site): boolean {
  if (parent?.node.kind !== NodeKind.Call || parent.node.callee === node) return false;
  const callee = identityOfType(typeAt(parent.child(parent.node.callee)));
  return /^_?weakref$/.test(callee?.file.moduleName() ?? "");
}

/** Whether the statement around a value takes charge of it, so that a variable changes nothing about its lifetime. */
export function isTakenOver({ parent }: Site): boolean {
  const kind = parent?.node.kind;
  return (
    kind === NodeKind.WithItem ||
    kind === NodeKind.Return ||
    kind === NodeKind.Assign ||
    kind === NodeKind.AnnotatedAssign
  );
}

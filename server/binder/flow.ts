// The control-flow graph of a scope. Nodes are numbered in program order and know their dominator.

import type { Keyed } from "../db/query.js";
import type { Slot } from "../db/slots.js";
import type { Expression } from "../syntax/ast.js";
import type { Identity } from "./identity.js";
import type { Definition, Predicate, Scope } from "./model.js";

export enum FlowKind {
  Start,
  /** After a jump. Names are still looked up through it, but no path passes it. */
  Dead,
  Join,
  /** The top of a loop. Its dominator is the way in, and its inputs are the ways back. */
  Loop,
  Bind,
  Declare,
  BindAndDeclare,
  Delete,
  Star,
  /** From here on the nested scope `writer` may assign the name, which it declares `global` (`flag`) or `nonlocal`. */
  Share,
  /** The predicate turned out as `flag`. */
  Test,
  /** The call statement `expression` returned. */
  Returned,
  /** The context manager `expression`, asynchronous if `flag`, swallowed an exception. */
  Swallowed,
  /** The `range(...)` in `expression` was empty. */
  Skipped,
  /** The `finally` block that starts at `related` was entered normally, so control goes on after it. */
  Resumed,
}

const NO_INPUTS: readonly FlowNode[] = [];

export class FlowNode implements Keyed {
  slots: Slot | null = null;
  readonly depth: number;
  /** A further ancestor, chosen so that any ancestor is found in logarithmic time. */
  readonly jump: FlowNode;
  /** The nearest dominator that is no mere binding, and so may be a gate. */
  readonly beforeBindings: FlowNode | null;
  /** Unreachable whatever the types are. */
  isDead: boolean;
  /** Control stands here between two top-level statements of a module or a class. */
  isBetweenStatements = false;
  inputs = NO_INPUTS;
  /** At the start of a `finally` block, how many of the last inputs are exceptions and jumps. */
  abruptInputs = 0;
  definition: Definition | null = null;
  predicate: Predicate | null = null;
  expression: Expression | null = null;
  writer: Identity | null = null;
  /** For a test of a name that may stand for a condition, the assignment of that condition. For a case, where its subject was read. */
  related: FlowNode | null = null;
  flag = false;
  /** For a test, whether it calls anything. */
  hasCall = false;
  /** The first call, `await` or `yield` outside tests while control stands here. */
  firstCall: Expression | null = null;

  constructor(
    readonly kind: FlowKind,
    readonly id: number,
    readonly scope: Scope,
    /** The last node that every path to this one passes. For all but a join, simply the node before. */
    readonly dominator: FlowNode | null,
  ) {
    const isBinding =
      dominator !== null && dominator.kind >= FlowKind.Bind && dominator.kind <= FlowKind.BindAndDeclare;
    this.beforeBindings = isBinding ? dominator.beforeBindings : dominator;
    this.isDead = kind === FlowKind.Dead || dominator?.isDead === true;
    if (dominator === null) {
      this.depth = 0;
      this.jump = this;
    } else {
      const far = dominator.jump;
      this.depth = dominator.depth + 1;
      this.jump = dominator.depth - far.depth === far.depth - far.jump.depth ? far.jump : dominator;
    }
  }
}

/** The earliest of `node` and its dominators whose id is at least `id`. */
export function earliestFrom(node: FlowNode, id: number): FlowNode {
  let found = node;
  while (found.dominator !== null && found.dominator.id >= id) {
    found = found.jump.id >= id ? found.jump : found.dominator;
  }
  return found;
}

export function dominates(ancestor: FlowNode, node: FlowNode): boolean {
  return earliestFrom(node, ancestor.id) === ancestor;
}

export function commonDominator(nodes: readonly FlowNode[]): FlowNode {
  let common = nodes[0];
  for (let index = 1; index < nodes.length; index++) {
    let other = nodes[index];
    while (other !== common) {
      if (other.id > common.id) other = earliestFrom(other, common.id + 1).dominator ?? common;
      else common = earliestFrom(common, other.id + 1).dominator ?? other;
    }
  }
  return common;
}

/** The greatest id, up to `limit`, among nodes that are in order; -1 if there is none. */
export function lastIdUpTo(nodes: readonly FlowNode[], limit: number): number {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle].id <= limit) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? -1 : nodes[low - 1].id;
}

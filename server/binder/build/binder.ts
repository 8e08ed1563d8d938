// The state of binding one scope: where control stands, and where jumps and exceptions go.
//
// This folder walks one unit's tree to build its model. It reads no other unit.

import { type Expression, type Node, NodeKind } from "../../syntax/ast.js";
import { commonDominator, FlowKind, FlowNode } from "../flow.js";
import { type Identity, IdentityKind } from "../identity.js";
import { appended, putAt } from "../lists.js";
import {
  type Definition,
  type DefinitionKind,
  type DefinitionOf,
  type Place,
  PlaceFlags,
  Placement,
  type Scope,
  ScopeKind,
} from "../model.js";
import { trackName } from "../place-of.js";
import type { BoundUnit } from "./unit.js";

export interface LoopFrame {
  readonly header: FlowNode;
  readonly continues: FlowNode[];
  readonly breaks: FlowNode[];
  /** How many catchers enclose the loop. */
  readonly catcherCount: number;
}

export enum CatcherKind {
  SomeHandlers,
  BareHandler,
  Manager,
  Finally,
}

/** Something that gets control when the code inside it raises. */
export interface Catcher {
  readonly kind: CatcherKind;
  readonly raises: FlowNode[];
  /** For a `finally` block, the `return`, `raise`, `break` and `continue` statements that lead into it. */
  readonly jumps: FlowNode[];
}

/** Adds a point where control may leave, unless the last one already stands for it. */
function addExit(exits: FlowNode[], flow: FlowNode): void {
  const last = exits.at(-1);
  let node: FlowNode | null = flow;
  while (node !== null && node !== last && (node.kind === FlowKind.Returned || node.kind === FlowKind.Test))
    node = node.dominator;
  if (node !== last) exits.push(flow);
}

function withInOrder(nodes: FlowNode[], node: FlowNode): FlowNode[] {
  if (nodes.length === 0) return [node];
  let index = nodes.length;
  while (index > 0 && nodes[index - 1].id > node.id) index--;
  if (index === 0 || nodes[index - 1] !== node) nodes.splice(index, 0, node);
  return nodes;
}

export class Binder {
  flow: FlowNode;
  readonly loops: LoopFrame[] = [];
  readonly catchers: Catcher[] = [];
  /** Inside a call that asks the checker for a type. */
  isInspecting: boolean;
  /** Inside the iterable of a comprehension's later clause. */
  isInIterable = false;
  /** Inside a test, how many calls it has made; -1 elsewhere. */
  callsInTest = -1;
  private flowCount = 0;

  constructor(
    readonly unit: BoundUnit,
    readonly scope: Scope,
    readonly outer: Binder | null,
    public placement: Placement,
  ) {
    this.flow = new FlowNode(FlowKind.Start, 0, scope, null);
    this.isInspecting = outer?.isInspecting === true;
  }

  nested(
    kind: ScopeKind,
    node: Scope["node"],
    identity: Identity,
    entry = this.flow,
    placement = this.placement,
  ): Binder {
    const scope = this.unit.addScope(kind, node, identity, entry);
    return new Binder(this.unit, scope, this, placement & Placement.TypeChecking);
  }

  anonymous(kind: ScopeKind, node: Scope["node"]): Binder {
    const { identity } = this.scope.kind === ScopeKind.TypeParameters ? (this.scope.parent ?? this.scope) : this.scope;
    const ordinal = this.unit.nextAnonymousOrdinal(identity);
    const name = node.kind === NodeKind.Lambda ? "<lambda>" : "<comprehension>";
    return this.nested(kind, node, identity.child(IdentityKind.Anonymous, name, ordinal));
  }

  finish(): void {
    this.scope.end = this.flow;
  }

  mark(node: Node): void {
    putAt(this.unit.flows, node.id, this.flow);
  }

  /** A node after `before`. Control does not move to it. */
  branch(kind: FlowKind, before: FlowNode): FlowNode {
    return new FlowNode(kind, ++this.flowCount, this.scope, before);
  }

  advance(kind: FlowKind): FlowNode {
    this.flow = this.branch(kind, this.flow);
    return this.flow;
  }

  /** Where the paths meet; with no path, a dead end. */
  join(paths: readonly FlowNode[], abrupt: readonly FlowNode[] = []): FlowNode {
    if (paths.length === 1 && abrupt.length === 0) return paths[0];
    const all = abrupt.length === 0 ? paths : [...paths, ...abrupt];
    if (all.length === 0) return this.branch(FlowKind.Dead, this.flow);
    const live = all.filter((each) => !each.isDead);
    const inputs = live.length === 0 ? all : live;
    if (inputs.length === 1 && abrupt.length === 0) return inputs[0];
    const node = this.branch(FlowKind.Join, commonDominator(inputs));
    node.inputs = inputs;
    node.abruptInputs = live.length === 0 ? abrupt.length : abrupt.filter((each) => !each.isDead).length;
    node.isDead = live.length === 0;
    return node;
  }

  /** Notes that other code has just had its turn, and may have changed attributes and shared variables. */
  ranOtherCode(node: Expression): void {
    if (this.callsInTest >= 0) this.callsInTest++;
    else this.flow.firstCall ??= node;
  }

  /** Notes that what has just been evaluated may raise. */
  mayRaise(): void {
    let isBehindFinally = false;
    for (let index = this.catchers.length - 1; index >= 0; index--) {
      const { kind, raises } = this.catchers[index];
      // A context manager sees the exception only once the `finally` block has run.
      if (kind !== CatcherKind.Manager || !isBehindFinally) addExit(raises, this.flow);
      if (kind === CatcherKind.BareHandler) return;
      if (kind === CatcherKind.Finally) isBehindFinally = true;
    }
  }

  /** Notes a jump out of all but the first `kept` catchers. */
  leave(kept: number): void {
    const catcher = this.catchers.findLast((each, index) => index >= kept && each.kind === CatcherKind.Finally);
    catcher?.jumps.push(this.flow);
  }

  /** Makes `node` an event of the place, and of the loops around it, since later rounds see its effect. */
  addEvent(place: Place, node: FlowNode, isWrite: boolean): void {
    for (let index = 0; index < this.loops.length; index++) {
      place.events = withInOrder(place.events, this.loops[index].header);
      if (isWrite) place.writes = withInOrder(place.writes, this.loops[index].header);
    }
    place.events = appended(place.events, node);
    if (isWrite) place.writes = appended(place.writes, node);
  }

  claim(place: Place): void {
    if ((place.flags & (PlaceFlags.Global | PlaceFlags.Nonlocal)) === 0) place.flags |= PlaceFlags.Local;
  }

  describe<K extends DefinitionKind, N, Target, Detail>(
    kind: K,
    place: Place | null,
    node: N,
    target: Target,
    detail: Detail,
  ): DefinitionOf<K, N, Target, Detail> {
    const { scope, flow: before, placement } = this;
    return { slots: null, kind, scope, place, node, target, detail, before, placement };
  }

  /** Enters a definition in its scope, without any effect on the flow. */
  register(definition: Definition): void {
    this.scope.definitions = appended(this.scope.definitions, definition);
    putAt(this.unit.definitions, definition.target.id, definition);
    if (definition.place === null) return;
    definition.place.definitions = appended(definition.place.definitions, definition);
    this.claim(definition.place);
  }

  apply(definition: Definition, effect: FlowKind, place = definition.place): void {
    if (place === null) return;
    this.advance(effect).definition = definition;
    if (effect !== FlowKind.Bind) place.flags |= PlaceFlags.Declared;
    this.addEvent(place, this.flow, effect !== FlowKind.Declare);
  }

  define(definition: Definition, effect = FlowKind.Bind): void {
    this.register(definition);
    this.apply(definition, effect);
  }

  delete(place: Place): void {
    this.claim(place);
    place.flags |= PlaceFlags.Deleted;
    this.addEvent(place, this.advance(FlowKind.Delete), true);
  }

  share(name: string, writer: Identity, isGlobal: boolean): void {
    const place = trackName(this.scope, name);
    const node = this.advance(FlowKind.Share);
    node.writer = writer;
    node.flag = isGlobal;
    place.flags |= PlaceFlags.Shared;
    this.addEvent(place, node, true);
  }

  /** Takes over the `global` and `nonlocal` names of a finished nested scope, and those that pass through it. */
  shareFrom(inner: Scope): void {
    for (const { name, flags, writes } of inner.symbols.values()) {
      if ((flags & (PlaceFlags.Global | PlaceFlags.Nonlocal | PlaceFlags.Shared)) === 0) continue;
      const passes = (isGlobal: boolean) =>
        writes.some((each) => each.kind === FlowKind.Share && each.flag === isGlobal);
      const isOwner = inner.kind === ScopeKind.Function && (flags & PlaceFlags.Local) !== 0;
      if (flags & PlaceFlags.Global || passes(true)) this.share(name, inner.identity, true);
      if (flags & PlaceFlags.Nonlocal || (!isOwner && passes(false))) this.share(name, inner.identity, false);
    }
  }
}

// The value of a place at a point of the flow graph, as a sparse graph of its own that is built on demand.
//
// It is purely syntactic: which branches can be taken, and what the types are, is decided when it is evaluated.

import { Attachment, type Keyed } from "../db/query.js";
import type { Slot } from "../db/slots.js";
import { emptyList } from "../syntax/empty.js";
import { earliestFrom, FlowKind, type FlowNode, lastIdUpTo } from "./flow.js";
import {
  DefinitionKind,
  type Place,
  PlaceFlags,
  type Predicate,
  PredicateKind,
  type Scope,
  ScopeKind,
} from "./model.js";
import { makePlace, placeOfExpression } from "./place-of.js";

export enum ValueKind {
  /** Nothing in this scope has set it, or it was deleted, or the object that it is a member of was replaced. */
  Unset,
  Defined,
  /** The parent, once the node's test has turned out as it did. */
  Narrowed,
  Join,
  /** The parent, or what an earlier round of the loop left. */
  Loop,
  /** What a star import gives, or else the parent. */
  Starred,
  /** The parent, or what nested scopes assign. */
  Shared,
}

/** Bindings and declarations flow separately. */
export enum Track {
  Bindings,
  Declarations,
}

const NONE: readonly never[] = emptyList();

export class Value implements Keyed {
  slots: Slot | null = null;
  /** False if it is set on every path of the graph, whichever of them can be taken. */
  mayBeUnset: boolean;
  /** For a join, one for each input of the node. For a loop, use `carriedValues`. */
  inputs: readonly Value[] = NONE;
  predicate: Predicate | null = null;
  /** The `Share` nodes of a shared value. */
  sharers: readonly FlowNode[] = NONE;

  constructor(
    readonly kind: ValueKind,
    readonly place: Place,
    readonly track: Track,
    /** Null for the value at the start of the scope. */
    readonly node: FlowNode | null,
    readonly parent: Value | null,
  ) {
    this.mayBeUnset = parent === null ? kind === ValueKind.Unset : parent.mayBeUnset;
  }
}

export class Values {
  isWarm = false;
  /** Most places have just one value, and need no map. */
  private firstNode: FlowNode | null = null;
  private firstValue: Value | null = null;
  private byNode: Map<FlowNode, Value> | null = null;
  private unset: Value | null = null;

  constructor(
    readonly place: Place,
    readonly track: Track,
  ) {}

  /** The value at the start of the scope. */
  start(): Value {
    this.unset ??= new Value(ValueKind.Unset, this.place, this.track, null, null);
    return this.unset;
  }

  after(node: FlowNode): Value | null {
    return node === this.firstNode ? this.firstValue : (this.byNode?.get(node) ?? null);
  }

  remember(node: FlowNode, value: Value): void {
    if (this.firstNode === null) {
      this.firstNode = node;
      this.firstValue = value;
    } else this.byNode = (this.byNode ?? new Map<FlowNode, Value>()).set(node, value);
  }

  make(kind: ValueKind, node: FlowNode, parent: Value | null): Value {
    return new Value(kind, this.place, this.track, node, parent);
  }
}

const declarationValues = new Attachment((place: Place) => new Values(place, Track.Declarations));
const starredPlaces = new Attachment((_scope: Scope) => new Map<string, Place>());
const aliasedPredicates = new Attachment(({ definition }: FlowNode): Predicate | null =>
  definition?.kind === DefinitionKind.Assignment
    ? { slots: null, kind: PredicateKind.Test, scope: definition.scope, node: definition.node.value }
    : null,
);

/** Beyond so many events, a place's values are built from the top, which keeps the recursion shallow. */
const MANY_EVENTS = 64;

/** The place of a name, also of one that only a star import may bind. */
export function placeOfName(scope: Scope, name: string): Place | null {
  const place = scope.symbols.get(name);
  if (place !== undefined || scope.stars.length === 0) return place ?? null;
  const starred = starredPlaces.get(scope);
  const implied = starred.get(name) ?? makePlace(scope, name, null);
  starred.set(name, implied);
  return implied;
}

function lastWrite(place: Place | null, limit: number): number {
  let last = -1;
  for (let owner = place; owner !== null; owner = owner.parent) last = Math.max(last, lastIdUpTo(owner.writes, limit));
  return last;
}

function lastEvent(place: Place, limit: number): number {
  const own = lastIdUpTo(place.events, limit);
  if (place.parent === null && place.scope.stars.length === 0) return own;
  return Math.max(own, lastWrite(place.parent, limit), lastIdUpTo(place.scope.stars, limit));
}

/** Whether the name, as this scope reads it, is the module's. */
function isGlobalIn(scope: Scope, name: string): boolean {
  for (let outer: Scope | null = scope; outer !== null && outer.kind !== ScopeKind.Module; outer = outer.parent) {
    if (outer.kind === ScopeKind.Class && outer !== scope) continue;
    const flags = outer.symbols.get(name)?.flags ?? PlaceFlags.None;
    if (flags & PlaceFlags.Global) return true;
    if (flags & (PlaceFlags.Local | PlaceFlags.Nonlocal)) return false;
  }
  return true;
}

/** Whether what a nested scope assigns under a name is the variable that this place stands for. */
export function isSharedWith(place: Place, share: FlowNode): boolean {
  if (share.kind !== FlowKind.Share) return false;
  if (place.scope.kind === ScopeKind.Class && place.flags & PlaceFlags.Local) return false;
  return share.flag === isGlobalIn(place.scope, place.name);
}

function shared(values: Values, node: FlowNode, parent: Value, sharers: readonly FlowNode[]): Value {
  if (sharers.length === 0) return parent;
  const value = values.make(ValueKind.Shared, node, parent);
  value.sharers = sharers;
  return value;
}

function bound(values: Values, node: FlowNode): Value {
  const { place } = values;
  if (node.definition?.place?.name !== place.name) return values.make(ValueKind.Unset, node, null);
  const value = values.make(ValueKind.Defined, node, null);
  if ((place.flags & PlaceFlags.Shared) === 0) return value;
  // A nested function that has been defined may be called at any time.
  const sharers = place.writes.filter((each) => each.id < node.id && isSharedWith(place, each));
  return shared(values, node, value, sharers);
}

/** What a test says about a place. A name stands for the condition assigned to it while neither has been written to. */
function predicateOn(place: Place, node: FlowNode): Predicate | null {
  const { related: assignment, predicate } = node;
  if (assignment === null || predicate?.kind !== PredicateKind.Test) return predicate;
  const alias = placeOfExpression(node.scope, predicate.node);
  if (alias === place) return predicate;
  const isCurrent = lastWrite(alias, node.id) === assignment.id && lastWrite(place, node.id) < assignment.id;
  return isCurrent ? aliasedPredicates.get(assignment) : null;
}

export function withoutNarrowing(value: Value): Value {
  let plain = value;
  while (plain.kind === ValueKind.Narrowed && plain.parent !== null) plain = plain.parent;
  return plain;
}

/** Narrows those parts of a value that were there when the node with the id `readAt` read the place. */
function narrowedAsRead(values: Values, node: FlowNode, predicate: Predicate, parent: Value, readAt: number): Value {
  if ((withoutNarrowing(parent).node?.id ?? 0) <= readAt) {
    const value = values.make(ValueKind.Narrowed, node, parent);
    value.predicate = predicate;
    return value;
  }
  if (parent.kind !== ValueKind.Join || parent.node === null) return parent;
  const join = values.make(ValueKind.Join, parent.node, null);
  join.inputs = parent.inputs.map((input) => narrowedAsRead(values, node, predicate, input, readAt));
  join.mayBeUnset = parent.mayBeUnset;
  return join;
}

function narrowed(values: Values, node: FlowNode, before: FlowNode): Value | null {
  const predicate = predicateOn(values.place, node);
  if (predicate === null) return null;
  // A capture or a guard of an earlier case may have rebound the subject's name, and the match goes on with the old value.
  const subject = predicate.kind === PredicateKind.Pattern ? node.related : null;
  const isRebound = subject !== null && lastWrite(values.place, node.id) > subject.id;
  return narrowedAsRead(values, node, predicate, lookUp(values, before), isRebound ? subject.id : node.id);
}

function joined(values: Values, node: FlowNode): Value {
  const inputs = node.inputs.map((input) => lookUp(values, input));
  if (inputs.every((input) => input === inputs[0])) return inputs[0];
  const value = values.make(ValueKind.Join, node, null);
  value.inputs = inputs;
  value.mayBeUnset = inputs.some((input) => input.mayBeUnset);
  return value;
}

function looped(values: Values, node: FlowNode, before: FlowNode): Value | null {
  if (node.inputs.length === 0) return null;
  const value = values.make(ValueKind.Loop, node, lookUp(values, before));
  if (values.place.parent !== null || values.place.flags & PlaceFlags.Deleted) value.mayBeUnset = true;
  return value;
}

/** A value from inside a `finally` block, as it is if the block was entered normally. */
function resumed(values: Values, entry: FlowNode, value: Value): Value {
  const { node, parent } = value;
  if (node === null || node.id < entry.id) return value;
  if (node === entry) return value.inputs[0];
  if (value.kind === ValueKind.Join) {
    const join = values.make(ValueKind.Join, node, null);
    join.inputs = value.inputs.map((input) => resumed(values, entry, input));
    join.mayBeUnset = join.inputs.some((input) => input.mayBeUnset);
    return join;
  }
  if (parent === null || value.kind !== ValueKind.Narrowed) return value;
  const narrowed = values.make(ValueKind.Narrowed, node, resumed(values, entry, parent));
  narrowed.predicate = value.predicate;
  return narrowed;
}

/** Null if the node leaves the value as it was. */
function valueAfter(values: Values, node: FlowNode, before: FlowNode): Value | null {
  if (node.kind === FlowKind.Join) return joined(values, node);
  if (node.kind === FlowKind.Loop) return looped(values, node, before);
  if (node.kind === FlowKind.Resumed && node.related !== null)
    return resumed(values, node.related, lookUp(values, before));
  if (values.track === Track.Declarations) {
    const declares = node.kind === FlowKind.Declare || node.kind === FlowKind.BindAndDeclare;
    return declares ? values.make(ValueKind.Defined, node, null) : null;
  }
  switch (node.kind) {
    case FlowKind.Bind:
    case FlowKind.BindAndDeclare:
      return bound(values, node);
    case FlowKind.Star:
      return values.make(ValueKind.Starred, node, lookUp(values, before));
    case FlowKind.Delete:
      return values.make(ValueKind.Unset, node, null);
    case FlowKind.Test:
      return narrowed(values, node, before);
    case FlowKind.Share:
      if (values.place.parent !== null || !isSharedWith(values.place, node)) return null;
      return shared(values, node, lookUp(values, before), [node]);
    default:
      return null;
  }
}

/** Goes from event to event, skipping every stretch of the graph that has none for the place. */
function lookUp(values: Values, from: FlowNode): Value {
  let node = from;
  for (;;) {
    const event = lastEvent(values.place, node.id);
    if (event < 0) return values.start();
    node = earliestFrom(node, event);
    const before = node.dominator;
    if (before === null) return values.start();
    if (node.id === event || node.kind === FlowKind.Join) {
      const known = values.after(node);
      if (known !== null) return known;
      const value = valueAfter(values, node, before);
      if (value !== null) {
        values.remember(node, value);
        return value;
      }
    }
    node = before;
  }
}

export function valueAt(place: Place, node: FlowNode, track = Track.Bindings): Value {
  place.values ??= new Values(place, Track.Bindings);
  const values = track === Track.Bindings ? place.values : declarationValues.get(place);
  if (!values.isWarm && place.events.length > MANY_EVENTS) {
    values.isWarm = true;
    for (const event of place.events) lookUp(values, event);
  }
  return lookUp(values, node);
}

/** The values on the ways back to the top of a loop. */
export function carriedValues(loop: Value): readonly Value[] {
  if (loop.inputs === NONE && loop.node !== null)
    loop.inputs = loop.node.inputs.map((input) => valueAt(loop.place, input, loop.track));
  return loop.inputs;
}

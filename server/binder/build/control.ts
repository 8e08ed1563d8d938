// Binding the compound statements that branch, loop and catch.

import { Origin } from "../../project/model.js";
import {
  type ExceptHandler,
  type Expression,
  type For,
  type Identifier,
  type If,
  type Match,
  NodeKind,
  type Pattern,
  type Statement,
  type Try,
  type While,
  type With,
} from "../../syntax/ast.js";
import { FlowKind, type FlowNode } from "../flow.js";
import { DefinitionKind, type Place, Placement, type Predicate, PredicateKind, type Scope } from "../model.js";
import { trackName } from "../place-of.js";
import { type Binder, type Catcher, CatcherKind, type LoopFrame } from "./binder.js";
import { bindCondition, collectSubjects, testNode } from "./conditions.js";
import { bindAll, bindExpression, bindOptional, bindTarget } from "./expressions.js";
import { bindBlock } from "./statements.js";
import { hasElements, impliesTypeChecking } from "./static-tests.js";

export function bindIf(binder: Binder, node: If): void {
  const skipsDeadCode = binder.unit.file.origin === Origin.StandardLibrary;
  const start = binder.flow;
  const ends: FlowNode[] = [];
  let inherited = Placement.None;
  for (const { test, body } of node.clauses) {
    const branches = test === null ? null : bindCondition(binder, test);
    binder.flow = branches?.whenTrue ?? binder.flow;
    const own = test !== null && impliesTypeChecking(test, true) ? Placement.TypeChecking : Placement.None;
    const certainty = binder.flow === start ? Placement.None : Placement.Conditional;
    if (!skipsDeadCode || !binder.flow.isDead) bindBlock(binder, body, inherited | own | certainty);
    ends.push(binder.flow);
    if (branches === null) break;
    if (test !== null && impliesTypeChecking(test, false)) inherited = Placement.TypeChecking;
    binder.flow = branches.whenFalse;
  }
  if (node.clauses.at(-1)?.test !== null) ends.push(binder.flow);
  binder.flow = binder.join(ends);
}

function enterLoop(binder: Binder): LoopFrame {
  const loop = {
    header: binder.advance(FlowKind.Loop),
    continues: [],
    breaks: [],
    catcherCount: binder.catchers.length,
  };
  binder.loops.push(loop);
  return loop;
}

function bindLoopBody(binder: Binder, loop: LoopFrame, body: readonly Statement[]): void {
  bindBlock(binder, body, Placement.Conditional);
  binder.loops.pop();
  loop.header.inputs = [...loop.continues, binder.flow].filter((each) => !each.isDead);
}

function leaveLoop(binder: Binder, loop: LoopFrame, exhausted: FlowNode, orElse: readonly Statement[]): void {
  binder.flow = exhausted;
  bindBlock(binder, orElse, Placement.Conditional);
  binder.flow = binder.join([binder.flow, ...loop.breaks]);
}

export function bindWhile(binder: Binder, node: While): void {
  const loop = enterLoop(binder);
  const { whenTrue, whenFalse } = bindCondition(binder, node.test);
  binder.flow = whenTrue;
  bindLoopBody(binder, loop, node.body);
  leaveLoop(binder, loop, whenFalse, node.orElse);
}

export function bindFor(binder: Binder, node: For): void {
  const { iterable, target } = node;
  bindExpression(binder, iterable);
  const before = binder.flow;
  const runs = node.isAsync ? null : hasElements(iterable);
  const loop = enterLoop(binder);
  if (runs === null) binder.mayRaise();
  if (runs === false) binder.advance(FlowKind.Dead);
  bindTarget(binder, target, (leaf, place) => binder.describe(DefinitionKind.For, place, node, leaf, target));
  bindLoopBody(binder, loop, node.body);
  let exhausted = runs === true ? binder.join(loop.header.inputs) : loop.header;
  if (iterable.kind === NodeKind.Call && iterable.callee.kind === NodeKind.Name && iterable.callee.name === "range") {
    const skipped = binder.branch(FlowKind.Skipped, before);
    skipped.expression = iterable;
    exhausted = binder.join([skipped, ...loop.header.inputs]);
  }
  leaveLoop(binder, loop, exhausted, node.orElse);
}

function pushCatcher(binder: Binder, kind: CatcherKind): Catcher {
  const catcher = { kind, raises: [], jumps: [] };
  binder.catchers.push(catcher);
  return catcher;
}

export function bindWith(binder: Binder, node: With): void {
  const catchers = node.items.map((item) => {
    bindExpression(binder, item.manager);
    binder.mayRaise();
    const catcher = pushCatcher(binder, CatcherKind.Manager);
    if (item.target !== null)
      bindTarget(binder, item.target, (leaf, place) => binder.describe(DefinitionKind.With, place, node, leaf, item));
    return catcher;
  });
  bindBlock(binder, node.body);
  for (let index = catchers.length - 1; index >= 0; index--) {
    binder.catchers.pop();
    binder.mayRaise();
    if (catchers[index].raises.length === 0) continue;
    const swallowed = binder.branch(FlowKind.Swallowed, binder.join(catchers[index].raises));
    swallowed.expression = node.items[index].manager;
    swallowed.flag = node.isAsync;
    binder.flow = binder.join([swallowed, binder.flow]);
  }
}

function bindHandler(binder: Binder, node: Try, handler: ExceptHandler): void {
  const { name } = handler;
  binder.mark(handler);
  bindOptional(binder, handler.type);
  const place = name && trackName(binder.scope, name.name);
  if (name !== null) binder.define(binder.describe(DefinitionKind.ExceptHandler, place, handler, name, node));
  bindBlock(binder, handler.body, Placement.Conditional);
  if (place !== null) binder.delete(place);
}

function bindHandled(binder: Binder, node: Try): void {
  const start = binder.flow;
  const isBare = node.handlers.some((handler) => handler.type === null);
  const { raises } = pushCatcher(binder, isBare ? CatcherKind.BareHandler : CatcherKind.SomeHandlers);
  bindBlock(binder, node.body, Placement.Conditional);
  binder.catchers.pop();
  const completed = binder.flow;
  let caught = raises.length === 0 ? binder.branch(FlowKind.Dead, start) : binder.join(raises);
  const ends = node.handlers.map((handler) => {
    binder.flow = caught;
    bindHandler(binder, node, handler);
    // Several `except*` clauses may run for one group.
    if (node.isStar) caught = binder.join([caught, binder.flow]);
    return binder.flow;
  });
  binder.flow = completed;
  bindBlock(binder, node.orElse, Placement.Conditional);
  binder.flow = binder.join([binder.flow, ...ends]);
}

function addResumption(binder: Binder, places: ReadonlyMap<string, Place> | null, since: FlowNode): void {
  for (const place of places?.values() ?? []) {
    if ((place.events.at(-1)?.id ?? -1) > since.id) binder.addEvent(place, binder.flow, false);
    addResumption(binder, place.members, since);
  }
}

/** The block is bound once, and sees every way out of the `try`. The code after it sees only the normal one. */
function bindFinally(binder: Binder, body: readonly Statement[], { raises, jumps }: Catcher, start: FlowNode): void {
  const abrupt = [...jumps, ...raises];
  const completes = !binder.flow.isDead;
  const entry = binder.join([binder.flow], abrupt);
  binder.flow = entry;
  bindBlock(binder, body);
  if (raises.length > 0) binder.mayRaise();
  if (jumps.length > 0) binder.leave(0);
  if (!completes) binder.advance(FlowKind.Dead);
  else if (abrupt.length > 0) {
    binder.advance(FlowKind.Resumed).related = entry;
    addResumption(binder, binder.scope.symbols, start);
  }
}

export function bindTry(binder: Binder, node: Try): void {
  const start = binder.flow;
  const cleanup = node.finalBody.length > 0 ? pushCatcher(binder, CatcherKind.Finally) : null;
  if (node.handlers.length > 0) bindHandled(binder, node);
  else {
    bindBlock(binder, node.body);
    bindBlock(binder, node.orElse);
  }
  if (cleanup === null) return;
  binder.catchers.pop();
  bindFinally(binder, node.finalBody, cleanup, start);
}

function partsOf(node: Pattern): readonly Pattern[] {
  if (node.kind === NodeKind.ClassPattern)
    return [...node.patterns, ...node.keywords.map((keyword) => keyword.pattern)];
  if (node.kind === NodeKind.AsPattern) return node.pattern === null ? [] : [node.pattern];
  return "patterns" in node ? node.patterns : [];
}

function bindPatternValues(binder: Binder, node: Pattern): void {
  if (node.kind === NodeKind.ValuePattern) bindExpression(binder, node.value);
  if (node.kind === NodeKind.MappingPattern) bindAll(binder, node.keys);
  if (node.kind === NodeKind.ClassPattern) bindExpression(binder, node.cls);
  for (const part of partsOf(node)) bindPatternValues(binder, part);
}

/** Each alternative of an or-pattern is a path of its own. */
function bindCaptures(binder: Binder, node: Pattern, capture: (name: Identifier) => void): void {
  const before = binder.flow;
  const ends = partsOf(node).map((part) => {
    if (node.kind === NodeKind.OrPattern) binder.flow = before;
    bindCaptures(binder, part, capture);
    return binder.flow;
  });
  if (node.kind === NodeKind.OrPattern) binder.flow = binder.join([...new Set(ends)]);
  const name = node.kind === NodeKind.MappingPattern ? node.rest : "name" in node ? node.name : null;
  if (name !== null) capture(name);
}

function collectMatched(scope: Scope, node: Expression, places: Place[]): void {
  if (node.kind !== NodeKind.Tuple && node.kind !== NodeKind.List) collectSubjects(scope, node, places);
  else for (const element of node.elements) collectMatched(scope, element, places);
}

export function bindMatch(binder: Binder, node: Match): void {
  const { scope } = binder;
  const start = binder.flow;
  bindExpression(binder, node.subject);
  const read = binder.flow;
  const matched: Place[] = [];
  collectMatched(scope, node.subject, matched);
  // In `match a, (a := f())` the first element is not what the name holds afterwards.
  const elements = node.subject.kind === NodeKind.Tuple ? node.subject.elements : [];
  const isStale = ({ name, writes }: Place) =>
    (writes.at(-1)?.id ?? 0) > start.id && elements.some((each) => each.kind === NodeKind.Name && each.name === name);
  const places = matched.filter((place) => !isStale(place));
  const ends = node.cases.map((matchCase, caseIndex) => {
    const { pattern, guard } = matchCase;

    const isIrrefutable = pattern.kind === NodeKind.AsPattern && pattern.pattern === null;
    binder.mark(matchCase);
    bindPatternValues(binder, pattern);
    if (!isIrrefutable && pattern.kind !== NodeKind.SingletonPattern) binder.mayRaise();
    const predicate: Predicate = { slots: null, kind: PredicateKind.Pattern, scope, node, caseIndex };
    const before = binder.flow;
    const failures = [
      isIrrefutable ? binder.branch(FlowKind.Dead, before) : testNode(binder, before, predicate, false, places, read),
    ];
    binder.flow = testNode(binder, before, predicate, true, places, read);
    bindCaptures(binder, pattern, (name) =>
      binder.define(binder.describe(DefinitionKind.Capture, trackName(scope, name.name), node, name, matchCase)),
    );
    if (guard !== null) {
      const { whenTrue, whenFalse } = bindCondition(binder, guard);
      failures.push(whenFalse);
      binder.flow = whenTrue;
    }
    bindBlock(binder, matchCase.body, Placement.Conditional);
    const end = binder.flow;
    binder.flow = binder.join(failures);
    return end;
  });
  binder.flow = binder.join([...ends, binder.flow]);
}

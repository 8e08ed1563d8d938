// Values that are shared out among targets: by unpacking, by chained assignment, by loops and by `with`.

import type { Scope } from "../../../binder/model.js";
import { sameEntries } from "../../../db/equality.js";
import { Attachment, type Keyed } from "../../../db/query.js";
import {
  type Assign,
  type ComprehensionClause,
  type Expression,
  type For,
  type List,
  NodeKind,
  type Span,
  type Tuple,
  type WithItem,
} from "../../../syntax/ast.js";
import { unionAlong, usable } from "../../../types/algebra/provenance.js";
import { unionOf } from "../../../types/algebra/union.js";
import { DIVERGENT, NEVER, NO_TYPES, UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias, variadicElement } from "../../../types/hierarchy.js";
import { type TupleShape, tupleOf } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { promote } from "../../../types/transform/promote.js";
import { widenInCycle } from "../../../types/transform/widen.js";
import type { Inference } from "../../machinery/context.js";
import { Region } from "../../machinery/region.js";
import { inferStandalone, typeOfPart } from "../../machinery/standalone.js";
import { isContextSensitive } from "../../values/expected/attempts.js";
import { checkContextManager } from "../../values/protocols/context-managers.js";
import { checkIteration, elementsAtLength, elementType, iterationShape } from "../../values/protocols/iteration.js";
import { inferExpression } from "../expressions/expression.js";
import { declarationFor } from "../names/declarations.js";
import { checkDefinition } from "./definitions.js";

export type TargetOwner = Assign | For | ComprehensionClause | WithItem;

interface Source extends Keyed {
  readonly scope: Scope;
  readonly node: TargetOwner;
  readonly isAsync: boolean;
}

/** The type that each name, attribute or subscript among the targets gets. */
type Shares = ReadonlyMap<Expression, Type>;

const sources = new Attachment((_scope: Scope) => new Map<TargetOwner, Source>());

function sourceOf(scope: Scope, node: TargetOwner, isAsync: boolean): Source {
  const known = sources.get(scope);
  let source = known.get(node);
  if (source === undefined) {
    source = { slots: null, scope, node, isAsync };
    known.set(node, source);
  }
  return source;
}

function targetsOf(node: TargetOwner): readonly Expression[] {
  if (node.kind === NodeKind.Assign) return node.targets;
  return node.target === null ? [] : [node.target];
}

export function isSequenceTarget(node: Expression): node is Tuple | List {
  return node.kind === NodeKind.Tuple || node.kind === NodeKind.List;
}

function forEachLeaf(target: Expression, visit: (leaf: Expression) => void): void {
  if (isSequenceTarget(target)) for (const element of target.elements) forEachLeaf(element, visit);
  else if (target.kind === NodeKind.Starred) forEachLeaf(target.value, visit);
  else visit(target);
}

function listOf(elements: readonly Type[]): Type {
  return knownInstance(KnownClass.List, [elements.length === 0 ? UNKNOWN : promote(unionOf(elements))]);
}

/** One type for each target, a list for the starred one. Null if the lengths cannot agree. */
export function shareOut(shape: TupleShape, count: number, star: number): readonly Type[] | null {
  if (star < 0) return elementsAtLength(shape, count);
  const after = count - star - 1;
  const { prefix, suffix } = shape;
  if (shape.variadic === null) {
    const end = prefix.length - after;
    return end < star ? null : [...prefix.slice(0, star), listOf(prefix.slice(star, end)), ...prefix.slice(end)];
  }
  const variadic = variadicElement(shape.variadic);
  const spareSuffix = suffix.slice(0, Math.max(0, suffix.length - after));
  const sparePrefix = prefix.slice(star);
  const head = Array.from(
    { length: star },
    (_unused, index) => prefix[index] ?? unionOf([variadic, ...spareSuffix.slice(0, index - prefix.length + 1)]),
  );
  const tail = Array.from(
    { length: after },
    (_unused, index) =>
      suffix.at(index - after) ?? unionOf([...sparePrefix.slice(index - after + suffix.length), variadic]),
  );
  return [...head, knownInstance(KnownClass.List, [unionOf([...sparePrefix, variadic, ...spareSuffix])]), ...tail];
}

function reportLength(cx: Inference, target: Tuple | List, type: Type, shape: TupleShape, hasStar: boolean): void {
  const wanted = hasStar ? `at least ${target.elements.length - 1}` : `${target.elements.length}`;
  const given = `${shape.variadic === null ? "" : "at least "}${shape.prefix.length + shape.suffix.length}`;
  cx.report(
    "invalid-assignment",
    target,
    () => `Cannot unpack ${quoted(type)}: the target takes ${wanted} values, and it has ${given}`,
  );
}

function distribute(cx: Inference, target: Expression, type: Type, blamed: Span, shares: Map<Expression, Type>): void {
  if (target.kind === NodeKind.Starred) {
    distribute(cx, target.value, type, blamed, shares);
    return;
  }
  if (!isSequenceTarget(target)) {
    shares.set(target, type);
    return;
  }
  cx.record(target, type);
  const count = target.elements.length;
  const star = target.elements.findIndex((element) => element.kind === NodeKind.Starred);
  const fits = (member: Type) => {
    const shape = iterationShape(member);
    return shape !== null && shareOut(shape, count, star) !== null;
  };
  const unpacked = usable(resolveAlias(type), fits);
  const rows = membersOf(unpacked).map((member) => {
    const shape =
      member === NEVER ? { prefix: NO_TYPES, variadic: NEVER, suffix: NO_TYPES } : checkIteration(cx, blamed, member);
    const row = shareOut(shape, count, star);
    if (row === null) reportLength(cx, target, member, shape, star >= 0);
    return row ?? target.elements.map((_element, index) => (index === star ? listOf(NO_TYPES) : UNKNOWN));
  });
  target.elements.forEach((element, index) => {
    distribute(
      cx,
      element,
      rows.length === 1
        ? rows[0][index]
        : unionAlong(
            unpacked,
            rows.map((row) => row[index]),
          ),
      element,
      shares,
    );
  });
}

/** A list display that is taken apart at once is as good as a tuple: nothing can change it. */
export function asTemporary(cx: Inference, node: Expression, type: Type): Type {
  if (node.kind !== NodeKind.List || node.elements.some((element) => element.kind === NodeKind.Starred)) return type;
  return tupleOf(node.elements.map((element) => typeOfPart(cx.scope, node, element)));
}

/** What the targets' declarations expect of a tuple that is unpacked into them. */
function expectedByTargets(cx: Inference, target: Expression): Type {
  if (isSequenceTarget(target)) {
    return target.elements.some((element) => element.kind === NodeKind.Starred)
      ? UNSPECIFIED
      : tupleOf(target.elements.map((element) => expectedByTargets(cx, element)));
  }
  const definition = target.kind === NodeKind.Name ? cx.scope.unit.definitionAt(target) : null;
  return (definition && declarationFor(cx.trial(), definition)?.type) ?? UNSPECIFIED;
}

function inferAssigned(cx: Inference, { targets, value }: Assign): Type {
  const takesContext = targets.length === 1 && value.kind === NodeKind.Tuple && isContextSensitive(value);
  return takesContext ? inferExpression(cx, value, expectedByTargets(cx, targets[0])) : inferStandalone(cx, value);
}

function inferShares(cx: Inference, { scope, node, isAsync }: Source): Shares {
  const shares = new Map<Expression, Type>();
  if (node.kind === NodeKind.Assign) {
    const type = cx.file.isStub && node.value.kind === NodeKind.Ellipsis ? UNKNOWN : inferAssigned(cx, node);
    for (const target of node.targets)
      distribute(cx, target, isSequenceTarget(target) ? asTemporary(cx, node.value, type) : type, node.value, shares);
  } else if (node.kind === NodeKind.WithItem) {
    const entered = checkContextManager(cx, node.manager, inferStandalone(cx, node.manager), isAsync);
    if (node.target !== null) distribute(cx, node.target, entered, node.manager, shares);
  } else {
    const isFirstClause = "clauses" in scope.node && scope.node.clauses[0] === node;
    const outer = isFirstClause && scope.parent !== null ? cx.with({ scope: scope.parent }) : cx;
    const iterable = inferStandalone(outer, node.iterable);
    const shape = checkIteration(
      cx,
      node.iterable,
      isAsync ? iterable : asTemporary(outer, node.iterable, iterable),
      isAsync,
    );
    distribute(cx, node.target, elementType(shape), node.iterable, shares);
  }
  return shares;
}

const sharing = new Region<Source, Shares>("targetTypes", inferShares, {
  initial: () => new Map(),
  equals: (before, after) => sameEntries(before, after),
  widen: (before, after, round) =>
    new Map([...after].map(([target, type]) => [target, widenInCycle(before.get(target) ?? DIVERGENT, type, round)])),
});

/** The type that one of a construct's targets gets. */
export function shareOf(scope: Scope, node: TargetOwner, isAsync: boolean, target: Expression): Type {
  return sharing.get(sourceOf(scope, node, isAsync)).get(target) ?? DIVERGENT;
}

/** Checks the value, its unpacking and the definition of each target. */
export function checkTargets(cx: Inference, node: TargetOwner, isAsync: boolean): void {
  sharing.check(cx, sourceOf(cx.scope, node, isAsync));
  for (const target of targetsOf(node)) forEachLeaf(target, (leaf) => checkTarget(cx, leaf));
}

/** A target that the grammar does not allow has no definition, and is inferred as a value. */
export function checkTarget(cx: Inference, target: Expression): void {
  const definition = cx.scope.unit.definitionAt(target);
  if (definition !== null) checkDefinition(cx, definition);
  else if (target.kind !== NodeKind.Name) inferExpression(cx, target);
}

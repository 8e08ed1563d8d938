// Whether control can pass one node of the flow graph, as the types decide it.

import { FlowKind, type FlowNode } from "../../../binder/flow.js";
import { type Predicate, PredicateKind, type Scope } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import { checkCancelled, isProvisional } from "../../../db/runtime.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { DIVERGENT, NEVER, Truthiness, TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { Signature, SignatureParameter } from "../../../types/kinds/callables.js";
import { boolValueOf, intValueOf } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, isNone, KnownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { functionSignatures, hasInferredResult } from "../../declared/functions/signature.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { standaloneType, typeOfPart } from "../../machinery/standalone.js";
import { asCallable } from "../../values/calls/callables.js";
import { lookupMember } from "../../values/members/lookup.js";
import { awaitedType } from "../../values/protocols/awaiting.js";
import { predicateTruthiness } from "../narrowing/narrow.js";
import { isDecidedByStaleFact } from "./stale.js";

const TRUE = 1;
const FALSE = 2;

/** The outcomes that a predicate can have. A cycle starts from none, so that only outcomes with a cause are added. */
const outcomes = new Query(
  "predicateOutcomes",
  (predicate: Predicate): number => {
    const truthiness = predicateTruthiness(predicate);
    if (truthiness !== Truthiness.Ambiguous && isDecidedByStaleFact(predicate)) return TRUE | FALSE;
    if (truthiness !== Truthiness.Ambiguous) return truthiness === Truthiness.AlwaysTrue ? TRUE : FALSE;
    if (!isProvisional()) return TRUE | FALSE;
    const tested = predicate.kind === PredicateKind.Test ? predicate.node : predicate.node.subject;
    return standaloneType(predicate.scope, tested) === DIVERGENT ? 0 : TRUE | FALSE;
  },
  { initial: () => 0, widen: (before, after, round) => (round > 2 ? before | after : after) },
);

function mayBeNever(type: Type): boolean {
  return type === NEVER || type.kind === TypeKind.TypeVar || type.kind === TypeKind.Alias;
}

function mayNotReturn(signature: Signature, isAwaited: boolean): boolean {
  const { returns } = signature;
  if (mayBeNever(returns)) return true;
  return isAwaited && returns.kind === TypeKind.Instance && returns.args.some(mayBeNever);
}

/** Looks at the callee alone, which spares nearly every call statement from being inferred for the flow's sake. */
function mayNeverReturn(callee: Type, isAwaited: boolean): boolean {
  switch (callee.kind) {
    case TypeKind.Dynamic:
    case TypeKind.Never:
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
      return false;
    case TypeKind.Union:
      return callee.members.some((member) => mayNeverReturn(member, isAwaited));
    case TypeKind.BoundMethod:
      // A method that only raises is waiting to be overridden.
      return !hasInferredResult(callee.method.identity) && mayNeverReturn(callee.method, isAwaited);
    case TypeKind.Function:
      return (callee.specialized ?? functionSignatures(callee.identity)).some((each) => mayNotReturn(each, isAwaited));
    case TypeKind.Callable:
      return callee.signatures.some((each) => mayNotReturn(each, isAwaited));
    default: {
      const callable = asCallable(callee);
      return callable !== null && callable !== callee && mayNeverReturn(callable, isAwaited);
    }
  }
}

/** `reveal_type(x)` with an `x` of type `Never` asks a question; it does not end the path. */
function isInspection(callee: Type): boolean {
  if (callee.kind !== TypeKind.Function || libraryName(callee.identity) === null) return false;
  return callee.identity.name === "reveal_type" || callee.identity.name === "assert_type";
}

function returns(scope: Scope, node: Expression): boolean {
  const call = node.kind === NodeKind.Await ? node.value : node;
  if (call.kind !== NodeKind.Call) return true;
  const callee = standaloneType(scope, call.callee);
  if (isInspection(callee) || !mayNeverReturn(callee, call !== node)) return true;
  return resolveAlias(standaloneType(scope, node)) !== NEVER;
}

/** By the typing specification, only an `__exit__` that returns `bool` or `Literal[True]` swallows exceptions. */
function swallows(manager: Type, isAsync: boolean): boolean {
  return membersOf(resolveAlias(manager)).some((member) => {
    if (member.kind === TypeKind.Dynamic || member.kind === TypeKind.Never) return false;
    const method = lookupMember(member, isAsync ? "__aexit__" : "__exit__", LookupPolicy.NoInstance);
    const callable = method && asCallable(method.type);
    if (callable === null) return false;
    const signatures = membersOf(callable).flatMap((each) => (each.kind === TypeKind.Callable ? each.signatures : []));
    return signatures.some(({ parameters, returns }) => {
      const takesNoException = ({ type }: SignatureParameter) => type === NEVER || isNone(type);
      if (signatures.length > 1 && parameters.slice(0, 2).some(takesNoException)) return false;
      const result = resolveAlias((isAsync ? awaitedType(returns) : returns) ?? UNKNOWN);
      return isInstanceOf(result, KnownClass.Bool) || boolValueOf(result) === true;
    });
  });
}

function mayBeEmptyRange(scope: Scope, node: Expression): boolean {
  if (node.kind !== NodeKind.Call || node.args.length === 0) return true;
  const callee = typeOfPart(scope, node, node.callee);
  if (callee.kind !== TypeKind.ClassLiteral || callee.cls.known !== KnownClass.Range) return true;
  const values = node.args.map((argument) => intValueOf(typeOfPart(scope, node, argument)));
  const [start, stop, step = 1] = values.length === 1 ? [0, values[0]] : values;
  if (start === null || stop === null || step === null) return true;
  return step > 0 ? start >= stop : start <= stop;
}

const expressionGates = new Query(
  "flowGate",
  ({ kind, scope, expression, flag }: FlowNode): boolean => {
    if (expression === null) return true;
    if (kind === FlowKind.Returned) return returns(scope, expression);
    if (kind === FlowKind.Skipped) return mayBeEmptyRange(scope, expression);
    return swallows(standaloneType(scope, expression), flag);
  },
  {
    initial: (node) => node.kind !== FlowKind.Swallowed,
    widen: (before, after, round) => after || (round > 2 && before),
  },
);

const joinGates = new Query(
  "joinPassable",
  (join: FlowNode): boolean => join.inputs.some((input) => isOpenSince(input, join.dominator)),
  { initial: () => false, widen: (before, after, round) => after || (round > 2 && before) },
);

function wasEnteredNormally(entry: FlowNode): boolean {
  return entry.inputs
    .slice(0, entry.inputs.length - entry.abruptInputs)
    .some((input) => isOpenSince(input, entry.dominator));
}

const LONG_PATH = 100;

/** Whether control that has reached the node's dominator can get past the node. */
function isPassable(node: FlowNode): boolean {
  switch (node.kind) {
    case FlowKind.Dead:
      return false;
    case FlowKind.Join:
      return joinGates.get(node);
    case FlowKind.Test:
      return node.predicate === null || (outcomes.get(node.predicate) & (node.flag ? TRUE : FALSE)) !== 0;
    case FlowKind.Returned:
    case FlowKind.Swallowed:
    case FlowKind.Skipped:
      return expressionGates.get(node);
    case FlowKind.Resumed:
      return node.related === null || wasEnteredNormally(node.related);
    default:
      return true;
  }
}

/**
 * Whether control can get past `node` once it is past `ancestor`, one of its dominators; null is the scope's start.
 * Judging from a dominator leaves unrelated earlier code uninferred.
 */
export function isOpenSince(node: FlowNode, ancestor: FlowNode | null): boolean {
  // A context manager that swallows nothing is the usual case, and makes the paths before it irrelevant.
  if (node.kind === FlowKind.Swallowed && !isPassable(node)) return false;
  if (node === ancestor) return true;
  if (node.dominator === ancestor) return isPassable(node);
  const path: FlowNode[] = [];
  const limit = ancestor?.id ?? -1;
  for (let each: FlowNode | null = node; each !== null && each.id > limit; each = each.beforeBindings)
    if (each.definition === null) path.push(each);
  if (path.length > LONG_PATH) checkCancelled();
  // In program order, so that nothing is inferred behind a closed gate.
  for (let index = path.length - 1; index >= 0; index--) if (!isPassable(path[index])) return false;
  return true;
}

/** Those of `values`, one for each input of a join or a loop, whose input can be taken. */
export function takenInputs<T>(node: FlowNode, values: readonly T[]): readonly T[] {
  const since = node.kind === FlowKind.Loop ? node : node.dominator;
  return values.filter((_value, index) => isOpenSince(node.inputs[index], since));
}

// Binding blocks and simple statements.

import {
  type AnnotatedAssign,
  type Assign,
  type AugmentedAssign,
  type Expression,
  type NameDeclaration,
  NodeKind,
  type Statement,
} from "../../syntax/ast.js";
import { FlowKind } from "../flow.js";
import { appended } from "../lists.js";
import { DefinitionKind, PlaceFlags, Placement, ScopeKind } from "../model.js";
import { trackName, trackPlace } from "../place-of.js";
import type { Binder } from "./binder.js";
import { bindCondition } from "./conditions.js";
import { bindFor, bindIf, bindMatch, bindTry, bindWhile, bindWith } from "./control.js";
import { bindAlias, bindClass, bindFunction, bindImport, bindImportFrom, bindUnlessStub } from "./definitions.js";
import { bindExpression, bindOptional, bindTarget, isAssignTarget, prepareStore } from "./expressions.js";

export function bindTopLevel(binder: Binder, statements: readonly Statement[]): void {
  for (let index = 0; index < statements.length; index++) {
    binder.flow.isBetweenStatements = true;
    bindStatement(binder, statements[index]);
  }
}

export function bindBlock(binder: Binder, statements: readonly Statement[], placement = Placement.None): void {
  const outer = binder.placement;
  binder.placement |= placement;
  for (let index = 0; index < statements.length; index++) bindStatement(binder, statements[index]);
  binder.placement = outer;
}

function bindStatement(binder: Binder, node: Statement): void {
  binder.mark(node);
  switch (node.kind) {
    case NodeKind.ExpressionStatement:
      bindDiscarded(binder, node.value);
      break;
    case NodeKind.Assign:
      bindAssign(binder, node);
      break;
    case NodeKind.AnnotatedAssign:
      bindAnnotatedAssign(binder, node);
      break;
    case NodeKind.AugmentedAssign:
      bindAugmentedAssign(binder, node);
      break;
    case NodeKind.Return:
      bindOptional(binder, node.value);
      binder.leave(0);
      binder.advance(FlowKind.Dead);
      break;
    case NodeKind.Raise:
      bindOptional(binder, node.exception);
      bindOptional(binder, node.cause);
      binder.mayRaise();
      binder.leave(0);
      binder.advance(FlowKind.Dead);
      break;
    case NodeKind.Break:
    case NodeKind.Continue:
      bindLoopJump(binder, node.kind === NodeKind.Break);
      break;
    case NodeKind.Assert: {
      const { whenTrue, whenFalse } = bindCondition(binder, node.test);
      binder.flow = whenFalse;
      bindOptional(binder, node.message);
      binder.mayRaise();
      binder.flow = whenTrue;
      break;
    }
    case NodeKind.If:
      bindIf(binder, node);
      break;
    case NodeKind.While:
      bindWhile(binder, node);
      break;
    case NodeKind.For:
      bindFor(binder, node);
      break;
    case NodeKind.With:
      bindWith(binder, node);
      break;
    case NodeKind.Try:
      bindTry(binder, node);
      break;
    case NodeKind.Match:
      bindMatch(binder, node);
      break;
    case NodeKind.FunctionDef:
      bindFunction(binder, node);
      break;
    case NodeKind.ClassDef:
      bindClass(binder, node);
      break;
    case NodeKind.TypeAlias:
      bindAlias(binder, node);
      break;
    case NodeKind.Import:
      bindImport(binder, node);
      break;
    case NodeKind.ImportFrom:
      bindImportFrom(binder, node);
      break;
    case NodeKind.Delete:
      for (const target of node.targets) bindDeleted(binder, target);
      break;
    case NodeKind.Global:
    case NodeKind.Nonlocal:
      bindNameDeclaration(binder, node);
      break;
  }
}

function bindDiscarded(binder: Binder, node: Expression): void {
  bindExpression(binder, node);
  const call = node.kind === NodeKind.Await ? node.value : node;
  if (call.kind !== NodeKind.Call) return;
  binder.advance(FlowKind.Returned).expression = node;
  binder.unit.markCallStatement(call);
}

function bindLoopJump(binder: Binder, isBreak: boolean): void {
  const loop = binder.loops.at(-1);
  if (loop === undefined) return;
  (isBreak ? loop.breaks : loop.continues).push(binder.flow);
  binder.leave(loop.catcherCount);
  binder.advance(FlowKind.Dead);
}

function bindAssign(binder: Binder, node: Assign): void {
  bindExpression(binder, node.value);
  for (const target of node.targets)
    bindTarget(binder, target, (leaf, place) => binder.describe(DefinitionKind.Assignment, place, node, leaf, target));
}

function bindAnnotatedAssign(binder: Binder, node: AnnotatedAssign): void {
  const { target, value } = node;
  if (!isAssignTarget(target)) {
    bindOptional(binder, value);
    return;
  }
  const definition = binder.describe(DefinitionKind.Annotated, trackPlace(binder.scope, target), node, target, null);
  binder.register(definition);
  const binds = value !== null || binder.unit.file.isStub;
  // A handler sees the declaration even if the value raises.
  const declaresFirst = !binds || binder.catchers.length > 0;
  if (declaresFirst) binder.apply(definition, FlowKind.Declare);
  bindUnlessStub(binder, node.annotation);
  bindOptional(binder, value);
  prepareStore(binder, target);
  if (binds) binder.apply(definition, declaresFirst ? FlowKind.Bind : FlowKind.BindAndDeclare);
}

function bindAugmentedAssign(binder: Binder, node: AugmentedAssign): void {
  const { target } = node;
  bindExpression(binder, target);
  bindExpression(binder, node.value);
  binder.mayRaise();
  if (isAssignTarget(target))
    binder.define(binder.describe(DefinitionKind.Augmented, trackPlace(binder.scope, target), node, target, null));
}

function bindDeleted(binder: Binder, target: Expression): void {
  if (target.kind === NodeKind.Tuple || target.kind === NodeKind.List) {
    for (const element of target.elements) bindDeleted(binder, element);
    return;
  }
  bindExpression(binder, target);
  const place = trackPlace(binder.scope, target);
  if (place !== null) binder.delete(place);
}

function bindNameDeclaration(binder: Binder, node: NameDeclaration): void {
  if (binder.scope.kind === ScopeKind.Module) return;
  for (const name of node.names) {
    const place = trackName(binder.scope, name.name);
    // Both at once is a syntax error, and the first stands.
    if (place.flags & (PlaceFlags.Global | PlaceFlags.Nonlocal)) continue;
    place.flags &= ~PlaceFlags.Local;
    place.flags |= node.kind === NodeKind.Global ? PlaceFlags.Global : PlaceFlags.Nonlocal;
    if (node.kind === NodeKind.Global) binder.scope.globals = appended(binder.scope.globals, name);
  }
}

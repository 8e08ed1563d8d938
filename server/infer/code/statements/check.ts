// The check pass: visits every statement of a unit once, and gathers the findings of the regions in it.
//
// This folder infers definitions and checks statements. Each region's findings are gathered exactly once.

import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { callWithIdentity } from "../../../binder/units.js";
import {
  type AnnotatedAssign,
  type Assign,
  type ClassDef,
  type Expression,
  type FunctionBody,
  type FunctionDef,
  type Identifier,
  type If,
  type Match,
  NodeKind,
  type Statement,
  type Try,
  type TypeAlias,
} from "../../../syntax/ast.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import type { Type } from "../../../types/model.js";
import { checkAliasStatement } from "../../declared/annotations/aliases.js";
import { checkAnnotation } from "../../declared/annotations/declarations.js";
import { checkTypingDeclaration } from "../../declared/annotations/variables/checks.js";
import { checkClassHeader } from "../../declared/classes/header.js";
import { checkFunctionHeader } from "../../declared/functions/header.js";
import type { Inference } from "../../machinery/context.js";
import { inferStandalone } from "../../machinery/standalone.js";
import { deleteAttribute } from "../../values/members/writes/delete.js";
import { checkFunctionalClass } from "../../values/special/hooks.js";
import { inferTest } from "../expressions/conditions.js";
import { inferExpression } from "../expressions/expression.js";
import { endsDefensively } from "../expressions/suspicious-tests.js";
import { checkDeclaration } from "../names/declarations.js";
import { checkImportStatement } from "../names/imports.js";
import { checkPattern, unmatchedSubject } from "../narrowing/match.js";
import { deleteSubscript } from "../subscripts/store.js";
import { declaresInstanceAttribute, isAttributeOfOuterReceiver } from "./assignments.js";
import { checkDefinition } from "./definitions.js";
import { checkDiscarded } from "./discarded.js";
import { checkRaise, inferCaught } from "./exceptions.js";
import { checkFunctionEnd, checkReturn } from "./returns.js";
import { checkTarget, checkTargets, isSequenceTarget } from "./targets.js";

export function checkUnit(cx: Inference): void {
  const node = cx.scope.unit.node;
  if (node.kind === NodeKind.Module) checkBlock(cx, node.statements);
  else checkBody(cx, node);
}

function checkBody(cx: Inference, body: FunctionBody): void {
  for (const name of body.parameterNames) checkNamed(cx, name);
  checkBlock(cx, body.statements);
  checkFunctionEnd(cx, body);
}

function checkBlock(cx: Inference, statements: readonly Statement[]): void {
  for (let index = 0; index < statements.length; index++) checkStatement(cx, statements[index]);
}

function checkNamed(cx: Inference, name: Identifier): Definition | null {
  const definition = cx.scope.unit.definitionAt(name);
  if (definition !== null) checkDefinition(cx, definition);
  return definition;
}

function checkStatement(cx: Inference, node: Statement): void {
  switch (node.kind) {
    case NodeKind.ExpressionStatement:
      checkDiscarded(cx, node.value);
      break;
    case NodeKind.Assign:
      checkAssign(cx, node);
      break;
    case NodeKind.AnnotatedAssign:
      checkAnnotatedAssign(cx, node);
      break;
    case NodeKind.AugmentedAssign:
      checkTarget(cx, node.target);
      break;
    case NodeKind.Return:
      checkReturn(cx, node);
      break;
    case NodeKind.If:
      checkIf(cx, node);
      break;
    case NodeKind.While:
      inferTest(cx, node.test);
      checkBlock(cx, node.body);
      checkBlock(cx, node.orElse);
      break;
    case NodeKind.For:
      checkTargets(cx, node, node.isAsync);
      checkBlock(cx, node.body);
      checkBlock(cx, node.orElse);
      break;
    case NodeKind.With:
      for (const item of node.items) checkTargets(cx, item, node.isAsync);
      checkBlock(cx, node.body);
      break;
    case NodeKind.Try:
      checkTry(cx, node);
      break;
    case NodeKind.Match:
      checkMatch(cx, node);
      break;
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.TypeAlias:
      checkDeclaringStatement(cx, node);
      break;
    case NodeKind.Import:
    case NodeKind.ImportFrom:
      checkImportStatement(cx, node);
      break;
    case NodeKind.Raise:
      checkRaise(cx, node);
      break;
    case NodeKind.Assert:
      inferTest(cx, node.test, () => true);
      if (node.message !== null) inferExpression(cx, node.message);
      break;
    case NodeKind.Delete:
      for (const target of node.targets) checkDeleted(cx, target);
      break;
  }
}

/** The lazy parts of a type variable or a class that a call has made. */
function checkMadeByCall(cx: Inference, definition: Definition, value: Expression | null, type: Type): void {
  if (value?.kind !== NodeKind.Call) return;
  if (type.kind === TypeKind.KnownValue) checkTypingDeclaration(cx, definition, type);
  if (type.kind === TypeKind.ClassLiteral && callWithIdentity(type.cls.identity)?.node === value)
    checkFunctionalClass(cx, type.cls);
}

function checkAssign(cx: Inference, node: Assign): void {
  const definition = node.targets.length === 1 ? cx.scope.unit.definitionAt(node.targets[0]) : null;
  if (definition === null) checkTargets(cx, node, false);
  else checkMadeByCall(cx, definition, node.value, checkDefinition(cx, definition));
}

function checkAnnotatedAssign(cx: Inference, node: AnnotatedAssign): void {
  const definition = cx.scope.unit.definitionAt(node.target);
  if (definition?.kind !== DefinitionKind.Annotated) {
    if (node.value !== null) inferExpression(cx, node.value);
    return;
  }
  const declared = checkAnnotation(cx, definition).type;
  if (definition.target.kind === NodeKind.Name) {
    if (declared !== null && node.value === null) checkDeclaration(cx, definition, declared);
  } else if (
    !declaresInstanceAttribute(cx.scope, definition.target) &&
    !isAttributeOfOuterReceiver(cx.scope, definition.target)
  ) {
    cx.report(
      "invalid-type-form",
      node.annotation,
      "An annotation can declare only a name, or an attribute of `self` in a method",
    );
  }
  checkMadeByCall(cx, definition, node.value, checkDefinition(cx, definition));
}

function checkIf(cx: Inference, { clauses }: If): void {
  for (const clause of clauses) {
    const isDefensive = () => [clause, clauses[clauses.length - 1]].some(({ body }) => endsDefensively(cx.scope, body));
    if (clause.test !== null) inferTest(cx, clause.test, isDefensive);
    checkBlock(cx, clause.body);
  }
}

function checkMatch(cx: Inference, node: Match): void {
  const subject = inferStandalone(cx, node.subject);
  for (const matchCase of node.cases) {
    checkPattern(cx, matchCase);
    if (matchCase.guard !== null) inferTest(cx, matchCase.guard);
    checkBlock(cx, matchCase.body);
  }
  const unmatched = unmatchedSubject(cx.scope, node);
  if (unmatched === NEVER || subject.kind === TypeKind.Dynamic) return;
  cx.report("non-exhaustive-match", node.subject, () => `No case matches a subject of type ${quoted(unmatched)}`).help(
    "Add the missing cases, or `case _`",
  );
}

function checkTry(cx: Inference, node: Try): void {
  checkBlock(cx, node.body);
  for (const handler of node.handlers) {
    if (handler.name === null || checkNamed(cx, handler.name) === null) inferCaught(cx, handler, node.isStar);
    checkBlock(cx, handler.body);
  }
  checkBlock(cx, node.orElse);
  checkBlock(cx, node.finalBody);
}

function checkDeclaringStatement(cx: Inference, node: FunctionDef | ClassDef | TypeAlias): void {
  const definition = checkNamed(cx, node.name);
  const scope = cx.scope.unit.scopeOf(node);
  if (definition?.kind === DefinitionKind.Function) {
    checkFunctionHeader(cx, definition);
    // An outermost function's body is a unit of its own.
    if (scope?.node.kind === NodeKind.FunctionBody) checkBody(cx.with({ scope }), scope.node);
  } else if (definition?.kind === DefinitionKind.Class) {
    checkClassHeader(cx, definition);
    if (scope !== null) checkBlock(cx.with({ scope }), definition.node.body);
  } else if (definition?.kind === DefinitionKind.TypeAlias) checkAliasStatement(cx, definition);
}

function checkDeleted(cx: Inference, target: Expression): void {
  if (isSequenceTarget(target)) for (const element of target.elements) checkDeleted(cx, element);
  else if (target.kind === NodeKind.Attribute) deleteAttribute(cx, target, inferExpression(cx, target.value));
  else if (target.kind === NodeKind.Subscript) deleteSubscript(cx, target);
  else inferExpression(cx, target);
}

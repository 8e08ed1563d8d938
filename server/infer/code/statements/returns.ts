// What leaves a function: `return`, `yield`, and falling off the end.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { DefinitionKind, type Scope } from "../../../binder/model.js";
import { definitionWithIdentity } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import {
  type Expression,
  type FunctionBody,
  type Node,
  NodeKind,
  type Return,
  type Span,
  type Yield,
  type YieldFrom,
} from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { asPossible } from "../../../types/algebra/provenance.js";
import { filterUnion } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, resolveAlias, unknownInstance } from "../../../types/hierarchy.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, KnownClass, knownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { explainNotAssignable, isAssignable } from "../../../types/relations/relate.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { declaredReturnType } from "../../declared/functions/signature.js";
import { isInTypeCheckingBlock } from "../../declared/type-checking-blocks.js";
import { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import type { Location } from "../../machinery/findings.js";
import { callDunder } from "../../values/calls/call.js";
import { adviceOnMismatch } from "../../values/expected/advice.js";
import { type GeneratorTypes, generatorTypesOf } from "../../values/protocols/awaiting.js";
import { checkIteration, elementType } from "../../values/protocols/iteration.js";
import { inferExpression } from "../expressions/expression.js";
import { isEndReachable, isSpanReachable, isStatementReachable } from "../flow/reachability.js";
import { gainsAttributes } from "../names/reshaped.js";
import { isUnsound } from "./assignments.js";
import { scopeSummary, statementsOf } from "./scope-summary.js";

function functionBodyOf(scope: Scope): FunctionBody | null {
  return scope.node.kind === NodeKind.FunctionBody ? scope.node : null;
}

/** What the annotation of the enclosing generator function says; null outside one, or without one. */
function declaredGenerator(scope: Scope): GeneratorTypes | null {
  const declared = functionBodyOf(scope) && declaredReturnType(scope.identity);
  return declared && generatorTypesOf(declared);
}

/** What a `return` statement in this scope has to give; null if nothing says. */
export function expectedReturnType(scope: Scope): Type | null {
  const body = functionBodyOf(scope);
  const declared = body && declaredReturnType(scope.identity);
  if (body === null || declared === null) return null;
  if (!body.hasYield) return resolveAlias(declared).kind === TypeKind.Guard ? knownInstance(KnownClass.Bool) : declared;
  const generator = generatorTypesOf(declared);
  return generator && (generator.returns ?? noneType());
}

function locateReturnAnnotation(fn: Identity): Location | null {
  const definition = definitionWithIdentity(fn);
  return definition?.kind === DefinitionKind.Function
    ? { file: fn.file, span: definition.node.returns ?? definition.node.name }
    : null;
}

/** The return annotation, which lies outside an outermost body's unit and so is looked up when shown. */
function annotationSpan(scope: Scope): Span {
  const current = () => locateReturnAnnotation(scope.identity)?.span ?? scope.node;
  return {
    get start() {
      return current().start;
    },
    get end() {
      return current().end;
    },
  };
}

export function checkReturn(cx: Inference, node: Return): void {
  const expected = expectedReturnType(cx.scope);
  const inferred = node.value === null ? noneType() : inferExpression(cx, node.value, expected);
  if (expected === null || inferred === expected) return;
  const type = filterUnion(inferred, (member) => !isInstanceOf(member, KnownClass.NotImplementedType));
  const fn = cx.scope.identity;
  if (!isAssignable(type, expected)) {
    cx.report(
      "invalid-explicit-return",
      node.value ?? node,
      () => `The function has to return ${quoted(expected, type)}, but this is ${quoted(type, expected)}`,
    )
      .related(() => locateReturnAnnotation(fn), "The declared return type")
      .info(() => explainNotAssignable(type, expected))
      .help(() => adviceOnMismatch(type, expected));
  } else if (isUnsound(type, expected)) {
    cx.report(
      "unsound-return",
      node.value ?? node,
      () => `The returned ${quoted(type, expected)} is not certain to be a ${quoted(expected, type)}`,
    ).related(() => locateReturnAnnotation(fn), "The declared return type");
  }
}

function checkYielded(cx: Inference, node: Span, type: Type, expected: Type): void {
  const fn = cx.scope.identity;
  if (!isAssignable(type, expected)) {
    cx.report(
      "invalid-yield",
      node,
      () => `The generator has to yield ${quoted(expected, type)}, but this is ${quoted(type, expected)}`,
    )
      .related(() => locateReturnAnnotation(fn), "The declared return type")
      .info(() => explainNotAssignable(type, expected))
      .help(() => adviceOnMismatch(type, expected));
  } else if (isUnsound(type, expected)) {
    cx.report(
      "unsound-yield",
      node,
      () => `The yielded ${quoted(type, expected)} is not certain to be a ${quoted(expected, type)}`,
    ).related(() => locateReturnAnnotation(fn), "The declared return type");
  }
}

export function inferYield(cx: Inference, node: Yield): Type {
  const generator = declaredGenerator(cx.scope);
  const type = node.value === null ? noneType() : inferExpression(cx, node.value, generator?.yields ?? null);
  if (generator === null) return UNKNOWN;
  checkYielded(cx, node.value ?? node, type, generator.yields);
  return generator.sent ?? noneType();
}

export function inferYieldFrom(cx: Inference, node: YieldFrom): Type {
  const outer = declaredGenerator(cx.scope);
  const type = inferExpression(cx, node.value, outer && knownInstance(KnownClass.Iterable, [outer.yields]));
  const before = cx.findings.length;
  const element = elementType(checkIteration(cx, node.value, type));
  const iterator = generatorTypesOf(type)?.returns ? type : callDunder(type, "__iter__", NO_TYPES)?.call.returns;
  const inner = iterator === undefined ? null : generatorTypesOf(iterator);
  if (outer !== null) {
    if (element !== UNKNOWN || cx.findings.length === before) checkYielded(cx, node.value, element, outer.yields);
    const [given, accepted] = [outer.sent, inner?.sent ?? null];
    if (given !== null && accepted !== null && !isAssignable(given, accepted)) {
      cx.report(
        "invalid-yield",
        node.value,
        () => `This generator accepts ${quoted(accepted, given)}, but ${quoted(given, accepted)} may be sent on to it`,
      );
    }
  }
  return inner?.returns ?? UNKNOWN;
}

/** Nothing but docstrings, `...` and `pass`. */
export function isStubBody(body: FunctionBody): boolean {
  return body.statements.every(
    (statement) =>
      statement.kind === NodeKind.Pass ||
      (statement.kind === NodeKind.ExpressionStatement &&
        (statement.value.kind === NodeKind.Ellipsis || statement.value.kind === NodeKind.Str)),
  );
}

/** Whether the function only declares a signature, so that its body is never run. */
const mayOmitBody = new Query("mayOmitBody", (fn: Identity) => {
  if (fn.file.isStub || (functionFlags(fn) & (FunctionFlags.Abstract | FunctionFlags.Overload)) !== 0) return true;
  if (fn.parent?.kind === IdentityKind.Class && hasClassFlag(classWithIdentity(fn.parent), ClassFlags.Protocol))
    return true;
  const definition = definitionWithIdentity(fn);
  return definition !== null && isInTypeCheckingBlock(definition);
});

function checkGeneratorAnnotation(cx: Inference, declared: Type): boolean {
  const isAsync = (functionFlags(cx.scope.identity) & FunctionFlags.Async) !== 0;
  const made = unknownInstance(knownClass(isAsync ? KnownClass.AsyncGeneratorType : KnownClass.GeneratorType));
  if (isAssignable(made, declared)) return true;
  cx.report(
    "invalid-generator-return-type",
    annotationSpan(cx.scope),
    () =>
      `The function contains \`yield\`, so it returns ${isAsync ? "an async" : "a"} generator and not ${quoted(declared)}`,
  ).help(isAsync ? "Use `AsyncIterator[...]` or `AsyncGenerator[...]`" : "Use `Iterator[...]` or `Generator[...]`");
  return false;
}

/** Checks the annotation against the kind of function, and against the `None` that falling off the end returns. */
export function checkFunctionEnd(cx: Inference, body: FunctionBody): void {
  const { scope } = cx;
  const declared = declaredReturnType(scope.identity);
  if (declared === null || (body.hasYield && !checkGeneratorAnnotation(cx, declared))) return;
  const expected = expectedReturnType(scope);
  if (expected === null || isAssignable(noneType(), expected)) return;
  if (isStubBody(body)) {
    if (mayOmitBody.get(scope.identity)) return;
    cx.report(
      "invalid-implicit-return-in-function-with-stub-body",
      annotationSpan(scope),
      () => `The function's body is empty, so it returns \`None\` and not ${quoted(expected)}`,
    ).info(
      "A body may be left out only in stubs, protocols, overloads, abstract methods and `if TYPE_CHECKING` blocks",
    );
  } else if (isEndReachable(scope)) {
    const isAlways = scopeSummary(scope).returns.length === 0;
    const finding = cx.report(
      "invalid-implicit-return",
      annotationSpan(scope),
      () => `The function ${isAlways ? "ends" : "can end"} without returning ${quoted(expected)}`,
    );
    if (isAlways) finding.help("Add a `return` statement, or change the annotation to `None`");
  }
}

export interface Returned {
  /** Of the reachable `return` statements; `None` for a bare one. */
  readonly returns: readonly Type[];
  readonly yields: readonly Type[];
}

/** What a body gives back, for inferring the return type of a function without an annotation. */
export function returnedTypes(scope: Scope): Returned {
  const silent = Inference.silent(scope);
  const valueType = (node: Expression | null) => (node === null ? noneType() : inferExpression(silent, node));
  const returns = scopeSummary(scope)
    .returns.filter((node) => isStatementReachable(scope, node))
    .map(({ value }) => {
      const type = valueType(value);
      // The `None` of a parameter's default comes back only to callers that leave the argument out.
      if (isLenient(scope.unit.file) && membersOf(type).includes(UNKNOWN)) return asPossible(type);
      return value !== null && type.kind === TypeKind.Instance && gainsAttributes(scope, value) ? UNKNOWN : type;
    });
  const yields: Type[] = [];
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef || node.kind === NodeKind.Lambda) return;
    if (node.kind === NodeKind.Yield && isSpanReachable(scope.unit, node)) yields.push(valueType(node.value));
    if (node.kind === NodeKind.YieldFrom && isSpanReachable(scope.unit, node))
      yields.push(elementType(checkIteration(silent, node, valueType(node.value))));
    forEachChild(node, visit);
  };
  if (functionBodyOf(scope)?.hasYield) statementsOf(scope).forEach(visit);
  return { returns, yields };
}

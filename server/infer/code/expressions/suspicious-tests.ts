// Conditions that are valid, but whose type suggests a mistake.

import type { Place } from "../../../binder/model.js";
import { DefinitionKind, type Scope } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import { Access, DETACHED, type Expression, type Node, NodeKind, type Statement } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { expandedMembers } from "../../../types/algebra/union.js";
import { NEVER, Truthiness, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { isInstanceOf, isNone, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isSubtype } from "../../../types/relations/relate.js";
import { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { standaloneType } from "../../machinery/standalone.js";
import { lookupMember } from "../../values/members/lookup.js";
import { isCoroutine } from "../../values/protocols/awaiting.js";
import { truthinessOf } from "../../values/protocols/truthiness.js";
import { isDefinitionReachable } from "../flow/reachability.js";
import { isStaleTest } from "../flow/stale.js";
import { definitionsReaching } from "../names/load.js";
import { positiveParts } from "../narrowing/patterns/matcher.js";
import { definitionType } from "../statements/definitions.js";

/** Names whose value depends on where the program runs, or on who reads it. */
const ENVIRONMENT_NAMES = new Set(["version_info", "platform", "TYPE_CHECKING", "__debug__"]);

const LAZY_ITERABLES = new Set([
  KnownClass.Iterable,
  KnownClass.Iterator,
  KnownClass.Generator,
  KnownClass.AsyncIterable,
  KnownClass.AsyncIterator,
  KnownClass.AsyncGenerator,
]);

function containsNode(node: Node, test: (node: Node) => boolean): boolean {
  let isFound = test(node);
  forEachChild(node, (child) => {
    isFound ||= containsNode(child, test);
  });
  return isFound;
}

const hasDeadDefinition = new Query(
  "hasDeadDefinition",
  ({ definitions }: Place) => !definitions.every(isDefinitionReachable),
  {
    initial: () => false,
  },
);

/** Whether the test reads the environment, directly or through the names that it mentions. */
export function dependsOnEnvironment(cx: Inference, test: Expression, hops = 2): boolean {
  return containsNode(test, (node) => {
    if (node.kind === NodeKind.Attribute) {
      return (
        ENVIRONMENT_NAMES.has(node.attribute.name) ||
        (node.attribute.name === "name" && node.value.kind === NodeKind.Name && node.value.name === "os")
      );
    }
    if (node.kind !== NodeKind.Name) return false;
    if (ENVIRONMENT_NAMES.has(node.name)) return true;
    if (hops === 0 || node.access !== Access.Load) return false;
    return definitionsReaching(cx, node).some((definition) => {
      // An imported constant, or one of several alternatives, may well be another one elsewhere.
      if (definition.kind === DefinitionKind.ImportFrom || definition.kind === DefinitionKind.Import)
        return definitionType(definition).kind !== TypeKind.Function;
      if (definition.kind === DefinitionKind.Parameter) return false;
      if (definition.place !== null && hasDeadDefinition.get(definition.place)) return true;
      const value =
        definition.kind === DefinitionKind.Assignment || definition.kind === DefinitionKind.Annotated
          ? definition.node.value
          : null;
      return value !== null && dependsOnEnvironment(Inference.silent(definition.scope), value, hops - 1);
    });
  });
}

function checkFixedTruth(
  cx: Inference,
  node: Expression,
  type: Type,
  isTrue: boolean,
  isDefensive: () => boolean,
): void {
  if (node.kind === NodeKind.Bool || node.kind === NodeKind.Int || cx.file.isStub) return;
  const isNumber = isSubtype(type, knownInstance(KnownClass.Int));
  if ((isNumber && isDefensive()) || dependsOnEnvironment(cx, node)) return;
  const isStrict = isNumber || containsNode(node, (part) => part.kind === NodeKind.Named);
  const finding = cx.report(
    isStrict ? "redundant-condition-strict" : "redundant-condition",
    node,
    () => `This condition is always ${isTrue ? "true" : "false"}: its type is ${quoted(type)}`,
  );
  if (type.kind === TypeKind.Function || type.kind === TypeKind.BoundMethod)
    finding.help("To test its result, call it");
  else if (isCoroutine(type)) finding.help("To test its result, await it");
  else if (type.kind === TypeKind.Instance && type.tuple?.prefix.length === 1)
    finding.help("A tuple of any length is written `tuple[T, ...]`");
}

function checkOpenTruth(cx: Inference, node: Expression, type: Type): void {
  const members = expandedMembers(type);
  const every = (test: (part: Type) => boolean) =>
    members.every((member) => positiveParts(member).every(test) && positiveParts(member).length > 0);
  if (every((part) => part.kind === TypeKind.Callable)) {
    cx.report(
      "truthiness-test-of-callable",
      node,
      () => `A callable of type ${quoted(type)} is tested, and not its result`,
    ).help("Call it");
  } else if (every((part) => part.kind === TypeKind.Instance && LAZY_ITERABLES.has(part.cls.known))) {
    cx.report(
      "truthiness-test-of-iterable",
      node,
      () => `A value of type ${quoted(type)} may be true even if it is empty`,
    ).help("Declare it as a `Collection`, or collect it first");
  } else if (members.length > 1 && members.some(isNone) && members.some(mayBeFalsyValue)) {
    cx.report(
      "truthiness-test-of-none-union",
      node,
      () => `This test of a ${quoted(type)} treats other false values like \`None\``,
    ).help("Compare with `is None`");
  }
}

function mayBeFalsyValue(type: Type): boolean {
  if (isNone(type) || type.kind === TypeKind.Dynamic || truthinessOf(type) === Truthiness.AlwaysTrue) return false;
  return ["__bool__", "__len__"].some((name) => lookupMember(type, name, LookupPolicy.NoInstance) !== null);
}

/** Looks at each operand of a condition. A defensive one guards against what the types rule out. */
export function checkSuspiciousTest(cx: Inference, node: Expression, isDefensive: () => boolean): void {
  if (cx.lambdaArguments !== null || node.id === DETACHED) return;
  if (node.kind === NodeKind.Unary && node.operator === "not") {
    checkSuspiciousTest(cx, node.operand, isDefensive);
    return;
  }
  if (node.kind === NodeKind.BoolOperation) {
    for (const operand of node.operands) checkSuspiciousTest(cx, operand, isDefensive);
    return;
  }
  const type = resolveAlias(standaloneType(cx.scope, node));
  if (type.kind === TypeKind.Dynamic || type === NEVER || isInstanceOf(type, KnownClass.Bool)) return;
  const truthiness = truthinessOf(type);
  if (truthiness === Truthiness.Ambiguous) checkOpenTruth(cx, node, type);
  else if (!isStaleTest(cx.scope, node))
    checkFixedTruth(cx, node, type, truthiness === Truthiness.AlwaysTrue, isDefensive);
}

/** Whether a block ends by failing, as one does that guards against what the types rule out. */
export function endsDefensively(scope: Scope, block: readonly Statement[]): boolean {
  const last = block.at(-1);
  switch (last?.kind) {
    case NodeKind.Raise:
    case NodeKind.Assert:
      return true;
    case NodeKind.Return:
      return last.value?.kind === NodeKind.Name && last.value.name === "NotImplemented";
    case NodeKind.ExpressionStatement:
      return (
        (last.value.kind === NodeKind.Call || last.value.kind === NodeKind.Await) &&
        standaloneType(scope, last.value) === NEVER
      );
    default:
      return false;
  }
}

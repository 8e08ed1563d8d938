// The functions that speak to the checker, and whose arguments are not inferred as those of a call are.

import type { Identity } from "../../../../binder/identity.js";
import { DefinitionKind } from "../../../../binder/model.js";
import { Attachment } from "../../../../db/query.js";
import { Origin } from "../../../../project/model.js";
import { type Call, type Expression, NodeKind, type Span } from "../../../../syntax/ast.js";
import { ANY, NEVER, TypeKind } from "../../../../types/base.js";
import { displayType, quoted, showType } from "../../../../types/display/display.js";
import { resolveAlias, subclassOf } from "../../../../types/hierarchy.js";
import { boolLiteral } from "../../../../types/kinds/literals.js";
import { KnownClass, knownInstance, libraryName } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isSingleton, mayHoldUnknown } from "../../../../types/properties.js";
import { isAssignable, isDisjoint, isEquivalent, isSubtype } from "../../../../types/relations/relate.js";
import { promote } from "../../../../types/transform/promote.js";
import { declaredBy } from "../../../declared/annotations/declarations.js";
import { inferTypeExpression } from "../../../declared/annotations/type-expression.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { inferPart } from "../../expected/attempts.js";

/** The arguments by position or name, if they are exactly these. */
function exactArguments(node: Call, names: readonly string[]): readonly Expression[] | null {
  if (node.args.length + node.keywords.length !== names.length) return null;
  const args = names.map(
    (name, index) => node.args[index] ?? node.keywords.find((each) => each.name?.name === name)?.value,
  );
  return args.every((each) => each !== undefined && each.kind !== NodeKind.Starred) ? args : null;
}

export function reveal(cx: Inference, span: Span, text: () => string): void {
  cx.report("revealed-type", span, "Revealed type").labelled(() => `\`${text()}\``);
}

function inferRevealType(cx: Inference, node: Call, expected: Type | null): Type | null {
  if (node.args.length !== 1 || exactArguments(node, ["obj"]) === null) return null;
  const type = inferPart(cx, node.args[0], expected);
  reveal(cx, node.args[0], () => showType(resolveAlias(type), { isComplete: true }));
  return type;
}

/** Whether every checker gives the value this type: it is what the name is declared as, and nothing narrows it. */
function isEvident({ scope }: Inference, node: Expression, type: Type): boolean {
  const [first] = (node.kind === NodeKind.Name && scope.symbols.get(node.name)?.definitions) || [];
  if (first?.kind === DefinitionKind.Parameter) return ask.definitionType(first) === type;
  return first?.kind === DefinitionKind.Annotated && declaredBy(first).type === type;
}

function inferCast(cx: Inference, node: Call): Type | null {
  const args = exactArguments(node, ["typ", "val"]);
  if (args === null) return null;
  // A variable that nothing binds does no harm here: it stands for whatever the value has in its place.
  const reading = cx.trial();
  const target = inferTypeExpression(reading, args[0]);
  cx.adopt(reading.findings.filter(({ rule }) => rule !== "unbound-type-variable"));
  const value = inferPart(cx, args[1], null);
  if (mayHoldUnknown(target) || mayHoldUnknown(value)) return target;
  if (isEquivalent(value, target)) {
    if (!cx.file.settings().usedWithOtherChecker || isEvident(cx, args[1], target))
      cx.report("redundant-cast", node, () => `The value already has type ${quoted(target)}`).help("Remove the `cast`");
  } else if (value !== NEVER && target !== NEVER && isDisjoint(value, target))
    cx.report(
      "disjoint-cast",
      node,
      () => `No value of type ${quoted(value, target)} is also a ${quoted(target, value)}`,
    );
  return target;
}

function isSpellable(type: Type): boolean {
  if (type.kind === TypeKind.Intersection)
    return (
      type.negative.length > 0 &&
      type.negative.every((part) => part.kind === TypeKind.Literal && part.enumClass !== null)
    );
  return type.kind === TypeKind.Union
    ? type.members.every(isSpellable)
    : type.kind === TypeKind.TypeVar || displayType(type).isWritable;
}

/** A property is an instance of its class, and a bare `type` means `type[Any]`. */
function spelledOut(type: Type): Type {
  if (type.kind === TypeKind.Property) return type.nominal;
  return type === knownInstance(KnownClass.Type) ? subclassOf(ANY) : type;
}

function inferAssertType(cx: Inference, node: Call): Type | null {
  const args = node.keywords.length === 0 ? exactArguments(node, ["val", "typ"]) : null;
  if (args === null) return null;
  const actual = inferPart(cx, args[0], null);
  const asserted = inferTypeExpression(cx, args[1]);
  if (isEquivalent(spelledOut(actual), spelledOut(asserted))) return actual;
  // Whether a type variable is solved as a literal or as its class is each checker's own choice.
  const isForOtherChecker = cx.file.settings().usedWithOtherChecker;
  if (isForOtherChecker && args[0].kind === NodeKind.Call && isEquivalent(promote(actual), asserted)) return actual;
  const isNarrower = !isSpellable(actual) && isSubtype(actual, asserted);
  cx.report(
    isNarrower ? "assert-type-unspellable-subtype" : "type-assertion-failure",
    node,
    () => `The value has type ${quoted(actual, asserted)}, not ${quoted(asserted, actual)}`,
  );
  return actual;
}

function inferAssertNever(cx: Inference, node: Call): Type | null {
  if (node.args.length !== 1 || exactArguments(node, ["arg"]) === null) return null;
  const type = ask.inferExpression(cx, node.args[0]);
  if (!isEquivalent(type, NEVER))
    cx.report("type-assertion-failure", node, () => `A value of type ${quoted(type)} can get here, where none should`);
  return NEVER;
}

function inferRelation(cx: Inference, node: Call, relation: (a: Type, b: Type) => boolean): Type | null {
  const args = node.keywords.length === 0 ? exactArguments(node, ["", ""]) : null;
  return args && boolLiteral(relation(inferTypeExpression(cx, args[0]), inferTypeExpression(cx, args[1])));
}

/** The module and name of a function of the standard library, with `typing_extensions` counted as `typing`. */
const knownNames = new Attachment(
  (identity: Identity) => libraryName(identity)?.replace(/^typing_extensions\./, "typing.") ?? null,
);

export function knownFunctionName(callee: Type): string | null {
  if (callee.kind === TypeKind.Function)
    return callee.identity.file.origin === Origin.StandardLibrary ? knownNames.get(callee.identity) : null;
  if (callee.kind !== TypeKind.Union) return null;
  const [first, ...rest] = callee.members.map(knownFunctionName);
  return rest.every((name) => name === first) ? first : null;
}

/** Null for any other function, and for arguments that the ordinary call has to reject. */
export function inferDirective(cx: Inference, node: Call, callee: Type, expected: Type | null): Type | null {
  switch (knownFunctionName(callee)) {
    case null:
      return null;
    case "typing.reveal_type":
      return inferRevealType(cx, node, expected);
    case "typing.cast":
      return inferCast(cx, node);
    case "typing.assert_type":
      return inferAssertType(cx, node);
    case "typing.assert_never":
      return inferAssertNever(cx, node);
    case "ty_extensions._internal.is_subtype_of":
      return inferRelation(cx, node, isSubtype);
    case "ty_extensions._internal.is_assignable_to":
      return inferRelation(cx, node, isAssignable);
    case "ty_extensions._internal.is_equivalent_to":
      return inferRelation(cx, node, isEquivalent);
    case "ty_extensions._internal.is_disjoint_from":
      return inferRelation(cx, node, isDisjoint);
    case "ty_extensions._internal.is_singleton":
      return node.args.length === 1 ? boolLiteral(isSingleton(inferTypeExpression(cx, node.args[0]))) : null;
    default:
      return null;
  }
}

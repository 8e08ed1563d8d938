// Classes that a call makes: which factory made one, where, and what all factories ask of their arguments.

import { type CallSite, callWithIdentity, identityOfCall } from "../../../binder/call-sites.js";
import { IdentityKind } from "../../../binder/identity.js";
import { DefinitionKind, type Scope } from "../../../binder/model.js";
import { Query } from "../../../db/query.js";
import { type Call, type ClassDef, type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { tupleShapeOf } from "../../../types/hierarchy.js";
import { classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { strValueOf } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { Inference } from "../../machinery/context.js";
import type { RuleName } from "../../machinery/findings.js";
import { ask } from "../../machinery/questions.js";
import { type Argument, argumentsOf } from "../calls/arguments.js";
import { callWithArguments } from "../calls/call.js";
import { type CallResult, CallStatus } from "../calls/outcome.js";
import { decoratorOptions } from "./dataclasses/options.js";

export enum Factory {
  None,
  /** `typing.NamedTuple` */
  TypedNamedTuple,
  /** `collections.namedtuple` */
  NamedTuple,
  TypedDict,
  Enum,
  /** `dataclass(C)`, or the like with a transformer. */
  Dataclass,
}

const ENUM_FACTORIES: ReadonlySet<KnownClass> = new Set([
  KnownClass.Enum,
  KnownClass.IntEnum,
  KnownClass.StrEnum,
  KnownClass.Flag,
  KnownClass.IntFlag,
]);

export function factoryOf(callee: Type): Factory {
  switch (callee.kind) {
    case TypeKind.SpecialForm:
      if (callee.form === SpecialForm.TypedDict) return Factory.TypedDict;
      return callee.form === SpecialForm.NamedTuple ? Factory.TypedNamedTuple : Factory.None;
    case TypeKind.ClassLiteral:
      return ENUM_FACTORIES.has(callee.cls.known) ? Factory.Enum : Factory.None;
    case TypeKind.Function:
      if (libraryName(callee.identity) === "collections.namedtuple") return Factory.NamedTuple;
      return decoratorOptions(callee) === null ? Factory.None : Factory.Dataclass;
    case TypeKind.KnownValue:
      return decoratorOptions(callee) === null ? Factory.None : Factory.Dataclass;
    default:
      return Factory.None;
  }
}

/** A call's identity has the name that its text suggests; a class of another name is a child of it. */
export function classMadeAt(scope: Scope, node: Call, name: string): PyClass {
  const call = identityOfCall(scope, node);
  return classWithIdentity(call.name === name ? call : call.child(IdentityKind.Call, name, 0));
}

export function siteOf({ identity }: PyClass): CallSite | null {
  if (identity.kind !== IdentityKind.Call) return null;
  return callWithIdentity(identity.parent?.kind === IdentityKind.Call ? identity.parent : identity);
}

export function calleeAt({ scope, node }: Pick<CallSite, "scope" | "node">): Type {
  return ask.inferExpression(Inference.silent(scope), node.callee);
}

const factories = new Query(
  "factoryOfClass",
  (cls: PyClass) => {
    const site = siteOf(cls);
    return site === null ? Factory.None : factoryOf(calleeAt(site));
  },
  { initial: () => Factory.None },
);

export function factoryOfClass(cls: PyClass): Factory {
  return cls.identity.kind === IdentityKind.Call ? factories.get(cls) : Factory.None;
}

/**
 * Whether the call's arguments wait for the check of the assignment or the class statement that it is part of.
 * They may name what that statement defines.
 */
export function isCheckedLater(cls: PyClass): boolean {
  const site = callWithIdentity(cls.identity);
  if (site === null) return false;
  const { scope, node } = site;
  if (site.definition !== null) return true;
  if (scope.node.kind === NodeKind.ClassDef && scope.node.bases.includes(node)) return true;
  return scope.definitions.some((each) => each.kind === DefinitionKind.Class && each.node.bases.includes(node));
}

export interface FactoryParameters {
  readonly label: string;
  /** The class's name, then its fields. */
  readonly required: readonly [string, string];
  readonly takesRequiredByKeyword: boolean;
  readonly optional: readonly string[];
}

export function hasUnpackedArguments(node: Call): boolean {
  return node.args.some((each) => each.kind === NodeKind.Starred) || node.keywords.some((each) => each.name === null);
}

export function keywordValue(node: Call | ClassDef, name: string): Expression | null {
  return node.keywords.find((each) => each.name?.name === name)?.value ?? null;
}

export function requiredArgument(node: Call, parameters: FactoryParameters, index: 0 | 1): Expression | null {
  return (
    node.args.at(index) ?? (parameters.takesRequiredByKeyword ? keywordValue(node, parameters.required[index]) : null)
  );
}

export function inferAllArguments(cx: Inference, node: Call): void {
  for (const each of node.args) ask.inferExpression(cx, each);
  for (const each of node.keywords) ask.inferExpression(cx, each.value);
}

export function reportUnknownKeywords(cx: Inference, node: Call, parameters: FactoryParameters): void {
  const { label, required, optional, takesRequiredByKeyword } = parameters;
  for (const keyword of node.keywords) {
    const name = keyword.name?.name;
    if (name === undefined || optional.includes(name)) continue;
    const index = takesRequiredByKeyword ? required.indexOf(name) : -1;
    if (index >= node.args.length) continue;
    if (index < 0) cx.report("unknown-argument", keyword, `\`${label}()\` has no parameter \`${name}\``);
    else cx.report("parameter-already-assigned", keyword, `\`${label}()\` is given \`${name}\` twice`);
  }
}

export function reportMissingArguments(cx: Inference, node: Call, parameters: FactoryParameters): void {
  const missing = parameters.required.filter((_, index) => requiredArgument(node, parameters, index ? 1 : 0) === null);
  const names = missing.map((name) => `\`${name}\``).join(" and ");
  if (missing.length > 0) cx.report("missing-argument", node, `\`${parameters.label}()\` needs a value for ${names}`);
}

export function reportUnpackedArguments(cx: Inference, node: Call, { label }: FactoryParameters): void {
  const first =
    node.args.find((each) => each.kind === NodeKind.Starred) ?? node.keywords.find((each) => each.name === null);
  cx.report("invalid-argument-type", first ?? node, `The arguments of \`${label}()\` cannot be unpacked`);
}

/** Infers and reports the arguments that no parameter takes. */
export function checkStrayArguments(cx: Inference, node: Call, parameters: FactoryParameters): void {
  const { label, required, optional } = parameters;
  const surplus = node.args.slice(required.length);
  for (const each of surplus) ask.inferExpression(cx, each);
  if (surplus.length > 0) {
    const message = `\`${label}()\` takes ${required.length} positional arguments, and gets ${node.args.length}`;
    cx.report("too-many-positional-arguments", surplus[0], message);
  }
  reportUnknownKeywords(cx, node, parameters);
  const taken = [requiredArgument(node, parameters, 0), requiredArgument(node, parameters, 1)];
  for (const { name, value } of node.keywords)
    if (!optional.includes(name?.name ?? "") && !taken.includes(value)) ask.inferExpression(cx, value);
}

/** Infers an argument, and reports one that its parameter does not take. */
export function checkFactoryArgument(cx: Inference, node: Expression, parameter: string, wanted: Type): Type | null {
  const type = ask.inferExpression(cx, node);
  if (isAssignable(type, wanted)) return type;
  cx.report(
    "invalid-argument-type",
    node,
    () => `The parameter \`${parameter}\` takes ${quoted(wanted, type)}, not ${quoted(type, wanted)}`,
  );
  return null;
}

/** Checks the name that the class is given, also against the variable that it is assigned to. */
export function checkClassName(cx: Inference, node: Call, parameters: FactoryParameters, rule: RuleName): void {
  const argument = requiredArgument(node, parameters, 0);
  const type = argument && checkFactoryArgument(cx, argument, parameters.required[0], knownInstance(KnownClass.Str));
  const variable = callWithIdentity(identityOfCall(cx.scope, node))?.definition?.place?.name;
  if (argument === null || type === null || variable === undefined) return;
  const name = strValueOf(type);
  // Only a TypedDict has to be named after its variable, so only there is an unknown name a finding.
  if (name === variable || (name === null && rule !== "mismatched-typeddict-name")) return;
  cx.report(rule, argument, () =>
    name === null
      ? `The class is assigned to \`${variable}\`, and a value of type ${quoted(type)} may be another name`
      : `The class is assigned to \`${variable}\`, but named "${name}"`,
  );
}

/** The name that a well-formed call gives to its class, if that is known. */
export function givenName(cx: Inference, node: Call, parameters: FactoryParameters): string | null {
  const argument = requiredArgument(node, parameters, 0);
  return argument === null ? null : strValueOf(ask.inferExpression(cx.trial(), argument));
}

export function isString(type: Type): boolean {
  return isAssignable(type, knownInstance(KnownClass.Str));
}

export const UNKNOWN_CLASS_NAME = "<unknown>";

export function isWellFormed(node: Call, parameters: FactoryParameters): boolean {
  return (
    !hasUnpackedArguments(node) &&
    requiredArgument(node, parameters, 0) !== null &&
    requiredArgument(node, parameters, 1) !== null
  );
}

/** The elements of a list or tuple display that unpacks nothing. */
export function displayElements(node: Expression): readonly Expression[] | null {
  if (node.kind !== NodeKind.List && node.kind !== NodeKind.Tuple) return null;
  return node.elements.some((each) => each.kind === NodeKind.Starred) ? null : node.elements;
}

/** The types of the elements of a display or of a tuple of fixed length. Reports nothing. */
export function elementTypesOf(cx: Inference, node: Expression, type: Type): readonly Type[] | null {
  const elements = displayElements(node);
  if (elements !== null) return elements.map((each) => ask.inferExpression(cx.trial(), each));
  const shape = tupleShapeOf(type);
  return shape === null || shape.variadic !== null ? null : shape.prefix;
}

/** The names in `"a b"`, `"a, b"`, `["a", "b"]` or `("a", "b")`; null if they are not all known. */
export function namesListedBy(cx: Inference, node: Expression, type: Type): readonly string[] | null {
  const text = strValueOf(type);
  if (text !== null) return text.split(/[\s,]+/).filter((name) => name !== "");
  const values = elementTypesOf(cx, node, type)?.map(strValueOf);
  return values?.every((name) => name !== null) ? values : null;
}

/** An ordinary call, with all its findings. */
export function callAndReport(
  cx: Inference,
  node: Call,
  callee: Type,
  expected: Type | null,
  args: readonly Argument[] = argumentsOf(node),
): CallResult {
  const result = callWithArguments(cx, callee, args, expected);
  if (result.status !== CallStatus.Ok) result.report(cx, node);
  return result;
}

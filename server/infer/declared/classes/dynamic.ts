// Classes that calls make: `type(name, bases, namespace)` and `types.new_class(...)`.

import { callWithIdentity, identityOfCall } from "../../../binder/call-sites.js";
import { IdentityKind } from "../../../binder/identity.js";
import type { Scope } from "../../../binder/model.js";
import { sameEntries, sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { type Call, DETACHED, type Expression, NodeKind } from "../../../syntax/ast.js";
import { ANY, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, resolveAlias } from "../../../types/hierarchy.js";
import {
  ClassFlags,
  classLiteral,
  classWithIdentity,
  homogeneousTuple,
  type PyClass,
  rawSubclassOf,
} from "../../../types/kinds/classes.js";
import { strValueOf } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance, libraryName, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { inferExpression } from "../../code/expressions/expression.js";
import { inferStandalone, standaloneType, typeOfPart } from "../../code/expressions/standalone.js";
import { Inference } from "../../machinery/context.js";
import { argumentsOf } from "../../values/calls/arguments.js";
import { callWithArguments } from "../../values/calls/call.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { BaseCycle, baseCycleOf, classOfObject, formOfBase, hasCyclicBases, mroEntryFor } from "./bases.js";
import { spreadBases, type WrittenBase } from "./header.js";
import { checkInheritance, reportBadBase } from "./inheritance.js";

export interface DynamicNamespace {
  readonly members: ReadonlyMap<string, Type>;
  /** It may hold other names too. */
  readonly isOpen: boolean;
}

interface Blueprint extends DynamicNamespace {
  readonly bases: readonly Type[];
}

function argumentAt(node: Call, index: number, name: string): Expression | null {
  return node.args[index] ?? node.keywords.find((keyword) => keyword.name?.name === name)?.value ?? null;
}

function hasStarredArgument(node: Call): boolean {
  return node.args.some((argument) => argument.kind === NodeKind.Starred);
}

function basesIn(scope: Scope, node: Expression | null): readonly WrittenBase[] {
  if (node === null) return NO_TYPES;
  if (node.kind !== NodeKind.List && node.kind !== NodeKind.Tuple)
    return spreadBases(node, standaloneType(scope, node));
  return node.elements.flatMap((element) =>
    element.kind === NodeKind.Starred
      ? spreadBases(element.value, typeOfPart(scope, node, element.value))
      : { value: typeOfPart(scope, node, element), node: element },
  );
}

function namespaceIn(scope: Scope, node: Expression): DynamicNamespace {
  const members = new Map<string, Type>();
  if (node.kind !== NodeKind.Dict) {
    const shape = typedDictShape(resolveAlias(standaloneType(scope, node)));
    for (const item of shape?.items.values() ?? []) members.set(item.name, item.type);
    return { members, isOpen: shape?.extra?.type !== NEVER };
  }
  for (const { key, value } of node.items)
    if (key?.kind === NodeKind.Str) members.set(key.value, typeOfPart(scope, node, value));
  return { members, isOpen: node.items.some((item) => item.key?.kind !== NodeKind.Str) };
}

function readBlueprint(cls: PyClass): Blueprint | null {
  const { identity } = cls;
  const site = callWithIdentity(identity.parent?.kind === IdentityKind.Call ? identity.parent : identity);
  if (site === null) return null;
  const { scope, node } = site;
  const factory = inferExpression(Inference.aside(scope), node.callee);
  const isType = classOfObject(factory)?.known === KnownClass.Type && node.args.length === 3;
  if (!isType && (factory.kind !== TypeKind.Function || libraryName(factory.identity) !== "types.new_class"))
    return null;
  const bases = basesIn(scope, argumentAt(node, 1, "bases")).map((base) => base.value);
  if (isType) return { bases, ...namespaceIn(scope, node.args[2]) };
  const filler = argumentAt(node, 3, "exec_body");
  return { bases, members: new Map(), isOpen: filler !== null && filler.kind !== NodeKind.None };
}

const blueprints = new Query("dynamicClass", readBlueprint, {
  initial: () => null,
  equals: (a, b) =>
    a === null || b === null
      ? a === b
      : a.isOpen === b.isOpen && sameItems(a.bases, b.bases) && sameEntries(a.members, b.members),
});

/** Null for a class that neither `type` nor `new_class` made. */
export function dynamicNamespace(cls: PyClass): DynamicNamespace | null {
  return cls.identity.kind === IdentityKind.Call ? blueprints.get(cls) : null;
}

export function dynamicBases(cls: PyClass): readonly Type[] {
  return (cls.identity.kind === IdentityKind.Call ? blueprints.get(cls)?.bases : null) ?? NO_TYPES;
}

/** The call's identity has the name that is written. A name that is computed needs one of its own below that. */
function classMadeBy(cx: Inference, node: Call, nameType: Type): PyClass {
  const site = identityOfCall(cx.scope, node);
  const name = strValueOf(nameType) ?? "<unknown>";
  return classWithIdentity(site.name === name ? site : site.child(IdentityKind.Call, name, 0));
}

function checkArgument(cx: Inference, node: Expression, role: string, expected: Type): boolean {
  const type = inferStandalone(cx, node);
  if (isAssignable(type, expected) || (role === "namespace" && typedDictShape(resolveAlias(type)) !== null))
    return true;
  cx.report(
    "invalid-argument-type",
    node,
    () => `The ${role} of a class made by \`type()\` must be ${quoted(expected, type)}, not ${quoted(type, expected)}`,
  );
  return false;
}

function checkDynamicBase(cx: Inference, cls: PyClass, { value, node }: WrittenBase, usesMetaclass: boolean): void {
  const form = formOfBase(value);
  const parent = classOfObject(value);
  const isEnum = parent !== null && hasClassFlag(parent, ClassFlags.Enum) && !hasClassFlag(parent, ClassFlags.Final);
  if (form === SpecialForm.Generic || form === SpecialForm.TypedDict || (isEnum && !usesMetaclass)) {
    cx.report("invalid-base", node, () => `A class made by this call cannot derive from ${quoted(value)}`).help(
      "Write a `class` statement",
    );
  } else if (form === SpecialForm.Protocol) {
    cx.report("unsupported-dynamic-base", node, "A class made by a call is not understood as a protocol");
  } else if (mroEntryFor(value, cls) === null) reportBadBase(cx, { value, node }, "unsupported-dynamic-base");
}

function checkDynamicClass(cx: Inference, node: Call, cls: PyClass, usesMetaclass: boolean): void {
  const bases = basesIn(cx.scope, argumentAt(node, 1, "bases"));
  for (const base of bases) checkDynamicBase(cx, cls, base, usesMetaclass);
  if (hasCyclicBases(cls)) {
    // In a loop, the same call may take the class that it made the last time round.
    if (baseCycleOf(cls) === BaseCycle.Inherited)
      cx.report("cyclic-class-definition", node, `A base of \`${cls.name}\` derives from itself`);
    return;
  }
  checkInheritance(cx, cls, node, bases);
}

/** The forms of `type(...)` that make a class, or may. Null for the rest. */
export function inferTypeCall(cx: Inference, node: Call): Type | null {
  const isUnpacked = hasStarredArgument(node);
  if (node.id === DETACHED || (!isUnpacked && node.args.length === 1 && node.keywords.length === 0)) return null;
  const isComplete = !isUnpacked && node.args.length === 3;
  for (const keyword of node.keywords) inferExpression(cx, keyword.value);
  const mayBeComplete = isUnpacked || node.keywords.some((keyword) => keyword.name === null);
  if (isComplete ? node.keywords.some((keyword) => keyword.name?.name === "metaclass") : !mayBeComplete)
    cx.report("no-matching-overload", node, "`type` takes one object, or a name, bases and a namespace");
  if (!isComplete) {
    for (const argument of node.args)
      inferExpression(cx, argument.kind === NodeKind.Starred ? argument.value : argument);
    return rawSubclassOf(UNKNOWN);
  }
  const [name, bases, namespace] = node.args;
  const str = knownInstance(KnownClass.Str);
  checkArgument(cx, name, "name", str);
  const hasBases = checkArgument(cx, bases, "bases", homogeneousTuple(objectType()));
  checkArgument(cx, namespace, "namespace", knownInstance(KnownClass.Dict, [str, ANY]));
  const cls = classMadeBy(cx, node, standaloneType(cx.scope, name));
  if (hasBases) checkDynamicClass(cx, node, cls, false);
  return classLiteral(cls);
}

export function inferNewClassCall(cx: Inference, node: Call, callee: Type): Type | null {
  const name = argumentAt(node, 0, "name");
  if (name === null || node.id === DETACHED || hasStarredArgument(node)) return null;
  const bases = argumentAt(node, 1, "bases");
  const args = argumentsOf(node).map((argument) =>
    argument.node !== null && (argument.node === name || argument.node === bases)
      ? { ...argument, type: inferStandalone(cx, argument.node) }
      : argument,
  );
  callWithArguments(cx, callee, args).report(cx, node);
  const cls = classMadeBy(cx, node, standaloneType(cx.scope, name));
  checkDynamicClass(cx, node, cls, true);
  return classLiteral(cls);
}

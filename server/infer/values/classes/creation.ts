// Checking the calls that make a class: `type(name, bases, namespace)` and `types.new_class(...)`.

import { identityOfCall } from "../../../binder/call-sites.js";
import { IdentityKind } from "../../../binder/identity.js";
import { type Call, DETACHED, type Expression, NodeKind } from "../../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../../types/base.js";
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
import { KnownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import {
  BaseCycle,
  baseCycleOf,
  classOfObject,
  formOfBase,
  hasCyclicBases,
  mroEntryFor,
} from "../../declared/classes/bases.js";
import { argumentAt, basesIn } from "../../declared/classes/dynamic.js";
import type { WrittenBase } from "../../declared/classes/header.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { inferStandalone, standaloneType } from "../../machinery/standalone.js";
import { argumentsOf } from "../calls/arguments.js";
import { callWithArguments } from "../calls/call.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";
import { checkInheritance, reportBadBase } from "./inheritance.js";

function hasStarredArgument(node: Call): boolean {
  return node.args.some((argument) => argument.kind === NodeKind.Starred);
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
  for (const keyword of node.keywords) ask.inferExpression(cx, keyword.value);
  const mayBeComplete = isUnpacked || node.keywords.some((keyword) => keyword.name === null);
  if (isComplete ? node.keywords.some((keyword) => keyword.name?.name === "metaclass") : !mayBeComplete)
    cx.report("no-matching-overload", node, "`type` takes one object, or a name, bases and a namespace");
  if (!isComplete) {
    for (const argument of node.args)
      ask.inferExpression(cx, argument.kind === NodeKind.Starred ? argument.value : argument);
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

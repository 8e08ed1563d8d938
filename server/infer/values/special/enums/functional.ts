// `Enum("Color", "RED GREEN")` and its other forms.

import type { CallSite } from "../../../../binder/call-sites.js";
import { sameFields, sameItemsBy } from "../../../../db/equality.js";
import { type Call, type Expression, NodeKind } from "../../../../syntax/ast.js";
import { union2 } from "../../../../types/algebra/union.js";
import { ANY, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { derivesFrom, hasClassFlag, subclassOf, unknownInstance } from "../../../../types/hierarchy.js";
import { ClassFlags, classLiteral, instanceOf, type PyClass } from "../../../../types/kinds/classes.js";
import { strValueOf } from "../../../../types/kinds/literals.js";
import { KnownClass, knownInstance, noneType, objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isDisjoint } from "../../../../types/relations/relate.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { NodeRegion } from "../../../machinery/region.js";
import { iterationShape } from "../../protocols/iteration.js";
import {
  calleeAt,
  checkClassName,
  checkFactoryArgument,
  checkStrayArguments,
  classMadeAt,
  displayElements,
  type FactoryParameters,
  givenName,
  hasUnpackedArguments,
  isString,
  isWellFormed,
  keywordValue,
  namesListedBy,
  reportMissingArguments,
  requiredArgument,
  siteOf,
} from "../factories.js";
import { enumConstruction, isEnumClass } from "./construction.js";
import { assignedToMember, type EnumEntry } from "./members.js";

function parametersIn(cx: Inference): FactoryParameters {
  const optional = ["module", "qualname", "type", "start"];
  if (cx.file.program.pythonVersion >= 11) optional.push("boundary");
  return { label: "Enum", required: ["value", "names"], takesRequiredByKeyword: true, optional };
}

export interface EnumCall {
  /** Null if the members are not known. */
  readonly entries: readonly EnumEntry[] | null;
  /** The value of the first member, where only names are listed. */
  readonly start: Type | null;
}

function entryOf(cx: Inference, key: Expression | null, value: Expression): EnumEntry | null {
  const name = key && strValueOf(ask.inferExpression(cx.trial(), key));
  return name === null
    ? null
    : { name, assigned: assignedToMember(ask.inferExpression(cx.trial(), value)), copies: null };
}

/** The entries of a dict display, or of a list or tuple of pairs. */
function valuedEntries(cx: Inference, node: Expression): readonly EnumEntry[] | null {
  const entries =
    node.kind === NodeKind.Dict
      ? node.items.map((item) => entryOf(cx, item.key, item.value))
      : displayElements(node)
          ?.map(displayElements)
          .map((pair) => (pair?.length === 2 ? entryOf(cx, pair[0], pair[1]) : null));
  return entries?.every((entry) => entry !== null) ? entries : null;
}

function problemWithMixin(mixin: Type, factory: Type): string | null {
  const cls = classOfObject(mixin);
  const base = classOfObject(factory);
  if (cls === null || base === null) return null;
  if (hasClassFlag(cls, ClassFlags.TypedDict)) return "it is a TypedDict";
  if (hasClassFlag(cls, ClassFlags.Final) && !isEnumClass(cls)) return "it is final";
  const hasLayout = enumConstruction(base).dataType !== null;
  return hasLayout && isDisjoint(unknownInstance(cls), instanceOf(base))
    ? `its instances cannot also be \`${base.name}\`s`
    : null;
}

/** Reports a display whose elements are certain to be neither all names nor all pairs of a name and a value. */
function checkListing(cx: Inference, node: Expression): void {
  const mayBeName = (each: Expression | null) => each === null || isString(ask.inferExpression(cx.trial(), each));
  const mayBePair = (each: Expression) => {
    const pair = displayElements(each);
    if (pair !== null) return pair.length === 2 && mayBeName(pair[0]);
    const type = ask.inferExpression(cx.trial(), each);
    return type.kind !== TypeKind.Literal && iterationShape(type) !== null;
  };
  const elements = displayElements(node) ?? [];
  const isValid =
    node.kind === NodeKind.Dict
      ? node.items.every((item) => mayBeName(item.key))
      : elements.every(mayBeName) || elements.every(mayBePair);
  if (!isValid)
    cx.report("invalid-argument-type", node, "The members have to be given as names, or as names with values");
}

/** Gives the type of `start`, if there is a valid one. */
function checkOptions(cx: Inference, node: Call): Type | null {
  const optionalStr = union2(knownInstance(KnownClass.Str), noneType());
  const check = (name: string, wanted: Type) => {
    const value = keywordValue(node, name);
    return value && checkFactoryArgument(cx, value, name, wanted);
  };
  check("module", optionalStr);
  check("qualname", optionalStr);
  const mixin = check("type", union2(knownInstance(KnownClass.Type), noneType()));
  const problem = mixin && problemWithMixin(mixin, calleeAt({ scope: cx.scope, node }));
  if (problem)
    cx.report("invalid-base", keywordValue(node, "type") ?? node, `This cannot be mixed into the enum: ${problem}`);
  if (cx.file.program.pythonVersion >= 11) check("boundary", objectType());
  return check("start", knownInstance(KnownClass.Int));
}

function readCall(cx: Inference, node: Call): EnumCall {
  const parameters = parametersIn(cx);
  checkStrayArguments(cx, node, parameters);
  checkClassName(cx, node, parameters, "mismatched-enum-name");
  const start = checkOptions(cx, node);
  const listed = requiredArgument(node, parameters, 1);
  const type = listed && checkFactoryArgument(cx, listed, "names", knownInstance(KnownClass.Iterable, [ANY]));
  if (listed === null || type === null) return { entries: null, start: null };
  const names = namesListedBy(cx, listed, type);
  const entries = names?.map((name) => ({ name, assigned: null, copies: null })) ?? valuedEntries(cx, listed);
  if (entries === null) checkListing(cx, listed);
  const hasRepeats = entries !== null && new Set(entries.map((entry) => entry.name)).size < entries.length;
  return { entries: hasRepeats ? null : entries, start: names === null ? null : start };
}

const calls = new NodeRegion<Call, EnumCall>("enumCall", readCall, {
  initial: () => ({ entries: null, start: null }),
  equals: (a, b) =>
    a.start === b.start &&
    (a.entries === null || b.entries === null
      ? a.entries === b.entries
      : sameItemsBy(a.entries, b.entries, sameFields)),
});

export function entriesOfEnumCall({ scope, node }: CallSite): EnumCall {
  return calls.get(scope, node);
}

export function checkEnumCall(cx: Inference, { scope, node }: CallSite): void {
  calls.check(cx, node, scope);
}

export function hasUnknownMembers(cls: PyClass): boolean {
  const site = siteOf(cls);
  return site !== null && entriesOfEnumCall(site).entries === null;
}

export function functionalEnumBases(cls: PyClass): readonly Type[] {
  const site = siteOf(cls);
  if (site === null) return [UNKNOWN];
  const base = calleeAt(site);
  const mixin = keywordValue(site.node, "type");
  const type = mixin && ask.inferExpression(Inference.silent(site.scope), mixin);
  if (type?.kind !== TypeKind.ClassLiteral || base.kind !== TypeKind.ClassLiteral) return [base];
  return derivesFrom(base.cls, type.cls) || problemWithMixin(type, base) !== null ? [base] : [type, base];
}

export function inferEnumFactory(cx: Inference, node: Call, callee: Type): Type | null {
  if (callee.kind !== TypeKind.ClassLiteral || hasUnpackedArguments(node)) return null;
  const parameters = parametersIn(cx);
  if (node.args.length + node.keywords.length === 0) return instanceOf(callee.cls);
  const name = isWellFormed(node, parameters) ? givenName(cx, node, parameters) : null;
  if (name !== null) return classLiteral(classMadeAt(cx.scope, node, name));
  reportMissingArguments(cx, node, parameters);
  readCall(cx, node);
  return isWellFormed(node, parameters) ? subclassOf(instanceOf(callee.cls)) : instanceOf(callee.cls);
}

// Calls of `dataclass`, of transformers and of `dataclass_transform`.

import { Query } from "../../../../db/query.js";
import { type Call, DETACHED, type Dict, type Expression, NodeKind, type Span } from "../../../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../../../types/base.js";
import { hasClassFlag, tupleShapeOf } from "../../../../types/hierarchy.js";
import type { FunctionType } from "../../../../types/kinds/callables.js";
import {
  ClassFlags,
  type ClassLiteralType,
  classLiteral,
  classObjectOf,
  type GenericAliasType,
  instanceOf,
  type PyClass,
} from "../../../../types/kinds/classes.js";
import { boolValueOf } from "../../../../types/kinds/literals.js";
import { KnownClass, knownInstance, libraryName } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isDisjoint } from "../../../../types/relations/relate.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { classTypeParameters } from "../../../declared/classes/hierarchy.js";
import { Inference } from "../../../machinery/context.js";
import { DataclassFlags } from "../../../machinery/dataclass-model.js";
import { ask } from "../../../machinery/questions.js";
import { CallStatus } from "../../calls/outcome.js";
import { assignedExpression, lineageOf } from "../class-body.js";
import { callAndReport, classMadeAt, Factory, factoryOfClass, hasUnpackedArguments, siteOf } from "../factories.js";
import { type DataclassOptions, decoratorOptions, decoratorWith, markerWith, withKeywords } from "./options.js";

/** The display that `**options` unpacks, if it is one or a name that is assigned one. */
function unpackedDisplay(cx: Inference, node: Expression): { readonly cx: Inference; readonly node: Dict } | null {
  if (node.kind === NodeKind.Dict) return { cx, node };
  const definitions = node.kind === NodeKind.Name ? ask.definitionsReaching(cx, node) : [];
  const value = definitions.length === 1 ? assignedExpression(definitions[0]) : null;
  return value?.kind === NodeKind.Dict ? { cx: Inference.silent(definitions[0].scope), node: value } : null;
}

/** The types of a call's keyword arguments. Reports nothing. */
function keywordTypes(cx: Inference, node: Call): ReadonlyMap<string, Type> {
  const types = new Map<string, Type>();
  for (const { name, value } of node.keywords) {
    if (name !== null) types.set(name.name, ask.inferExpression(cx.trial(), value));
    const display = name === null ? unpackedDisplay(cx, value) : null;
    if (display === null) continue;
    for (const item of display.node.items)
      if (item.key?.kind === NodeKind.Str)
        types.set(item.key.value, ask.inferExpression(display.cx.trial(), item.value));
  }
  return types;
}

export function optionsOfCall(cx: Inference, node: Call, callee: Type): DataclassOptions | null {
  const options = decoratorOptions(callee);
  if (options === null) return null;
  let flags = withKeywords(options.flags, keywordTypes(cx, node));
  const version = cx.file.program.pythonVersion;
  if (flags & DataclassFlags.Standard && version < 10)
    flags &= ~(DataclassFlags.KwOnly | DataclassFlags.Slots | DataclassFlags.MatchArgs);
  if (version < 11) flags &= ~DataclassFlags.WeakrefSlot;
  return { flags, specifiers: options.specifiers };
}

function checkCombination(cx: Inference, node: Call, flags: DataclassFlags): void {
  if (flags & DataclassFlags.Order && !(flags & DataclassFlags.Eq))
    cx.report("invalid-dataclass", node, "A dataclass with `order=True` cannot have `eq=False`");
  if (!(flags & DataclassFlags.WeakrefSlot) || flags & DataclassFlags.Slots) return;
  const slots = keywordTypes(cx, node).get("slots");
  if (slots === undefined ? !hasUnpackedArguments(node) : boolValueOf(slots) === false)
    cx.report("invalid-dataclass", node, "A dataclass with `weakref_slot=True` needs `slots=True`");
}

/** Reports a class of a kind that cannot be a dataclass as well. */
export function checkDataclassTarget(cx: Inference, node: Span, cls: PyClass): boolean {
  let kind: string | null = null;
  if (lineageOf(cls).some((base) => hasClassFlag(base.cls, ClassFlags.NamedTuple))) kind = "a named tuple";
  else if (hasClassFlag(cls, ClassFlags.TypedDict)) kind = "a TypedDict";
  else if (hasClassFlag(cls, ClassFlags.Enum)) kind = "an enum";
  else if (hasClassFlag(cls, ClassFlags.Protocol)) kind = "a protocol";
  if (kind !== null) cx.report("invalid-dataclass", node, `\`${cls.name}\` is ${kind}, so it cannot be a dataclass`);
  return kind === null;
}

const transformedClasses = new Query(
  "transformedClass",
  (cls: PyClass): PyClass | null => {
    const site = siteOf(cls);
    const argument = site?.node.args.at(0);
    return site && argument ? classOfObject(ask.inferExpression(Inference.silent(site.scope), argument)) : null;
  },
  { initial: () => null },
);

/** `dataclass(C)` is modelled as a subclass of `C` that has its name and its fields. This gives that `C`. */
export function transformedClassOf(cls: PyClass): PyClass | null {
  return factoryOfClass(cls) === Factory.Dataclass ? transformedClasses.get(cls) : null;
}

function transform(
  cx: Inference,
  node: Call,
  target: ClassLiteralType | GenericAliasType,
  flags: DataclassFlags,
): Type {
  const original = target.kind === TypeKind.ClassLiteral ? target.cls : target.instance.cls;
  if (flags & DataclassFlags.Standard && !checkDataclassTarget(cx, node, original)) return target;
  if (node.id === DETACHED) return target;
  const made = classMadeAt(cx.scope, node, original.name);
  if (target.kind === TypeKind.ClassLiteral) return classLiteral(made);
  const { args } = target.instance;
  return classTypeParameters(made).length === args.length ? classObjectOf(instanceOf(made, args)) : classLiteral(made);
}

export function inferDataclassCall(cx: Inference, node: Call, callee: Type): Type | null {
  const options = optionsOfCall(cx, node, callee);
  if (options === null) return null;
  const first = node.args.length === 0 ? null : ask.inferExpression(cx.trial(), node.args[0]);
  const { status, returns } = callAndReport(cx, node, callee, null);
  if (status === CallStatus.Ok && callee.kind === TypeKind.Function && options.flags & DataclassFlags.Standard)
    checkCombination(cx, node, options.flags);
  if (first?.kind === TypeKind.ClassLiteral || first?.kind === TypeKind.GenericAlias)
    return transform(cx, node, first, options.flags);
  const mayBeClass = first !== null && !isDisjoint(first, knownInstance(KnownClass.Type));
  return mayBeClass ? returns : decoratorWith(options);
}

/** Before the standard had `dataclass_transform`, libraries declared it themselves under the name with underscores. */
export function isTransformMarker({ identity }: FunctionType): boolean {
  return (
    identity.name === "__dataclass_transform__" ||
    (identity.name === "dataclass_transform" && libraryName(identity) !== null)
  );
}

const MARKER_KEYWORDS: readonly string[] = [
  "eq_default",
  "order_default",
  "kw_only_default",
  "frozen_default",
  "field_specifiers",
];

export function inferTransformMarkerCall(cx: Inference, node: Call, callee: FunctionType): Type {
  const keywords = keywordTypes(cx, node);
  callAndReport(cx, node, callee, null);
  if (libraryName(callee.identity) !== null) {
    for (const { name } of node.keywords) {
      if (name !== null && !MARKER_KEYWORDS.includes(name.name))
        cx.report("unknown-argument", name, `\`dataclass_transform()\` has no parameter \`${name.name}\``);
    }
  }
  const listed = keywords.get("field_specifiers") ?? keywords.get("field_descriptors");
  const specifiers = (listed && tupleShapeOf(listed)?.prefix) ?? NO_TYPES;
  return markerWith({ flags: withKeywords(DataclassFlags.Default, keywords, "_default"), specifiers });
}

// List, set and dict displays, and comprehensions.
//
// This folder infers displays and comprehensions from their elements and the expected type.

import {
  type Call,
  type Comprehension,
  DETACHED,
  type Dict,
  type Expression,
  type List,
  type Node,
  NodeKind,
  type SetDisplay,
} from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { recordItems, recordKeyOf } from "../../../types/algebra/records.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { unknownInstance } from "../../../types/hierarchy.js";
import { instanceOf, type PyClass, withContents } from "../../../types/kinds/classes.js";
import { contentsOf, type RecordKey } from "../../../types/kinds/contents.js";
import { strLiteral, strValueOf } from "../../../types/kinds/literals.js";
import { Provenance } from "../../../types/kinds/sets.js";
import { KnownClass, knownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import type { Inference } from "../../machinery/context.js";
import { takesAnyStore } from "../../machinery/evidence.js";
import { expectedMembers } from "../../values/expected/alternatives.js";
import { firstFitting, inferPart } from "../../values/expected/attempts.js";
import { checkIteration, elementType, mappingItems } from "../../values/protocols/iteration.js";
import { inferTypedDictDisplay } from "../../values/special/typed-dicts/operations.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { inferTest } from "../expressions/conditions.js";
import { checkTargets } from "../statements/targets.js";
import { type ArgumentContext, argumentContexts, Elements, recordItem } from "./arguments.js";

export type CollectionDisplay = List | SetDisplay | Dict;

/** Puts a collection's elements into the accumulators of its type arguments. Gives the items, if it is a record. */
type Fill = (cx: Inference, args: readonly Elements[]) => Items;

type Items = Map<RecordKey, Type> | null;

function collect(cx: Inference, cls: PyClass, contexts: readonly (ArgumentContext | null)[] | null, fill: Fill): Type {
  const isInferred = contexts === null && takesAnyStore(cx.file);
  const provenance = isInferred ? Provenance.Mixed : Provenance.Certain;
  const args = classTypeParameters(cls).map((_variable, index) => new Elements(contexts?.[index] ?? null, provenance));
  const items = fill(cx, args);
  const collection = instanceOf(
    cls,
    args.map((elements) => elements.solve()),
  );
  if (contexts !== null) return collection;
  for (const [key, value] of items ?? []) items?.set(key, recordItem(value, isInferred));
  return withContents(collection, contentsOf(isInferred, items));
}

function inferCollection(cx: Inference, known: KnownClass, expected: Type | null, fill: Fill): Type {
  const cls = knownClass(known);
  if (expected === null || expected.kind === TypeKind.Dynamic) return collect(cx, cls, null, fill);
  const members = expectedMembers(expected);
  if (members.length === 1) return collect(cx, cls, argumentContexts(cls, members[0]), fill);
  const alternatives = members.filter((member) => argumentContexts(cls, member) !== null);
  if (alternatives.length === 1) {
    const isOnlyWay = !members.some((member) => member.kind === TypeKind.Dynamic);
    if (isOnlyWay) return collect(cx, cls, argumentContexts(cls, alternatives[0]), fill);
  }
  return (
    firstFitting(cx, alternatives, (trial, each) => collect(trial, cls, argumentContexts(cls, each), fill)) ??
    collect(cx, cls, null, fill)
  );
}

function addElement(cx: Inference, elements: Elements, node: Expression): void {
  const expected = elements.expected;
  if (node.kind !== NodeKind.Starred) {
    elements.add(inferPart(cx, node, expected), node);
    return;
  }
  const iterable = inferPart(cx, node.value, expected && knownInstance(KnownClass.Iterable, [expected]));
  const element = elementType(checkIteration(cx, node.value, iterable));
  if (element !== NEVER) elements.add(element, null);
}

/** Gives the record's items with this one added; null once a key is no literal. */
function addItem(
  cx: Inference,
  [keys, values]: readonly Elements[],
  key: Expression | null,
  value: Expression,
  items: Items,
): Items {
  if (key !== null) {
    const keyType = inferPart(cx, key, keys.expected);
    const valueType = inferPart(cx, value, values.expected);
    keys.add(keyType, key);
    values.add(valueType, value);
    const literal = recordKeyOf(keyType);
    return items === null || literal === null ? null : items.set(literal, valueType);
  }
  const expected =
    keys.expected && values.expected && knownInstance(KnownClass.Mapping, [keys.expected, values.expected]);
  const mapping = inferPart(cx, value, expected);
  const unpacked = mappingItems(mapping);
  if (unpacked === null)
    cx.report(
      "invalid-argument-type",
      value,
      () => `Only a mapping can follow \`**\`, and ${quoted(mapping)} is not one`,
    );
  keys.add(unpacked?.key ?? UNKNOWN, null);
  values.add(unpacked?.value ?? UNKNOWN, null);
  const record = recordItems(mapping);
  return items === null || record === null ? null : new Map([...items, ...record]);
}

function displayClass(node: CollectionDisplay): KnownClass {
  if (node.kind === NodeKind.Dict) return KnownClass.Dict;
  return node.kind === NodeKind.List ? KnownClass.List : KnownClass.Set;
}

function fillFromDisplay(cx: Inference, args: readonly Elements[], node: CollectionDisplay): Items {
  if (node.kind !== NodeKind.Dict) {
    for (const element of node.elements) addElement(cx, args[0], element);
    return null;
  }
  let items: Items = args[1].expected === null ? new Map() : null;
  for (const { key, value } of node.items) items = addItem(cx, args, key, value, items);
  return items;
}

export function inferDisplay(cx: Inference, node: CollectionDisplay, expected: Type | null): Type {
  const typedDict = node.kind === NodeKind.Dict && expected !== null ? inferAsTypedDict(cx, node, expected) : null;
  return (
    typedDict ?? inferCollection(cx, displayClass(node), expected, (inner, args) => fillFromDisplay(inner, args, node))
  );
}

/** `dict(a=1)` has the keys that `{"a": 1}` has, which its stub cannot say. Null where the stub will do. */
export function inferKeywordDict(cx: Inference, node: Call, callee: Type, expected: Type | null): Type | null {
  if (callee.kind !== TypeKind.ClassLiteral || node.args.length > 0 || node.keywords.some(({ name }) => name === null))
    return null;
  const wantsLiterals = (member: Type) => {
    const key = argumentContexts(callee.cls, member)?.[0]?.type;
    return key !== undefined && expectedMembers(key).every((each) => strValueOf(each) !== null);
  };
  if (expected !== null && (node.keywords.length === 0 || !expectedMembers(expected).some(wantsLiterals))) return null;
  return inferCollection(cx, KnownClass.Dict, expected, (inner, [keys, values]) => {
    const items = new Map<RecordKey, Type>();
    for (const { name, value } of node.keywords) {
      const type = inferPart(inner, value, values.expected);
      keys.add(strLiteral(name?.name ?? ""), null);
      values.add(type, value);
      items.set(name?.name ?? "", type);
    }
    return items;
  });
}

/** Whether the display writes one string where the TypedDict wants another. It spares a trial for most members of a tagged union. */
function hasOtherTag({ items }: Dict, typedDict: Type): boolean {
  const declared = typedDictShape(typedDict)?.items;
  return items.some(({ key, value }) => {
    const item = key?.kind === NodeKind.Str && value.kind === NodeKind.Str ? declared?.get(key.value) : undefined;
    const tag = item === undefined ? null : strValueOf(item.type);
    return tag !== null && value.kind === NodeKind.Str && tag !== value.value;
  });
}

function inferAsTypedDict(cx: Inference, node: Dict, expected: Type): Type | null {
  if (expected.kind === TypeKind.Dynamic) return null;
  const members = expectedMembers(expected);
  const typedDicts = members.filter((member) => typedDictShape(member) !== null);
  if (typedDicts.length === 0) return null;
  const anyDict = unknownInstance(knownClass(KnownClass.Dict));
  const mayBePlain = members.some((member) => !typedDicts.includes(member) && isAssignable(anyDict, member));
  if (typedDicts.length > 1 || mayBePlain) {
    const fitting = typedDicts.flatMap((each) => {
      if (hasOtherTag(node, each)) return [];
      const trial = cx.trial();
      const type = inferTypedDictDisplay(trial, node, each);
      return type === null || trial.findings.length > 0 ? [] : [type];
    });
    // The last attempt left its types on the items, and it may have been one that failed.
    const first = firstFitting(cx, fitting.length > 0 ? fitting : typedDicts, (trial, each) =>
      inferTypedDictDisplay(trial, node, each),
    );
    if (first !== null || typedDicts.length > 1) return fitting.length > 1 ? unionOf(fitting) : first;
    const plain = inferCollection(cx.trial(), KnownClass.Dict, expected, (inner, args) =>
      fillFromDisplay(inner, args, node),
    );
    if (isAssignable(plain, expected)) return null;
  }
  const before = cx.findings.length;
  const typedDict = inferTypedDictDisplay(cx, node, typedDicts[0]);
  if (typedDict !== null) return typedDict;
  // The items have been reported on once already.
  const hasReported = cx.findings.length > before;
  return inferCollection(hasReported ? cx.trial() : cx, KnownClass.Dict, null, (inner, args) =>
    fillFromDisplay(inner, args, node),
  );
}

/** Whether a generator expression is an asynchronous one. */
function awaitsInside(node: Comprehension): boolean {
  const awaits = (part: Node): boolean => {
    if (part.kind === NodeKind.Await || (part.kind === NodeKind.ComprehensionClause && part.isAsync)) return true;
    if (part.kind === NodeKind.Generator) return awaits(part.clauses[0].iterable);
    let isFound = false;
    if (part.kind !== NodeKind.Lambda)
      forEachChild(part, (child) => {
        isFound ||= awaits(child);
      });
    return isFound;
  };
  const [first, ...later] = node.clauses;
  return first.isAsync || awaits(node.element) || first.conditions.some(awaits) || later.some(awaits);
}

function inferGenerator(cx: Inference, node: Comprehension, expected: Type | null): Type {
  const isAsync = awaitsInside(node);
  const known = isAsync ? KnownClass.AsyncGeneratorType : KnownClass.GeneratorType;
  const generatorOf = (element: Type) =>
    knownInstance(known, isAsync ? [element, noneType()] : [element, noneType(), noneType()]);
  const alternatives =
    expected === null
      ? NO_TYPES
      : expectedMembers(expected).filter(
          (member) => member.kind === TypeKind.Instance && isAssignable(generatorOf(UNKNOWN), member),
        );
  const contexts = alternatives.flatMap((member) => argumentContexts(knownClass(known), member)?.[0]?.type ?? []);
  const context = contexts.length === 0 ? null : unionOf(contexts);
  const element = node.element;
  if (element.kind !== NodeKind.Starred) return generatorOf(inferPart(cx, element, context));
  return generatorOf(elementType(checkIteration(cx, element.value, inferPart(cx, element.value, null))));
}

export function inferComprehension(outer: Inference, node: Comprehension, expected: Type | null): Type {
  const scope = node.id === DETACHED ? null : outer.scope.unit.scopeOf(node);
  if (scope === null || node.clauses.length === 0) return UNKNOWN;
  const cx = outer.with({ scope });
  for (const clause of node.clauses) {
    checkTargets(cx, clause, clause.isAsync);
    for (const condition of clause.conditions) inferTest(cx, condition);
  }
  switch (node.kind) {
    case NodeKind.Generator:
      return inferGenerator(cx, node, expected);
    case NodeKind.DictComprehension:
      return inferCollection(cx, KnownClass.Dict, expected, (inner, args) =>
        addItem(inner, args, node.key, node.element, null),
      );
    default: {
      const known = node.kind === NodeKind.ListComprehension ? KnownClass.List : KnownClass.Set;
      return inferCollection(cx, known, expected, (inner, args) => {
        addElement(inner, args[0], node.element);
        return null;
      });
    }
  }
}

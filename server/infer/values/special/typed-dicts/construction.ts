// Checking the keys and values that a TypedDict is built from. Parts are added last first, since later ones win.

import { Query } from "../../../../db/query.js";
import { type Call, type Dict, type Expression, NodeKind, type Span } from "../../../../syntax/ast.js";
import { intersectionOf } from "../../../../types/algebra/intersection.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { resolveAlias, upperBoundOf } from "../../../../types/hierarchy.js";
import { strValueOf } from "../../../../types/kinds/literals.js";
import { membersOf, type UnionType } from "../../../../types/kinds/sets.js";
import { type Item, synthesizedTypedDict, type TypedDictShape } from "../../../../types/kinds/structures.js";
import { objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { type Inference, wasExplainedSince } from "../../../machinery/context.js";
import type { RuleName } from "../../../machinery/findings.js";
import { ask } from "../../../machinery/questions.js";
import { inferPart } from "../../expected/attempts.js";
import { mappingItems } from "../../protocols/iteration.js";
import { isString } from "../factories.js";
import { keyAlternatives } from "./operations.js";
import { pointAtItem, reportUnknownKey, reportWrongValue } from "./reports.js";
import { EMPTY_SHAPE, extraItemOf, isClosed, itemForKey, typedDictShape } from "./shape.js";

const unionShapes = new Query(
  "unpackedUnion",
  ({ members }: UnionType): TypedDictShape | null => {
    const shapes = members.map(unpackedShape);
    return shapes.every((shape) => shape !== null) ? mergeShapes(shapes, true) : null;
  },
  { initial: () => null, settled: (before, after) => (before === null) === (after === null) },
);

/** What unpacking a TypedDict, or a union or an intersection of them, may give. Null for any other type. */
export function unpackedShape(source: Type): TypedDictShape | null {
  const type = resolveAlias(source);
  if (type.kind === TypeKind.TypeVar) return unpackedShape(upperBoundOf(type));
  if (type.kind === TypeKind.Union) return unionShapes.get(type);
  if (type.kind !== TypeKind.Intersection) return typedDictShape(type);
  const shapes = type.positive.flatMap((part) => unpackedShape(part) ?? []);
  return shapes.length === 0 ? null : mergeShapes(shapes, false);
}

function mergeShapes(shapes: readonly TypedDictShape[], isUnion: boolean): TypedDictShape {
  const combine = (parts: readonly Item[]) => (isUnion ? unionOf : intersectionOf)(parts.map((part) => part.type));
  const items = new Map<string, Item>();
  for (const name of new Set(shapes.flatMap((shape) => [...shape.items.keys()]))) {
    const parts = shapes.flatMap((shape) => itemForKey(shape, name) ?? []);
    const required = parts.filter((part) => part.isRequired).length;
    const isRequired = isUnion ? required === shapes.length : required > 0;
    items.set(name, { ...parts[0], name, type: combine(parts), isRequired });
  }
  const extras = shapes.flatMap((shape) => shape.extra ?? []);
  const isOpen = extras.length === 0 || (isUnion && extras.length < shapes.length);
  return { items, extra: isOpen ? null : { ...extras[0], type: combine(extras) } };
}

export class Construction {
  private readonly shape: TypedDictShape;
  /** The keys that are certain to be there. What earlier parts give for them is overwritten. */
  private readonly provided = new Set<string>();
  /** Whether a part of unknown content may supply any key. */
  private isOpaque = false;
  private isValid = true;

  constructor(
    private readonly cx: Inference,
    private readonly typedDict: Type,
  ) {
    this.shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  }

  addDisplay(node: Dict, isKeywords = false): void {
    for (let index = node.items.length - 1; index >= 0; index--) {
      const { key, value } = node.items[index];
      if (key === null) this.addUnpacked(value, isKeywords);
      else this.addItem(key, value, isKeywords);
    }
  }

  /** Takes at most one positional argument. */
  addArguments(node: Call): void {
    for (const { name, value } of node.keywords.toReversed()) {
      if (name === null) this.addUnpacked(value, true);
      else this.addNamed(name.name, name, value);
    }
    const first = node.args.at(0);
    if (first?.kind === NodeKind.Dict) this.addDisplay(first);
    else if (first !== undefined) this.addPositional(first, node.keywords.length === 0);
  }

  /** Reports the missing keys, and tells whether all was well. */
  finish(node: Span): boolean {
    for (const item of this.missingItems()) {
      const message = () => `${quoted(this.typedDict)} requires the key "${item.name}"`;
      this.fail(() => pointAtItem(this.cx.report("missing-typed-dict-key", node, message), item));
    }
    return this.isValid;
  }

  private missingItems(): readonly Item[] {
    return [...this.shape.items.values()].filter((item) => item.isRequired && !this.isSettled(item.name));
  }

  private isSettled(key: string): boolean {
    return this.provided.has(key) || (this.isOpaque && this.shape.items.get(key)?.isRequired === true);
  }

  private fail(report: () => void): void {
    const before = this.cx.findings.length;
    report();
    for (const finding of this.cx.findings.slice(before)) finding.explainsMismatch = true;
    this.isValid = false;
  }

  private reject(rule: RuleName, node: Span, message: () => string): void {
    this.fail(() => this.cx.report(rule, node, message));
  }

  private rejectKey(node: Span, key: string): void {
    this.fail(() => reportUnknownKey(this.cx, "unknown-typed-dict-constructor-key", node, this.typedDict, key));
  }

  private checkValue(node: Span, item: Item, key: string | null, type: Type): boolean {
    if (isAssignable(type, item.type)) return true;
    this.fail(() => reportWrongValue(this.cx, "invalid-argument-type", node, this.typedDict, { item, key }, type));
    return false;
  }

  private addNamed(key: string, keyNode: Span, value: Expression): void {
    const item = itemForKey(this.shape, key);
    const isOverwritten = this.isSettled(key);
    this.provided.add(key);
    const before = this.cx.findings.length;
    const type = inferPart(this.cx, value, isOverwritten ? null : (item?.type ?? null));
    if (isOverwritten) return;
    if (item === null) this.rejectKey(keyNode, key);
    else if (value.kind === NodeKind.Dict && wasExplainedSince(this.cx, before)) this.isValid = false;
    else this.checkValue(value, item, key, type);
  }

  private addItem(key: Expression, value: Expression, isKeywords: boolean): void {
    const keyType = ask.inferExpression(this.cx, key);
    const names = keyAlternatives(keyType).map(strValueOf);
    if (names.length === 1 && names[0] !== null) {
      this.addNamed(names[0], key, value);
      return;
    }
    const type = inferPart(this.cx, value, extraItemOf(this.shape)?.type ?? null);
    if (names.every((name) => name !== null)) {
      for (const name of names) this.addTyped(key, name, type, true);
    } else if (isString(keyType)) {
      if (keyType.kind !== TypeKind.Dynamic) this.addArbitrary(value, type, EMPTY_SHAPE, isClosed(this.shape));
    } else {
      if (isKeywords)
        this.reject("invalid-argument-type", key, () => `A keyword has to be a string, not ${quoted(keyType)}`);
      const message = () => `The keys of ${quoted(this.typedDict)} are strings, and this is ${quoted(keyType)}`;
      this.reject("unknown-typed-dict-constructor-key", key, message);
    }
  }

  private addTyped(node: Span, key: string, type: Type, rejectsUnknown: boolean): void {
    if (this.isSettled(key)) return;
    const item = itemForKey(this.shape, key);
    if (item !== null) this.checkValue(node, item, key, type);
    else if (rejectsUnknown) this.rejectKey(node, key);
  }

  /** Values under keys that are not known, save that `source` does not declare them. */
  private addArbitrary(node: Span, type: Type, source: TypedDictShape, rejectsUnknown: boolean): void {
    const extra = extraItemOf(this.shape);
    if (extra === null) {
      const message = () => `This may supply keys that ${quoted(this.typedDict)} does not have`;
      if (rejectsUnknown) this.reject("unknown-typed-dict-constructor-key", node, message);
      return;
    }
    if (!this.checkValue(node, extra, null, type)) return;
    for (const item of this.shape.items.values()) {
      if (source.items.has(item.name) || this.isSettled(item.name)) continue;
      if (!this.checkValue(node, item, item.name, type)) return;
    }
  }

  private addShape(node: Span, source: TypedDictShape, rejectsUnknown: boolean): void {
    for (const { name, type, isRequired } of source.items.values()) {
      if (type !== NEVER) this.addTyped(node, name, type, rejectsUnknown);
      if (isRequired) this.provided.add(name);
    }
    if (!isClosed(source))
      this.addArbitrary(node, source.extra?.type ?? objectType(), source, rejectsUnknown && source.extra !== null);
  }

  private addUnpacked(node: Expression, isKeywords: boolean): void {
    if (node.kind === NodeKind.Dict) {
      this.addDisplay(node, isKeywords);
      return;
    }
    const type = resolveAlias(inferPart(this.cx, node, this.contextFor(node, false)));
    const shape = unpackedShape(type);
    if (shape !== null) this.addShape(node, shape, true);
    else if (type.kind === TypeKind.Dynamic || type === NEVER) this.isOpaque = true;
    else this.addMapping(node, type);
  }

  private addMapping(node: Span, type: Type): void {
    const items = mappingItems(type);
    if (items === null || !isString(items.key)) {
      this.reject("invalid-argument-type", node, () => `${quoted(type)} is not a mapping with string keys`);
      return;
    }
    this.addArbitrary(node, items.value, EMPTY_SHAPE, isClosed(this.shape));
    // Where nothing is known of the values, as with parsed JSON, nothing is known of the keys either.
    if (membersOf(items.value).some((each) => each.kind === TypeKind.Dynamic)) this.isOpaque = true;
  }

  /** What the displays inside a part are read as: the items that are still wanted. */
  private contextFor(node: Expression, hasRequired: boolean): Type | null {
    if (node.kind !== NodeKind.Conditional && node.kind !== NodeKind.BoolOperation) return null;
    const items = [...this.shape.items.values()].map((item) =>
      this.isSettled(item.name)
        ? { ...item, type: objectType(), isRequired: false, isReadOnly: true }
        : { ...item, isRequired: hasRequired && item.isRequired, isReadOnly: true },
    );
    return synthesizedTypedDict(items, this.shape.extra);
  }

  private addPositional(node: Expression, isAlone: boolean): void {
    const before = this.cx.findings.length;
    const type = inferPart(this.cx, node, isAlone ? this.typedDict : this.contextFor(node, true));
    const shape = isAlone ? null : unpackedShape(type);
    if (shape !== null) {
      this.addShape(node, shape, isClosed(this.shape));
      return;
    }
    const fits = isAssignable(type, this.typedDict) || (!isAlone && this.missingItems().length === 0);
    if (!fits && !wasExplainedSince(this.cx, before)) {
      const { typedDict } = this;
      this.reject(
        "invalid-argument-type",
        node,
        () => `${quoted(typedDict, type)} cannot be made from ${quoted(type, typedDict)}`,
      );
    }
    this.isOpaque = true;
  }
}

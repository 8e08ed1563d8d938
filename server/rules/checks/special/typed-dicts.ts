// The checks on TypedDict classes: header, body, and agreement with the bases.

import type { ClassDefinition } from "../../../binder/model.js";
import { definitionWithIdentity } from "../../../binder/units.js";
import {
  checkLiteralOptions,
  checkOptionsExist,
  classOfObject,
  explicitBases,
  genericBaseOf,
  headerExtraItems,
  headerScopeOf,
  type Inference,
  isClosed,
  isInTypeCheckingBlock,
  keywordValue,
  literalOption,
  pointAtItem,
  typedDictShape,
} from "../../../infer/index.js";
import { type ClassDef, NodeKind, type Span, type Statement } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { asBase, hasClassFlag, ownInstance } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import type { Item, TypedDictShape } from "../../../types/kinds/structures.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";

function checkBases(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  explicitBases(cls).forEach((base, index) => {
    const baseClass = classOfObject(base);
    const isProtocol =
      (base.kind === TypeKind.SpecialForm ? base.form : genericBaseOf(base)?.form) === SpecialForm.Protocol;
    if (!isProtocol && (baseClass === null || hasClassFlag(baseClass, ClassFlags.TypedDict))) return;
    const message = "A TypedDict can derive only from other TypedDicts and from `Generic[...]`";
    cx.report("invalid-typed-dict-header", definition.node.bases.at(index) ?? definition.node.header, message);
  });
}

const OPTIONS: readonly string[] = ["total", "closed", "extra_items"];

function checkKeywords(cx: Inference, definition: ClassDefinition): void {
  const { node } = definition;
  checkLiteralOptions(cx, node);
  const isDeclaredOnly = isInTypeCheckingBlock(definition);
  for (const base of isDeclaredOnly ? [] : node.bases)
    checkOptionsExist(cx.with({ scope: headerScopeOf(definition) }), node, base);
  headerExtraItems(cx, definition);
  for (const keyword of node.keywords) {
    const name = keyword.name?.name;
    if (name === undefined)
      cx.report("invalid-typed-dict-header", keyword, "The options of a TypedDict cannot be unpacked");
    else if (name === "metaclass")
      cx.report("invalid-typed-dict-header", keyword, "A TypedDict cannot have a metaclass");
    else if (!OPTIONS.includes(name)) cx.report("unknown-argument", keyword, `A TypedDict has no option \`${name}\``);
  }
  if (keywordValue(node, "closed") !== null && keywordValue(node, "extra_items") !== null)
    cx.report("invalid-typed-dict-header", node.header, "A TypedDict cannot have both `closed` and `extra_items`");
}

function checkStatements(cx: Inference, statements: readonly Statement[]): void {
  const report = (node: Span, message: string) => cx.report("invalid-typed-dict-statement", node, message);
  for (const statement of statements) {
    switch (statement.kind) {
      case NodeKind.Pass:
        break;
      case NodeKind.AnnotatedAssign:
        if (statement.value !== null) report(statement.value, "An item of a TypedDict cannot have a value");
        break;
      case NodeKind.If:
        for (const clause of statement.clauses) checkStatements(cx, clause.body);
        break;
      case NodeKind.FunctionDef:
        report(statement, "A TypedDict cannot have methods");
        break;
      default: {
        const kind = statement.kind === NodeKind.ExpressionStatement ? statement.value.kind : null;
        if (kind !== NodeKind.Str && kind !== NodeKind.Ellipsis)
          report(statement, "The body of a TypedDict can only declare items");
      }
    }
  }
}

/** Why `item` cannot stand where `inherited` is promised, if it cannot. */
function conflictBetween(item: Item, inherited: Item): (() => string) | null {
  const types = (relation: string) => () =>
    `its type ${quoted(item.type, inherited.type)} is not ${relation} ${quoted(inherited.type, item.type)}`;
  if (inherited.isRequired && !item.isRequired) return () => "it has to stay required";
  if (inherited.isReadOnly) return isAssignable(item.type, inherited.type) ? null : types("assignable to");
  if (item.isReadOnly) return () => "it cannot become read-only";
  if (item.isRequired && !inherited.isRequired) return () => "it can be deleted there, so it cannot become required";
  return isAssignable(item.type, inherited.type) && isAssignable(inherited.type, item.type)
    ? null
    : types("the same as");
}

interface Base {
  readonly cls: PyClass;
  readonly shape: TypedDictShape;
}

function typedDictBases(cls: PyClass): readonly Base[] {
  return explicitBases(cls).flatMap((value) => {
    const base = classOfObject(value);
    const instance = base && asBase(ownInstance(cls), base);
    const shape = instance && typedDictShape(instance);
    return base && shape ? [{ cls: base, shape }] : [];
  });
}

function checkItem(cx: Inference, definition: ClassDefinition, item: Item, bases: readonly Base[]): void {
  for (const base of bases) {
    const inherited = base.shape.items.get(item.name);
    const conflict = inherited && conflictBetween(item, inherited);
    if (!inherited || !conflict) continue;
    const own = item.origin?.parent === definition.detail ? definitionWithIdentity(item.origin) : null;
    const message = () => `The item "${item.name}" does not agree with that of \`${base.cls.name}\`: ${conflict()}`;
    pointAtItem(cx.report("invalid-typed-dict-field", own?.target ?? definition.node.header, message), inherited);
    return;
  }
}

/** Why the class does not keep to what a base says about undeclared keys, if it does not. */
function conflictWithExtra(node: ClassDef, shape: TypedDictShape, base: TypedDictShape): (() => string) | null {
  const { extra } = base;
  if (extra === null) return null;
  if (literalOption(node, "closed") === false) return () => "it cannot be opened again";
  const extraConflict = shape.extra && conflictBetween(shape.extra, extra);
  if (extraConflict) return () => `as to extra items, ${extraConflict()}`;
  for (const item of shape.items.values()) {
    if (base.items.has(item.name)) continue;
    if (isClosed(base)) return () => `that is closed, so the item "${item.name}" cannot be added`;
    const conflict = conflictBetween(item, extra);
    if (conflict !== null) return () => `"${item.name}" is an extra item there, and ${conflict()}`;
  }
  return null;
}

export function checkTypedDictClass(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  checkBases(cx, definition, cls);
  checkKeywords(cx, definition);
  checkStatements(cx, definition.node.body);
  const bases = typedDictBases(cls);
  const shape = bases.length === 0 ? null : typedDictShape(ownInstance(cls));
  if (shape === null) return;
  for (const item of shape.items.values()) checkItem(cx, definition, item, bases);
  for (const base of bases) {
    const conflict = conflictWithExtra(definition.node, shape, base.shape);
    if (conflict === null) continue;
    const message = () => `\`${cls.name}\` does not agree with its base \`${base.cls.name}\`: ${conflict()}`;
    cx.report("invalid-typed-dict-header", definition.node.header, message);
    return;
  }
}

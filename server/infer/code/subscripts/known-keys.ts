// What a dict display says about single keys: after `d = {"a": 1, "b": []}`, `d["b"]` is a list.

import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { placeOfExpression } from "../../../binder/place-of.js";
import { valueAt } from "../../../binder/values.js";
import { MAX_RECORD_ROWS } from "../../../limits.js";
import { DETACHED, type Expression, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { TypeKind } from "../../../types/base.js";
import { strValueOf } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { Inference } from "../../machinery/context.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { inferExpression } from "../expressions/expression.js";
import { typeOfValue } from "../flow/evaluate.js";
import { localDefinitionsReaching } from "../names/load.js";
import { isDefinitelyAssigned } from "../names/members.js";

type Key = string | number | bigint;

function literalKey(node: Expression | null): Key | null {
  return node?.kind === NodeKind.Str || node?.kind === NodeKind.Int ? node.value : null;
}

interface Written {
  readonly definition: Definition;
  /** One for each key that may have been used on the way. */
  readonly values: readonly Expression[];
}

/** The keys that an index may be; null if it may be any. */
function possibleKeys(cx: Inference, index: Expression): readonly Key[] | null {
  const written = literalKey(index);
  if (written !== null) return [written];
  if (index.kind !== NodeKind.Name) return null;
  const keys = membersOf(inferExpression(Inference.silent(cx.scope), index)).map(strValueOf);
  return keys.every((key) => key !== null) ? keys : null;
}

/** The expression that a name, or a chain of literal keys from one, was last assigned as a whole. */
function displaysBehind(cx: Inference, node: Expression): Written | null {
  if (node.kind === NodeKind.Name) {
    const definitions = localDefinitionsReaching(cx, node);
    const definition = definitions.length === 1 && definitions[0].scope === cx.scope ? definitions[0] : null;
    if (definition?.kind === DefinitionKind.Annotated)
      return definition.node.value && { definition, values: [definition.node.value] };
    return definition?.kind === DefinitionKind.Assignment && definition.detail === definition.target
      ? { definition, values: [definition.node.value] }
      : null;
  }
  if (node.kind !== NodeKind.Subscript || isDefinitelyAssigned(cx, node)) return null;
  const outer = displaysBehind(cx, node.value);
  return outer && writtenItems(outer, possibleKeys(cx, node.index));
}

function itemOfDisplay(display: Expression, key: Key): Expression | null {
  if (display.kind === NodeKind.Dict) {
    // A later `**` or computed key may replace the item.
    const last = display.items.findLast((item) => literalKey(item.key) === key || literalKey(item.key) === null);
    return last !== undefined && literalKey(last.key) === key ? last.value : null;
  }
  if ((display.kind !== NodeKind.List && display.kind !== NodeKind.Tuple) || typeof key !== "number") return null;
  return display.elements.some((element) => element.kind === NodeKind.Starred) ? null : (display.elements[key] ?? null);
}

function allItemsOf(display: Expression): readonly (Expression | null)[] {
  return display.kind === NodeKind.Dict && display.items.length > 0
    ? display.items.map(({ key, value }) => key && value)
    : [null];
}

function writtenItems(outer: Written | null, keys: readonly Key[] | null): Written | null {
  if (outer === null) return null;
  const values = outer.values.flatMap(
    (display) => keys?.map((key) => itemOfDisplay(display, key)) ?? allItemsOf(display),
  );
  return values.length <= MAX_RECORD_ROWS && values.every((value) => value !== null) ? { ...outer, values } : null;
}

function typeOfWritten(cx: Inference, written: Written | null, declared: Type): Type | null {
  if (written === null) return null;
  const expected = written.definition.kind === DefinitionKind.Annotated ? declared : null;
  const type = unionOf(written.values.map((value) => inferExpression(Inference.silent(cx.scope), value, expected)));
  return isAssignable(type, declared) ? type : null;
}

/** Null unless the subscript reads a key of a `dict` or a TypedDict that a display in the same scope wrote. */
export function itemFromDisplay(cx: Inference, node: Subscript, container: Type, item: Type): Type | null {
  if (
    node.id === DETACHED ||
    !membersOf(container).every((each) => isInstanceOf(each, KnownClass.Dict) || typedDictShape(each) !== null)
  )
    return null;
  const written = displaysBehind(cx, node);
  // Under a key that is not known, the item may be one that was added later.
  if (written === null || possibleKeys(cx, node.index) === null) return null;
  return item.kind === TypeKind.Dynamic && !isInstanceOf(container, KnownClass.Dict)
    ? null
    : typeOfWritten(cx, written, item);
}

/** What `mapping[key]` would give here, where `values` is the type of all its values. For `f(**mapping)`. */
export function knownItem(cx: Inference, mapping: Expression, key: string, values: Type): Type {
  const flow = mapping.id === DETACHED ? null : cx.scope.unit.flowAt(mapping);
  if (flow === null) return values;
  const initial = typeOfWritten(cx, writtenItems(displaysBehind(cx, mapping), [key]), values) ?? values;
  const place = placeOfExpression(flow.scope, mapping)?.members?.get(`[${JSON.stringify(key)}]`);
  return place === undefined ? initial : typeOfValue(valueAt(place, flow), initial);
}

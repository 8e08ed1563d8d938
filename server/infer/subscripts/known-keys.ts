// What a dict display says about single keys: after `d = {"a": 1, "b": []}`, `d["b"]` is a list.

import { type Definition, DefinitionKind } from "../../binder/model.js";
import { placeOfExpression } from "../../binder/place-of.js";
import { valueAt } from "../../binder/values.js";
import { DETACHED, type Expression, NodeKind, type Subscript } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags } from "../../types/kinds/classes.js";
import { KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isAssignable } from "../../types/relations/relate.js";
import { Inference } from "../context.js";
import { inferExpression } from "../expressions/expression.js";
import { typeOfValue } from "../flow/evaluate.js";
import { isDefinitelyAssigned, localDefinitionsReaching } from "../names/load.js";

function literalKey(node: Expression | null): string | number | bigint | null {
  return node?.kind === NodeKind.Str || node?.kind === NodeKind.Int ? node.value : null;
}

interface Written {
  readonly definition: Definition;
  readonly value: Expression;
}

/** The expression that a name, or a chain of literal keys from one, was last assigned as a whole. */
function writtenValue(cx: Inference, node: Expression): Written | null {
  if (node.kind === NodeKind.Name) {
    const definitions = localDefinitionsReaching(cx, node);
    const definition = definitions.length === 1 && definitions[0].scope === cx.scope ? definitions[0] : null;
    if (definition?.kind === DefinitionKind.Annotated)
      return definition.node.value && { definition, value: definition.node.value };
    return definition?.kind === DefinitionKind.Assignment && definition.detail === definition.target
      ? { definition, value: definition.node.value }
      : null;
  }
  if (node.kind !== NodeKind.Subscript || isDefinitelyAssigned(cx, node)) return null;
  const key = literalKey(node.index);
  return key === null ? null : writtenItem(cx, node.value, key);
}

function writtenItem(cx: Inference, container: Expression, key: string | number | bigint): Written | null {
  const outer = writtenValue(cx, container);
  if (outer === null) return null;
  let value: Expression | undefined;
  if (outer.value.kind === NodeKind.Dict) {
    // A later `**` or computed key may replace the item.
    const last = outer.value.items.findLast((item) => literalKey(item.key) === key || literalKey(item.key) === null);
    if (last !== undefined && literalKey(last.key) === key) value = last.value;
  } else if ((outer.value.kind === NodeKind.List || outer.value.kind === NodeKind.Tuple) && typeof key === "number") {
    if (!outer.value.elements.some((element) => element.kind === NodeKind.Starred)) value = outer.value.elements[key];
  }
  return value === undefined ? null : { definition: outer.definition, value };
}

function typeOfWritten(cx: Inference, written: Written | null, declared: Type): Type | null {
  if (written === null) return null;
  const expected = written.definition.kind === DefinitionKind.Annotated ? declared : null;
  const type = inferExpression(Inference.aside(cx.scope), written.value, expected);
  return isAssignable(type, declared) ? type : null;
}

/** Null unless the subscript reads a key of a `dict` or a TypedDict that a display in the same scope wrote. */
export function itemFromDisplay(cx: Inference, node: Subscript, container: Type, item: Type): Type | null {
  if (container.kind !== TypeKind.Instance || node.id === DETACHED) return null;
  if (container.cls.known === KnownClass.Dict) return typeOfWritten(cx, writtenValue(cx, node), container.args[1]);
  return hasClassFlag(container.cls, ClassFlags.TypedDict) && item.kind !== TypeKind.Dynamic
    ? typeOfWritten(cx, writtenValue(cx, node), item)
    : null;
}

/** What `mapping[key]` would give here, where `values` is the type of all its values. For `f(**mapping)`. */
export function knownItem(cx: Inference, mapping: Expression, key: string, values: Type): Type {
  const flow = mapping.id === DETACHED ? null : cx.scope.unit.flowAt(mapping);
  if (flow === null) return values;
  const initial = typeOfWritten(cx, writtenItem(cx, mapping, key), values) ?? values;
  const place = placeOfExpression(flow.scope, mapping)?.members?.get(`[${JSON.stringify(key)}]`);
  return place === undefined ? initial : typeOfValue(valueAt(place, flow), initial);
}

// The place that an expression stands for.

import { type Attribute, type Expression, NodeKind, type Subscript } from "../syntax/ast.js";
import { UNFILLED } from "./lists.js";
import { type Place, PlaceFlags, type Scope } from "./model.js";

export function makePlace(scope: Scope, name: string, parent: Place | null): Place {
  const flags = PlaceFlags.None;
  return {
    slots: null,
    name,
    definitions: UNFILLED,
    scope,
    parent,
    members: null,
    flags,
    events: UNFILLED,
    writes: UNFILLED,
    values: null,
  };
}

function literalIndex(node: Expression): string | null {
  switch (node.kind) {
    case NodeKind.Int:
      return `${node.value}`;
    case NodeKind.Bool:
      return node.value ? "1" : "0";
    case NodeKind.Str:
      return JSON.stringify(node.value);
    case NodeKind.Bytes:
      return `b${JSON.stringify(node.value)}`;
    case NodeKind.Unary:
      if (node.operand.kind !== NodeKind.Int || (node.operator !== "-" && node.operator !== "+")) return null;
      return `${node.operator === "-" ? -node.operand.value : node.operand.value}`;
    default:
      return null;
  }
}

function memberKey(node: Attribute | Subscript): string | null {
  if (node.kind === NodeKind.Attribute) return node.attribute.name;
  const index = literalIndex(node.index);
  return index === null ? null : `[${index}]`;
}

/** Null if the scope does not track it. Works for any name, attribute or subscript, whether read or written. */
export function placeOfExpression(scope: Scope, node: Expression): Place | null {
  if (node.kind === NodeKind.Name) return scope.symbols.get(node.name) ?? null;
  if (node.kind === NodeKind.Named) return placeOfExpression(scope, node.target);
  if (node.kind !== NodeKind.Attribute && node.kind !== NodeKind.Subscript) return null;
  const members = placeOfExpression(scope, node.value)?.members;
  if (!members) return null;
  const key = memberKey(node);
  return key === null ? null : (members.get(key) ?? null);
}

/** The place that `node` would be, as it is written; null if it cannot be one. */
export function placeText(node: Expression): string | null {
  if (node.kind === NodeKind.Name) return node.name;
  if (node.kind === NodeKind.Named) return placeText(node.target);
  if (node.kind !== NodeKind.Attribute && node.kind !== NodeKind.Subscript) return null;
  const [owner, key] = [placeText(node.value), memberKey(node)];
  return owner === null || key === null ? null : memberText(owner, node, key);
}

function memberText(owner: string, node: Attribute | Subscript, key: string): string {
  return node.kind === NodeKind.Attribute ? `${owner}.${key}` : owner + key;
}

export function trackName(scope: Scope, name: string): Place {
  let place = scope.symbols.get(name);
  if (place === undefined) {
    place = makePlace(scope, name, null);
    scope.symbols.set(name, place);
  }
  return place;
}

/** For the binder: like `placeOfExpression`, but starts to track whatever can be tracked. */
export function trackPlace(scope: Scope, node: Expression): Place | null {
  if (node.kind === NodeKind.Name) return trackName(scope, node.name);
  if (node.kind === NodeKind.Named) return trackPlace(scope, node.target);
  if (node.kind !== NodeKind.Attribute && node.kind !== NodeKind.Subscript) return null;
  const key = memberKey(node);
  const parent = key === null ? null : trackPlace(scope, node.value);
  if (key === null || parent === null) return null;
  parent.members ??= new Map();
  let place = parent.members.get(key);
  if (place === undefined) {
    place = makePlace(scope, memberText(parent.name, node, key), parent);
    parent.members.set(key, place);
  }
  return place;
}

export function rootOf(place: Place): Place {
  return place.parent === null ? place : rootOf(place.parent);
}

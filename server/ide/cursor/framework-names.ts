// The names that a framework reads from the keyword or the string at a site.

import { type NamePlace, type Namespace, type NameUse, namePlacesIn, usesIn } from "../../infer/index.js";
import { type Call, type Expression, type Node, NodeKind } from "../../syntax/ast.js";
import type { Site } from "./site.js";
import { isStatement } from "./site.js";
import { typeAt } from "./types.js";

/** An outer call may give meaning to an inner one, as `filter` does to `Q`. */
export function namePlaceAt(site: Site, holder: Node): NamePlace | null {
  for (let each: Site | null = site; each !== null && !isStatement(each.node); each = each.parent) {
    const call = each;
    if (call.node.kind !== NodeKind.Call) continue;
    const typeOf = (part: Expression) => typeAt(call.child(part));
    const place = namePlacesIn(call.scope, call.node, typeOf).find(({ node }) => node === holder);
    if (place !== undefined) return place;
  }
  return null;
}

/** The part of a path that holds an offset. */
export function nameUseAt(site: Site, offset: number): NameUse | null {
  const { node, parent } = site;
  const isKeyword = node.kind === NodeKind.Identifier && parent?.node.kind === NodeKind.Keyword;
  const holder = node.kind === NodeKind.Str ? node : isKeyword ? parent.parent?.node : undefined;
  const place = holder === undefined ? null : namePlaceAt(site, holder);
  if (place === null || (node.kind !== NodeKind.Str && node.kind !== NodeKind.Identifier)) return null;
  return usesIn(node, place).find(({ span }) => span.start <= offset && offset <= span.end) ?? null;
}

/** The keywords that a call takes, which begin with the finished parts of what has been typed. */
export function frameworkKeywords(call: Site<Call>, typed: string): readonly string[] {
  const place = namePlaceAt(call, call.node);
  if (place === null) return [];
  const { separator } = place;
  const finished = separator === null ? [] : typed.split(separator).slice(0, -1);
  const names = finished.reduce((among: Namespace | null, name) => among?.find(name)?.inner?.() ?? null, place.names);
  return (names?.list() ?? []).map((name) => [...finished, name].join(separator ?? ""));
}

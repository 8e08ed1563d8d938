// Strings whose content is code: annotations in quotes.

import { type Expression, NodeKind, type Span, type Str, StringFlags, type Subscript } from "../../syntax/ast.js";
import { parseAnnotation } from "../../syntax/parse.js";
import { TypeKind } from "../../types/base.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags } from "../../types/kinds/classes.js";
import { finalName, isAnnotationOf, type Site } from "./site.js";
import { typeAt } from "./types.js";

/** Where a string's value stands in the source; null unless it is written there exactly. */
export function contentSpan(node: Str): Span | null {
  if (node.flags & (StringFlags.Concatenated | StringFlags.Escaped)) return null;
  const closing = node.flags & StringFlags.Unterminated ? 0 : node.flags & StringFlags.TripleQuoted ? 3 : 1;
  return { start: node.end - closing - node.value.length, end: node.end - closing };
}

function subscriptTakesType(site: Site, node: Subscript, index: Site): boolean {
  const { node: written } = index;
  const generic = typeAt(site.child(node.value));
  const name = generic.kind === TypeKind.SpecialForm ? generic.form.split(".").at(-1) : finalName(node.value);
  if (name === "Literal") return false;
  if (name === "Annotated") return node.index.kind !== NodeKind.Tuple || node.index.elements[0] === written;
  if (generic.kind === TypeKind.ClassLiteral) return !hasClassFlag(generic.cls, ClassFlags.Enum);
  return generic.kind === TypeKind.SpecialForm || site.isInAnnotation;
}

/** Whether the expression at a site is read as a type. */
export function isTypePosition(start: Site): boolean {
  let element = start;
  for (let site = start; site.parent !== null; site = site.parent) {
    const { node, parent } = site;
    const outer = parent.node;
    if (isAnnotationOf(outer, node)) return true;
    switch (outer.kind) {
      case NodeKind.Tuple:
        element = site;
        break;
      case NodeKind.List:
      case NodeKind.Binary:
      case NodeKind.Starred:
        element = parent;
        break;
      case NodeKind.Subscript:
        return node === outer.index && subscriptTakesType(parent, outer, element);
      case NodeKind.AnnotatedAssign:
        return node === outer.value && finalName(outer.annotation) === "TypeAlias";
      case NodeKind.Call: {
        const callee = finalName(outer.callee);
        return callee === "cast" ? node === outer.args[0] : callee === "TypeVar" && node !== outer.args[0];
      }
      case NodeKind.Keyword:
        return parent.parent?.node.kind === NodeKind.Call && finalName(parent.parent.node.callee) === "TypeVar";
      default:
        return outer.kind === NodeKind.Str;
    }
  }
  return false;
}

/** The parsed content of a string that stands for a type. */
export function quotedAnnotation(site: Site, node: Str): Expression | null {
  const content = contentSpan(node);
  if (content === null || !isTypePosition(site)) return null;
  return parseAnnotation(node.value, content.start, (node.flags & StringFlags.TripleQuoted) !== 0).expression;
}

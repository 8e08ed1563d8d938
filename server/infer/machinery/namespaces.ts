// Names that a framework reads out of keywords and strings, as in `filter(author__name="x")` or `patch("app.send")`.
// A framework describes them once, and checking, completion, navigation and references all follow from that.

import type { Definition } from "../../binder/model.js";
import { nearestName } from "../../project/config/suggest.js";
import type { PythonModule } from "../../project/model.js";
import { type Call, type Identifier, NodeKind, type Span, type Str, StringFlags } from "../../syntax/ast.js";
import type { Inference } from "./context.js";
import { type RuleName, within } from "./findings.js";

export interface Referent {
  definitions?(): readonly Definition[];
  readonly module?: PythonModule;
  /** What the next part of a path may name; null if that cannot be told. */
  inner?(): Namespace | null;
}

export interface Namespace {
  /** As in "`Book` has no field", which the name then follows. */
  readonly lacks: string;
  find(name: string): Referent | null;
  list(): readonly string[];
  /** For a name that is not found: whether it is certain to be wrong. */
  isMistake(name: string): boolean;
}

/** A string, or all the keywords of a call. */
export interface NamePlace {
  readonly node: Call | Str;
  readonly names: Namespace;
  readonly rule: RuleName;
  /** What joins the parts of a path; null for a single name. */
  readonly separator: string | null;
}

/** One part of a path. */
export interface NameUse {
  readonly name: string;
  readonly span: Span;
  readonly among: Namespace;
  readonly named: Referent | null;
}

/** A sign before a name, as in `order_by("-title")`, is no part of it. */
function pathIn(node: Identifier | Str): { readonly text: string; readonly start: number } | null {
  if (node.kind === NodeKind.Identifier) return { text: node.name, start: node.start };
  if (node.flags & (StringFlags.Concatenated | StringFlags.Escaped | StringFlags.TripleQuoted)) return null;
  const text = node.value.replace(/^-/, "");
  return { text, start: node.end - (node.flags & StringFlags.Unterminated ? 0 : 1) - text.length };
}

/** The parts of a path, as far as they can be followed. */
export function usesIn(node: Identifier | Str, { names, separator }: NamePlace): readonly NameUse[] {
  const path = pathIn(node);
  if (path === null) return [];
  const uses: NameUse[] = [];
  let { start } = path;
  for (const part of separator === null ? [path.text] : path.text.split(separator)) {
    const name = part.trimStart();
    start += part.length - name.length;
    const among: Namespace | null = uses.length === 0 ? names : (uses[uses.length - 1].named?.inner?.() ?? null);
    if (among === null) break;
    uses.push({ name, span: within(node, start, start + name.length), among, named: among.find(name) });
    start += name.length + (separator?.length ?? 0);
  }
  return uses;
}

export function checkNames(cx: Inference, place: NamePlace): void {
  const { node } = place;
  for (const written of node.kind === NodeKind.Str ? [node] : node.keywords.flatMap(({ name }) => name ?? [])) {
    const last = usesIn(written, place).at(-1);
    if (last === undefined || last.named !== null || !/^\w+$/.test(last.name) || !last.among.isMistake(last.name))
      continue;
    const { name, span, among } = last;
    const meant = nearestName(name, among.list());
    cx.report(place.rule, span, `${among.lacks} \`${name}\`${meant === null ? "" : `. Did you mean \`${meant}\`?`}`);
  }
}

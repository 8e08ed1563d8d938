// Adding the abstract methods that a class has yet to implement.

import { abstractMethodsOf } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind, type Span } from "../../syntax/ast.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { methodStub, overriddenMethod } from "../completion/overrides.js";
import { bodyScopeOf, siteAt } from "../cursor/site.js";
import {
  commentAt,
  endOfCodeBefore,
  endOfLine,
  indentationAt,
  indentUnitOf,
  isFirstOnLine,
  lineBreakOf,
  startOfLine,
} from "../cursor/text.js";
import { Speller } from "../imports/speller.js";
import type { TextEdit } from "../model.js";

/** Offered on the header of a class. */
export function implementAbstractMembers(file: SourceFile, { start }: Span): TextEdit[] {
  const site = siteAt(file, start).closest(({ node }) => node.kind === NodeKind.ClassDef);
  const scope = site && bodyScopeOf(site);
  if (site?.node.kind !== NodeKind.ClassDef || scope === null || start > site.node.header.end) return [];
  const { node } = site;
  const cls = classWithIdentity(scope.identity);
  const speller = new Speller(scope, node.end);
  const stubs = [...abstractMethodsOf(cls)].flatMap(([name, fn]) => {
    const inherited = fn.parent === cls.identity ? null : overriddenMethod(cls, name);
    return (inherited && methodStub(inherited, true, speller)) ?? [];
  });
  if (stubs.length === 0) return [];
  const text = file.text();
  const [lineBreak, unit] = [lineBreakOf(text), indentUnitOf(text)];
  const last = node.body.at(-1);
  const isEmpty =
    last?.kind === NodeKind.Pass ||
    (last?.kind === NodeKind.ExpressionStatement && last.value.kind === NodeKind.Ellipsis);
  const isInline = last !== undefined && !isFirstOnLine(text, node.body[0].start);
  if (isInline && !(isEmpty && node.body.length === 1)) return [];
  const margin =
    last === undefined || isInline ? indentationAt(text, node.name.start) + unit : indentationAt(text, last.start);
  const methods = stubs
    .map(({ decorators, isAsync, header, body }) =>
      [...decorators.map((each) => `@${each}`), `${isAsync ? "async " : ""}def ${header}`, unit + body]
        .map((line) => margin + line)
        .join(lineBreak),
    )
    .join(lineBreak + lineBreak);
  const end = endOfLine(text, node.end);
  const replacesPlaceholder =
    isEmpty && last !== undefined && node.body.length === 1 && commentAt(file.parsed(), end - 1) === null;
  const from = replacesPlaceholder
    ? isInline
      ? endOfCodeBefore(file.parsed(), last.start)
      : startOfLine(text, last.start)
    : end;
  const lead = last === undefined || isInline ? lineBreak : replacesPlaceholder ? "" : lineBreak + lineBreak;
  return [...speller.edits(), { start: from, end, text: lead + methods }];
}

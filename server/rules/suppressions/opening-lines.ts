// The line that opens a call or a `def`, whose comment also covers what is wrong with the call or signature as a whole.

import type { RuleName } from "../../infer/index.js";
import { type Call, type Module, NodeKind, type Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { nodePath } from "../../syntax/visit.js";
import { headOf, isLineStarter } from "./reach.js";

const ARGUMENT_RULES: ReadonlySet<RuleName> = new Set<RuleName>([
  "invalid-argument-type",
  "parameter-already-assigned",
  "positional-only-parameter-as-kwarg",
  "pydantic-discarded-extra-argument",
  "too-many-positional-arguments",
  "unknown-argument",
  "unknown-typed-dict-constructor-key",
]);

const SIGNATURE_RULES: ReadonlySet<RuleName> = new Set<RuleName>([
  "disjoint-type-is-narrowing",
  "invalid-generator-return-type",
  "invalid-generic-class",
  "invalid-implicit-return",
  "invalid-implicit-return-in-function-with-stub-body",
  "invalid-init-type-variable",
  "invalid-parameter-default",
  "invalid-type-guard-definition",
  "suspicious-type-is-narrowing",
]);

/** Whether the span is an argument, or its keyword or value. A mistake deeper inside one is not the call's. */
function isArgumentOf({ args, keywords }: Call, { start, end }: Span): boolean {
  const parts = [
    ...args.flatMap((each) => (each.kind === NodeKind.Starred ? [each, each.value] : [each])),
    ...keywords.flatMap((each) => [each, each.value, each.name ?? each]),
  ];
  return parts.some((part) => part.start === start && part.end === end);
}

/** Offsets on the opening lines of what a finding belongs to. In a chain, a call also opens where its method is named. */
export function openingOffsets(module: Module, rule: RuleName, span: Span): readonly number[] {
  if (ARGUMENT_RULES.has(rule)) {
    const call = nodePath(module, span.start).findLast(
      (node) => node.kind === NodeKind.Call && isArgumentOf(node, span),
    );
    return call?.kind === NodeKind.Call ? [call.callee.end, call.start] : [];
  }
  if (!SIGNATURE_RULES.has(rule)) return [];
  const fn = nodePath(module, span.start).findLast((node) => node.kind === NodeKind.FunctionDef);
  return fn !== undefined && span.end <= fn.body.start ? [fn.name.start] : [];
}

/**
 * Offsets on the lines where another checker may report the same mistake: where each construct around it opens, within
 * its statement, and anywhere in a function's header.
 */
export function offsetsForOtherCheckers({ module, text }: ParsedFile, span: Span): readonly number[] {
  const path = nodePath(module, span.start);
  const inner = path.slice(
    Math.max(
      0,
      path.findLastIndex((node) => isLineStarter(node) && node.kind !== NodeKind.Decorator),
    ),
  );
  if (inner[0].kind === NodeKind.Module) return [];
  const isHeader = inner[0].kind === NodeKind.FunctionDef || inner[0].kind === NodeKind.ClassDef;
  const { start, end } = isHeader ? headOf(inner[0]) : span;
  const lineEnds = [
    ...text
      .slice(start, end)
      .trimEnd()
      .matchAll(/\r?\n|$/g),
  ].map(({ index }) => start + index);
  const openings = inner.flatMap((node) => (node.kind === NodeKind.Call ? [node.start, node.callee.end] : node.start));
  return [...openings, ...lineEnds];
}

// The rules of patterns: captures, repeated keys, and patterns that match everything.

import { type Expression, type Identifier, type Match, NodeKind, type Pattern } from "../ast.js";
import { type Context, checkBindable, checkDistinct } from "./scope.js";

export function checkMatch(context: Context, { cases }: Match): void {
  cases.forEach(({ pattern, guard }, index) => {
    checkPattern(context, pattern, []);
    if (guard === null && index < cases.length - 1) checkRefutable(context, pattern);
  });
}

function irrefutablePart(pattern: Pattern): Pattern | null {
  if (pattern.kind === NodeKind.AsPattern) return pattern.pattern === null ? pattern : irrefutablePart(pattern.pattern);
  if (pattern.kind !== NodeKind.OrPattern) return null;
  return irrefutablePart(pattern.patterns[pattern.patterns.length - 1]);
}

function checkRefutable(context: Context, pattern: Pattern): void {
  const part = irrefutablePart(pattern);
  if (part !== null) context.report("This pattern matches everything, so those after it can never match", part);
}

function capture(context: Context, name: Identifier | null, captures: Identifier[]): void {
  if (name === null) return;
  if (captures.some((earlier) => earlier.name === name.name)) {
    context.report(`This pattern binds \`${name.name}\` more than once`, name);
  } else {
    captures.push(name);
  }
}

function checkPattern(context: Context, pattern: Pattern, captures: Identifier[]): void {
  switch (pattern.kind) {
    case NodeKind.AsPattern:
    case NodeKind.StarPattern:
      if (pattern.kind === NodeKind.AsPattern && pattern.pattern !== null)
        checkPattern(context, pattern.pattern, captures);
      checkBindable(context, pattern.name);
      capture(context, pattern.name, captures);
      return;
    case NodeKind.SequencePattern: {
      const stars = pattern.patterns.filter((element) => element.kind === NodeKind.StarPattern);
      if (stars.length > 1) context.report("A sequence pattern can have only one starred name", stars[1]);
      for (const element of pattern.patterns) checkPattern(context, element, captures);
      return;
    }
    case NodeKind.MappingPattern:
      checkKeys(context, pattern.keys);
      for (const value of pattern.patterns) checkPattern(context, value, captures);
      checkBindable(context, pattern.rest);
      capture(context, pattern.rest, captures);
      return;
    case NodeKind.ClassPattern:
      checkDistinct(context, pattern.keywords, "attribute");
      for (const argument of pattern.patterns) checkPattern(context, argument, captures);
      for (const keyword of pattern.keywords) checkPattern(context, keyword.pattern, captures);
      return;
    case NodeKind.OrPattern:
      for (const name of checkAlternatives(context, pattern.patterns)) capture(context, name, captures);
      return;
  }
}

/** Gives the names that the first alternative binds. */
function checkAlternatives(context: Context, alternatives: readonly Pattern[]): readonly Identifier[] {
  const bound = alternatives.map((alternative, index) => {
    const captures: Identifier[] = [];
    checkPattern(context, alternative, captures);
    if (index < alternatives.length - 1) checkRefutable(context, alternative);
    return captures;
  });
  const expected = new Set(bound[0].map(({ name }) => name));
  const odd = bound.findIndex(
    (names) => names.length !== expected.size || names.some(({ name }) => !expected.has(name)),
  );
  if (odd >= 0) context.report("Every alternative of a pattern must bind the same names", alternatives[odd]);
  return bound[0];
}

function checkKeys(context: Context, keys: readonly Expression[]): void {
  const seen = new Set<string>();
  for (const key of keys) {
    const value = constantKey(key);
    if (value === null) continue;
    if (seen.has(value)) context.report("This key is repeated in the mapping pattern", key);
    seen.add(value);
  }
}

/** A text that is the same for keys that Python takes as equal, such as `1`, `1.0` and `True`. */
function constantKey(key: Expression): string | null {
  switch (key.kind) {
    case NodeKind.Str:
    case NodeKind.Bytes:
      // U+FFFD stands for any `\N{...}` escape.
      return key.value.includes("\ufffd") ? null : `${key.kind}:${key.value}`;
    case NodeKind.Int:
    case NodeKind.Float:
      return String(key.value);
    case NodeKind.Bool:
      return key.value ? "1" : "0";
    case NodeKind.None:
      return "None";
    case NodeKind.Unary: {
      const operand = constantKey(key.operand);
      return operand === null || operand === "0" || key.operator === "+" ? operand : `-${operand}`;
    }
    default:
      return null;
  }
}

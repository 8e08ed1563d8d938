// Runs one rule of the grammar: first trusting that brackets are closed, and again with recovery if they may not be.

import type { Span } from "../ast.js";
import type { CutFinder } from "../scanner/scanner.js";
import { findCut } from "../scanner/unclosed-brackets.js";
import { Parser } from "./parser.js";

export interface Run<T> {
  /** At the token after the result, with its findings in source order. */
  readonly parser: Parser;
  readonly result: T;
}

function byStart(first: Span, second: Span): number {
  return first.start - second.start;
}

/** `offset` is the start of a line. */
export function runParser<T>(text: string, offset: number, isNotebook: boolean, rule: (parser: Parser) => T): Run<T> {
  const attempt = (cutFinder: CutFinder | null): Run<T> => {
    const parser = new Parser(text, offset, cutFinder);
    parser.isNotebook = isNotebook;
    parser.advance();
    const result = rule(parser);
    parser.errors.sort(byStart);
    parser.versioned.sort(byStart);
    return { parser, result };
  };
  const first = attempt(null);
  return first.parser.errors.length > 0 && first.parser.hasBrokenLineInBrackets ? attempt(findCut) : first;
}

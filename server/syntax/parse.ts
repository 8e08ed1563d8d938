// The parser's entry points. They never throw: bad input gives a tree and a list of errors.
//
// This folder turns one file's text into a tree. It knows no other file and no type, and may assume nothing about its
// input.

import { MAX_TEXT_LENGTH } from "../limits.js";
import { DETACHED, type Expression, type Module, type Node, NodeKind, type Statement } from "./ast.js";
import type { ParsedFile, ParseError } from "./parsed.js";
import { parseTopLevel } from "./parser/blocks.js";
import { parseValue } from "./parser/expressions.js";
import { Parser, type Skimming } from "./parser/parser.js";
import { runParser } from "./parser/run.js";
import { Token } from "./scanner/token.js";
import { forEachChild } from "./visit.js";

export interface ParseOptions {
  /** Accept IPython's magics, shell escapes and help requests. */
  readonly isNotebook?: boolean;
}

function refuseAsTooLong(text: string): ParsedFile {
  const module: Module = { kind: NodeKind.Module, id: 0, start: 0, end: text.length, statements: [], nodeCount: 1 };
  const message = `This file is not checked: it has more than ${MAX_TEXT_LENGTH / 1e6} million characters`;
  return { text, module, errors: [{ start: 0, end: 0, message }], versioned: [], comments: [] };
}

function fileOf(parser: Parser, statements: readonly Statement[]): ParsedFile {
  const { text, errors, versioned, comments } = parser;
  const id = parser.nextId++;
  const module: Module = { kind: NodeKind.Module, id, start: 0, end: text.length, statements, nodeCount: id + 1 };
  return { text, module, errors, versioned, comments };
}

export function parseModule(text: string, options?: ParseOptions): ParsedFile {
  if (text.length > MAX_TEXT_LENGTH) return refuseAsTooLong(text);
  const { parser, result: statements } = runParser(text, 0, options?.isNotebook === true, parseTopLevel);
  return fileOf(parser, statements);
}

/**
 * For a file that will not be edited. Bodies may be hollow, and the lists beside the tree have nothing about those.
 * Definitions that are parsed when first read take further ids then.
 */
export function skimModule(text: string, skimming: Skimming): ParsedFile {
  const parser = new Parser(text, 0, null);
  if (text.length > MAX_TEXT_LENGTH || parser.hasCarriageReturn) return parseModule(text);
  parser.skimming = skimming;
  parser.advance();
  const statements = parseTopLevel(parser);
  parser.versioned.sort((first, second) => first.start - second.start);
  return parser.errors.length > 0 ? parseModule(text) : fileOf(parser, statements);
}

export interface ParsedAnnotation {
  readonly expression: Expression;
  readonly errors: readonly ParseError[];
}

/** Parses the content of a string annotation, which starts at `offset` in its file. */
export function parseAnnotation(text: string, offset: number, isTripleQuoted: boolean): ParsedAnnotation {
  const parser = new Parser(text, 0, null);
  if (isTripleQuoted) parser.depth = 1;
  parser.advance();
  if (!isTripleQuoted && parser.indent > 0) parser.fail("An annotation cannot start with a space", 0, parser.start);
  const expression = parseValue(parser);
  parser.eat(Token.Newline);
  if (parser.token !== Token.EndOfFile) parser.failExpecting("the end of the annotation");
  const detach = (node: Node): void => {
    const position: { id: number; start: number; end: number } = node;
    position.id = DETACHED;
    position.start += offset;
    position.end += offset;
    forEachChild(node, detach);
  };
  detach(expression);
  const errors = parser.errors.map(({ start, end, message }) => ({
    start: start + offset,
    end: end + offset,
    message,
  }));
  return { expression, errors };
}

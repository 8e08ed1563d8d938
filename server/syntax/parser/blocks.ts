// Indented blocks, and the choice of statement at the start of each line.

import { MAX_BLOCK_NESTING } from "../../limits.js";
import type { Statement } from "../ast.js";
import { compact, EMPTY } from "../empty.js";
import { Token } from "../scanner/token.js";
import { parseFor, parseIf, parseTry, parseWhile, parseWith } from "./compound-statements.js";
import { parseClass, parseDecorated, parseFunction } from "./definitions.js";
import { isAtMatchStatement, parseMatch } from "./match.js";
import type { Parser } from "./parser.js";
import { parseSimpleStatements } from "./simple-statements.js";

type LineParser<T> = (parser: Parser, items: T[]) => void;

export function parseTopLevel(parser: Parser): readonly Statement[] {
  return parseLines(parser, -1, 0, 0, parseStatement);
}

/** Reads every line indented more than `outer`. Those that miss the block's own column are reported and kept. */
function parseLines<T>(
  parser: Parser,
  outer: number,
  indent: number,
  narrowIndent: number,
  parseLine: LineParser<T>,
): readonly T[] {
  const items: T[] = [];
  let previous = indent;
  let isAfterBlock = false;
  while (parser.indent > outer) {
    if (parser.indent === indent) {
      if (parser.narrowIndent !== narrowIndent) reportMixedTabs(parser);
    } else if (parser.indent !== previous) {
      const isUnexpected: boolean = parser.indent > previous && !isAfterBlock;
      const message = isUnexpected
        ? "This line is indented for no reason"
        : "This line's indentation matches no open block";
      parser.report(message, parser.start, parser.end);
    }
    previous = parser.indent;
    const blockCount = parser.blockCount;
    parseLine(parser, items);
    isAfterBlock = parser.blockCount !== blockCount;
  }
  return compact(items);
}

function reportMixedTabs(parser: Parser): void {
  parser.report("This line's indentation mixes tabs and spaces ambiguously", parser.start, parser.end);
}

/** Reads the colon that ends a header, skipping whatever is in its way. */
export function parseColon(parser: Parser): void {
  if (parser.expect(Token.Colon, ":")) return;
  while (parser.token < Token.Newline && !(parser.token === Token.Colon && parser.depth === 0)) parser.advance();
  parser.eat(Token.Colon);
}

export function parseSuite(parser: Parser): readonly Statement[] {
  parseColon(parser);
  return parseBody(parser);
}

/** The statements after a header's colon. */
export function parseBody(parser: Parser): readonly Statement[] {
  if (parser.token === Token.Newline) return parseIndented(parser, parseStatement);
  const statements: Statement[] = [];
  parseSimpleStatements(parser, statements);
  return compact(statements);
}

/** Reads the end of a header's line, and the block under it. */
export function parseIndented<T>(parser: Parser, parseLine: LineParser<T>): readonly T[] {
  const { indent, narrowIndent, previousEnd } = parser;
  const isHeaderBroken = parser.failedLine === parser.lineStart;
  parser.advance();
  if (parser.indent <= indent) {
    if (isHeaderBroken) return EMPTY;
    if (parser.token === Token.EndOfFile) parser.report("Expected an indented block", previousEnd, previousEnd);
    else parser.report("Expected an indented block before this line", parser.start, parser.end);
    return EMPTY;
  }
  if (parser.narrowIndent <= narrowIndent) reportMixedTabs(parser);
  if (parser.blockNesting >= MAX_BLOCK_NESTING) {
    parser.report(`Blocks cannot nest more than ${MAX_BLOCK_NESTING} levels deep`, parser.start, parser.end);
    while (parser.indent > indent) parser.advance();
    return EMPTY;
  }
  parser.blockCount++;
  parser.blockNesting++;
  const items = parseLines(parser, indent, parser.indent, parser.narrowIndent, parseLine);
  parser.blockNesting--;
  return items;
}

export function parseStatement(parser: Parser, statements: Statement[]): void {
  if (parser.token === Token.At) {
    parseDecorated(parser, statements);
    return;
  }
  const compound = parseCompoundStatement(parser);
  if (compound !== null) statements.push(compound);
  else if (isAtClauseKeyword(parser)) parseStrayClause(parser, statements);
  else parseSimpleStatements(parser, statements);
}

function parseCompoundStatement(parser: Parser): Statement | null {
  const start = parser.start;
  switch (parser.token) {
    case Token.Name:
      return parser.name === "match" && isAtMatchStatement(parser) ? parseMatch(parser) : null;
    case Token.Def:
      return parseFunction(parser, start, EMPTY);
    case Token.If:
      return parseIf(parser);
    case Token.Class:
      return parseClass(parser, start, EMPTY);
    case Token.For:
      return parseFor(parser);
    case Token.With:
      return parseWith(parser);
    case Token.Try:
      return parseTry(parser);
    case Token.While:
      return parseWhile(parser);
    case Token.Async:
      return parseAsyncStatement(parser);
    default:
      return null;
  }
}

function parseAsyncStatement(parser: Parser): Statement | null {
  const next = parser.lookahead().token;
  if (next === Token.Def) return parseFunction(parser, parser.start, EMPTY);
  if (next === Token.For) return parseFor(parser);
  if (next === Token.With) return parseWith(parser);
  parser.fail("Expected `def`, `for` or `with` after `async`", parser.start, parser.end);
  return null;
}

function isAtClauseKeyword({ token }: Parser): boolean {
  return token === Token.Else || token === Token.Elif || token === Token.Except || token === Token.Finally;
}

/** The body of a clause that continues nothing is kept, as if it were not indented. */
function parseStrayClause(parser: Parser, statements: Statement[]): void {
  parser.fail(`This \`${parser.name}\` does not continue any statement`, parser.start, parser.end);
  for (const statement of parseSuite(parser)) statements.push(statement);
}

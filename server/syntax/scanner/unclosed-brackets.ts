// Decides where a logical line with an unclosed bracket ends, so that it does not swallow the rest of the file.

import { Char, lineStart } from "./characters.js";
import { NOWHERE, Scanner } from "./scanner.js";
import { isClosingBracket, isStatementKeyword, Token } from "./token.js";

/** Bounds the look-ahead when every line opens another bracket. */
const HOPELESS_DEPTH = 250;
const HEADER = /(?:if|elif|while|for|with|def|class|async|except|match|case)\b/y;

/**
 * If the line's brackets are still open at a statement's keyword or at the end of the file, gives the line break
 * before the first line that looks like a new statement.
 */
export function findCut(text: string, start: number, indent: number): number {
  HEADER.lastIndex = start;
  const isHeader = HEADER.test(text);
  const scanner = new Scanner(text, start, null, true);
  let cut = NOWHERE;
  scanner.advance();
  while (scanner.depth < HOPELESS_DEPTH || cut === NOWHERE) {
    const { token: previous, depth } = scanner;
    scanner.hasBrokenLineInBrackets = false;
    scanner.advance();
    if (scanner.token >= Token.Newline) return depth === 0 ? NOWHERE : cut;
    if (!scanner.hasBrokenLineInBrackets) continue;
    const physicalStart = lineStart(text, scanner.start);
    const isStatement = startsStatement(scanner);
    const isOutdented = columnOf(text, physicalStart, scanner.start) <= indent && !isClosingBracket(scanner.token);
    const startsBlock = isHeader && previous === Token.Colon;
    if (cut === NOWHERE && (isStatement || isOutdented || startsBlock)) cut = physicalStart - 1;
    if (isStatement) break;
  }
  return cut;
}

function startsStatement(scanner: Scanner): boolean {
  return scanner.token === Token.Async ? scanner.lookahead().token !== Token.For : isStatementKeyword(scanner.token);
}

function columnOf(text: string, start: number, end: number): number {
  let column = 0;
  for (let offset = start; offset < end; offset++)
    column += text.charCodeAt(offset) === Char.Tab ? 8 - (column % 8) : 1;
  return column;
}

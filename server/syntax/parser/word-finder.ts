// Looks for the words that forbid skipping a block.

import { lineEnd } from "../scanner/characters.js";
import { KEYWORDS, type Token } from "../scanner/token.js";
import { Parser } from "./parser.js";

/**
 * Tells whether a block has one of some keywords, or a word in a comment. The scanner decides, since these are common
 * words in docstrings, but most blocks have none of them anywhere and are never scanned.
 */
export class WordFinder {
  private readonly anywhere: RegExp;
  private readonly tokens: readonly (Token | undefined)[];

  constructor(
    keywords: readonly string[],
    private readonly inComment: string | null,
  ) {
    this.anywhere = new RegExp([...keywords, ...(inComment === null ? [] : [inComment])].join("|"));
    this.tokens = keywords.map((keyword) => KEYWORDS.get(keyword));
  }

  findsIn(text: string, start: number, end: number): boolean {
    if (!this.anywhere.test(text.slice(start, lineEnd(text, end)))) return false;
    // A parser, so that the scanner's code meets one shape of object.
    const scanner = new Parser(text, start, null, false);
    for (scanner.skipTo(start); scanner.start < end; scanner.advance())
      if (this.tokens.includes(scanner.token)) return true;
    const { comments } = scanner;
    for (let index = 0; this.inComment !== null && index < comments.length; index += 2)
      if (text.slice(comments[index], comments[index + 1]).includes(this.inComment)) return true;
    return false;
  }
}

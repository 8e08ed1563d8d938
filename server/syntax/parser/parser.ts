// The parser's state, and the steps that every part of the grammar shares.
//
// This folder is the grammar, by recursive descent, one topic a file. It reads the newest Python and notes what older
// ones lack.

import { MAX_NESTING } from "../../limits.js";
import { type Identifier, type Missing, NodeKind } from "../ast.js";
import type { PythonVersion, VersionedSyntax } from "../parsed.js";
import { type CutFinder, Scanner } from "../scanner/scanner.js";
import { isClosingBracket, isKeyword, isOpeningBracket, startsExpression, Token } from "../scanner/token.js";

/** How much is left for later. See `late-bodies.ts` and `deferred.ts`. */
export enum Skimming {
  None,
  /** The bodies of outermost functions. */
  Bodies,
  /** Those, and the bodies of classes. */
  Source,
  /** The bodies of classes, and signatures. */
  Stub,
}

export class Parser extends Scanner {
  skimming = Skimming.None;
  /** The parser that began this file. */
  first: Parser = this;
  isInClass = false;
  nextId = 0;
  isNotebook = false;
  isInFunction = false;
  hasYield = false;
  /** The first parameter of the function being read, and those of its attributes that have been assigned so far. */
  receiver: string | null = null;
  assignedAttributes: Set<string> | null = null;
  nesting = 0;
  blockNesting = 0;
  blockCount = 0;
  /** Counts the links of chains such as `a + b + c` and `a.b.c`, which deepen the tree without recursion. */
  links = 0;
  readonly versioned: VersionedSyntax[] = [];

  // Written out because the implicit one spreads its arguments, which is slow.
  constructor(text: string, offset: number, findCut: CutFinder | null, hasCarriageReturn?: boolean) {
    super(text, offset, findCut, hasCarriageReturn);
  }

  /** Looking ahead with the same class keeps the scanner's code specialized to one object shape. */
  protected override spawn(): Scanner {
    return new Parser(this.text, this.end, null, this.hasCarriageReturn);
  }

  /** A method, because the compiler would take a comparison with `token` to hold after `advance`. */
  at(token: Token): boolean {
    return this.token === token;
  }

  eat(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: Token, spelling: string): boolean {
    if (this.eat(token)) return true;
    this.failExpecting(`\`${spelling}\``);
    return false;
  }

  failExpecting(what: string): void {
    if (this.token < Token.Newline)
      this.fail(`Expected ${what} but found ${this.describeToken()}`, this.start, this.end);
    else this.fail(`Expected ${what} before the end of the line`, this.previousEnd, this.previousEnd);
  }

  describeToken(): string {
    if (this.token === Token.String || this.token === Token.FStringStart) return "a string";
    if (this.token === Token.FStringEnd) return "the end of the string";
    const spelling = this.text.slice(this.start, this.end);
    if (this.token === Token.Unknown && !/^[!-~]$/.test(spelling)) {
      return `the character U+${(spelling.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
    }
    return isKeyword(this.token) ? `the keyword \`${spelling}\`` : `\`${spelling}\``;
  }

  /** Notes that the syntax between two offsets is new in a version. */
  since(addedIn: PythonVersion, feature: string, start: number, end: number): void {
    this.versioned.push({ start, end, feature, addedIn, removedIn: null });
  }

  /** An empty node at the current token. The nodes around it stretch to reach it. */
  missing(): Missing {
    this.previousEnd = this.start;
    return { kind: NodeKind.Missing, id: this.nextId++, start: this.start, end: this.start };
  }

  identifierAt(name: string, start: number, end: number): Identifier {
    return { kind: NodeKind.Identifier, id: this.nextId++, start, end, name };
  }

  /** A keyword is taken as the name, with an error. */
  identifier(): Identifier {
    if (this.token !== Token.Name) {
      this.failExpecting("a name");
      if (!isKeyword(this.token)) {
        this.previousEnd = this.start;
        return this.identifierAt("", this.start, this.start);
      }
    }
    const identifier = this.identifierAt(this.name, this.start, this.end);
    this.advance();
    return identifier;
  }

  /** Steps over the comma after an item in brackets, and says whether another item follows. */
  hasNextItem(closer: Token): boolean {
    if (this.token === Token.Comma) {
      this.advance();
      return !this.at(closer) && !this.at(Token.Newline);
    }
    if (!startsExpression(this.token)) return false;
    this.failExpecting("`,`");
    return true;
  }

  /** Ends the bracket that opened at `open`, skipping whatever should not be there. */
  close(closer: Token, open: number): void {
    if (this.token === closer) this.advance();
    else this.recoverToCloser(closer, open);
  }

  private recoverToCloser(closer: Token, open: number): void {
    if (this.token >= Token.Newline) this.fail(`This \`${this.text[open]}\` is never closed`, open, open + 1);
    else this.failExpecting(closer === Token.RightParen ? "`)`" : closer === Token.RightBracket ? "`]`" : "`}`");
    for (let level = 0; this.token < Token.Newline; this.advance()) {
      if (isOpeningBracket(this.token) || this.token === Token.FStringStart) {
        level++;
      } else if (this.token === Token.FStringEnd) {
        if (level-- === 0) break;
      } else if (isClosingBracket(this.token) && level-- === 0) {
        this.advance();
        return;
      }
    }
    // The cursor of someone still typing the contents belongs inside the node.
    this.previousEnd = this.start;
  }

  skipToLineEnd(): void {
    while (this.token < Token.Newline) this.advance();
  }

  /** Abandons a logical line that nests past the limit. */
  tooDeep(): Missing {
    this.fail(`This code nests more than ${MAX_NESTING} levels deep`, this.start, this.end);
    this.skipToLineEnd();
    return this.missing();
  }
}

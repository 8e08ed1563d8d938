// Skimming a library's file: most of its definitions are never used, so their insides are parsed when first read.

import {
  type ClassDef,
  type Decorator,
  type Expression,
  type FunctionBody,
  type FunctionDef,
  type Identifier,
  type Keyword,
  NodeKind,
  type Parameter,
  type Span,
  type Statement,
  type TypeParameter,
} from "../ast.js";
import { EMPTY } from "../empty.js";
import { NOWHERE } from "../scanner/scanner.js";
import { blockEnd } from "../scanner/skim.js";
import { Token } from "../scanner/token.js";
import { parseBody } from "./blocks.js";
import { parseAfterName } from "./definitions.js";
import { Parser } from "./parser.js";
import { WordFinder } from "./word-finder.js";

/** These statements mean something to the rest of the file, wherever they stand. */
const FAR_REACHING = new WordFinder(["global", "import"], null);

/** Where a parser stood, for another to go on from. */
interface Bookmark {
  /** It hands out the ids of the module's unit. */
  readonly first: Parser;
  readonly offset: number;
  readonly indent: number;
}

function bookmarkOf(parser: Parser): Bookmark {
  return { first: parser.first, offset: parser.previousEnd, indent: parser.indent };
}

function resume<T>({ first, offset, indent }: Bookmark, rule: (parser: Parser) => T): T {
  const parser = new Parser(first.text, offset, null, false);
  parser.first = first;
  parser.skimming = first.skimming;
  parser.nextId = first.nextId;
  parser.indent = parser.narrowIndent = indent;
  parser.isInClass = true;
  parser.skipTo(offset);
  const result = rule(parser);
  first.nextId = parser.nextId;
  return result;
}

/** Moves past the rest of the definition and gives its end, or stays and gives `NOWHERE`. */
function skipRest(parser: Parser, obstacles: WordFinder | null): number {
  const { text, previousEnd: start, indent } = parser;
  const end = parser.narrowIndent === indent ? blockEnd(text, start, indent) : NOWHERE;
  if (end <= start || obstacles?.findsIn(text, start, end)) return NOWHERE;
  parser.skipTo(end);
  parser.eat(Token.Newline);
  return end;
}

export class DeferredClass implements ClassDef {
  readonly kind = NodeKind.ClassDef;
  private statements: readonly Statement[] | null = null;

  constructor(
    readonly id: number,
    readonly start: number,
    readonly end: number,
    readonly decorators: readonly Decorator[],
    readonly name: Identifier,
    readonly typeParameters: readonly TypeParameter[],
    readonly bases: readonly Expression[],
    readonly keywords: readonly Keyword[],
    readonly header: Span,
    private readonly bookmark: Bookmark,
  ) {}

  get body(): readonly Statement[] {
    this.statements ??= resume(this.bookmark, parseBody);
    return this.statements;
  }
}

/** The parser is past the header's colon. Null if the body has to be parsed now. */
export function deferClass(parser: Parser, head: Omit<ClassDef, "kind" | "id" | "end" | "body">): ClassDef | null {
  const bookmark = bookmarkOf(parser);
  const end = skipRest(parser, FAR_REACHING);
  if (end === NOWHERE) return null;
  const { start, decorators, name, typeParameters, bases, keywords, header } = head;
  const id = parser.nextId++;
  return new DeferredClass(id, start, end, decorators, name, typeParameters, bases, keywords, header, bookmark);
}

class DeferredStubFunction implements FunctionDef {
  readonly kind = NodeKind.FunctionDef;
  readonly typeParameters = EMPTY;
  private parsed: FunctionDef | null = null;

  constructor(
    readonly id: number,
    readonly start: number,
    readonly end: number,
    readonly decorators: readonly Decorator[],
    readonly isAsync: boolean,
    readonly name: Identifier,
    private readonly bookmark: Bookmark,
  ) {}

  get parameters(): readonly Parameter[] {
    return this.whole().parameters;
  }

  get parameterList(): Span {
    return this.whole().parameterList;
  }

  get returns(): Expression | null {
    return this.whole().returns;
  }

  get body(): FunctionBody {
    return this.whole().body;
  }

  private whole(): FunctionDef {
    const { start, decorators, isAsync, name } = this;
    this.parsed ??= resume(this.bookmark, (parser) => parseAfterName(parser, start, decorators, isAsync, name));
    return this.parsed;
  }
}

/** The parser is at the parenthesis after the name. Null if the rest has to be parsed now. */
export function deferStubFunction(
  parser: Parser,
  start: number,
  decorators: readonly Decorator[],
  isAsync: boolean,
  name: Identifier,
): FunctionDef | null {
  const bookmark = bookmarkOf(parser);
  const end = skipRest(parser, null);
  if (end === NOWHERE) return null;
  return new DeferredStubFunction(parser.nextId++, start, end, decorators, isAsync, name, bookmark);
}

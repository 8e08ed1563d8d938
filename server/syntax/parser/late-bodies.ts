// Bodies that are parsed only when they are needed. One that is checked straight after never leaves the processor's cache.

import { type FunctionBody, type FunctionDef, NodeKind, type Parameter, type Span } from "../ast.js";
import { bodyIn, NO_PARTS } from "../hollow.js";
import { parseModule } from "../parse.js";
import type { VersionedSyntax } from "../parsed.js";
import { lineStart } from "../scanner/characters.js";
import { NOWHERE } from "../scanner/scanner.js";
import { blockEnd } from "../scanner/skim.js";
import { Token } from "../scanner/token.js";
import { parseFunctionBody } from "./definitions.js";
import { Parser } from "./parser.js";
import { WordFinder } from "./word-finder.js";

/** What means something outside its function. Suppression comments are read before any body is. */
const MATTERS_OUTSIDE = new WordFinder(["yield", "nonlocal", "global", "import"], "ignore");

/** A shorter body costs less to parse than to come back to. */
const SHORTEST = 48;

/** The parser is past the colon of an outermost function. Null if the body has to be parsed now. */
export function skipFunctionBody(parser: Parser, parameters: readonly Parameter[]): FunctionBody | null {
  const { text, previousEnd: start, indent } = parser;
  if (parser.token !== Token.Newline || parser.narrowIndent !== indent) return null;
  const end = blockEnd(text, start, indent);
  if (end === NOWHERE || end - start < SHORTEST || MATTERS_OUTSIDE.findsIn(text, start, end)) return null;
  parser.skipTo(end);
  parser.eat(Token.Newline);
  return new SkippedBody(text, start, end, indent, parameters);
}

/** A hollow body that has never been parsed. Only its span is known, and that it has no `yield`. */
export class SkippedBody implements FunctionBody {
  readonly kind = NodeKind.FunctionBody;
  readonly id = 0;
  readonly parameterNames = NO_PARTS;
  readonly statements = NO_PARTS;
  readonly hasYield = false;
  readonly nodeCount = 1;
  private attributes: readonly string[] | null = null;
  /** A body that assigns attributes is read again for their types, so its tree is worth keeping. */
  private kept: LateBody | null = null;

  constructor(
    private readonly text: string,
    readonly start: number,
    readonly end: number,
    private readonly indent: number,
    private readonly parameters: readonly Parameter[],
  ) {}

  get assignedAttributes(): readonly string[] {
    this.attributes ??= (this.parse() ?? bodyIn(parseModule(this.text).module, this)).assignedAttributes;
    return this.attributes;
  }

  /** Null if it has an error, since recovery needs the whole file. */
  parse(): LateBody | null {
    const body = this.kept ?? parseBodyAlone(this.text, this, this.indent, this.parameters);
    if (body === null) return null;
    this.attributes = body.assignedAttributes;
    if (body.assignedAttributes.length > 0) this.kept = body;
    return body;
  }
}

/** A body with what its file's lists would have had about it. */
export class LateBody implements FunctionBody {
  readonly kind = NodeKind.FunctionBody;
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly parameterNames: FunctionBody["parameterNames"];
  readonly statements: FunctionBody["statements"];
  readonly hasYield: boolean;
  readonly assignedAttributes: readonly string[];
  readonly nodeCount: number;

  constructor(
    body: FunctionBody,
    /** Null if it could not be parsed alone, so that only a parse of the whole file can tell. */
    readonly versioned: readonly VersionedSyntax[] | null,
  ) {
    this.id = body.id;
    this.start = body.start;
    this.end = body.end;
    this.parameterNames = body.parameterNames;
    this.statements = body.statements;
    this.hasYield = body.hasYield;
    this.assignedAttributes = body.assignedAttributes;
    this.nodeCount = body.nodeCount;
  }
}

function parseBodyAlone(text: string, span: Span, indent: number, parameters: readonly Parameter[]): LateBody | null {
  const parser = new Parser(text, span.start, null, true);
  // Each block around it takes at least one column, so the limit on nesting is met early rather than late.
  parser.blockNesting = parser.indent = parser.narrowIndent = indent;
  parser.skipTo(span.start);
  const body = parseFunctionBody(parser, parameters);
  return parser.errors.length === 0 && body.end === span.end ? new LateBody(body, parser.versioned) : null;
}

/** Parses the hollow body of a function. Null if it has an error, since recovery needs the whole file. */
export function parseLateBody(text: string, { start, parameters, body }: FunctionDef): LateBody | null {
  if (body instanceof SkippedBody) return body.parse();
  return parseBodyAlone(text, body, start - lineStart(text, start), parameters);
}

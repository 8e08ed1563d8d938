// Bodies that are parsed only when they are needed. One that is checked straight after never leaves the processor's cache.

import { type FunctionBody, type FunctionDef, NodeKind, type Parameter } from "../ast.js";
import { EMPTY } from "../empty.js";
import { hollowBody } from "../hollow.js";
import type { VersionedSyntax } from "../parsed.js";
import { lineEnd, lineStart } from "../scanner/characters.js";
import { NOWHERE } from "../scanner/scanner.js";
import { blockEnd } from "../scanner/skim.js";
import { Token } from "../scanner/token.js";
import { parseFunctionBody } from "./definitions.js";
import { Parser } from "./parser.js";

/** What means something outside its function. Suppression comments are read before any body is. */
const MATTERS_OUTSIDE =
  /yield|nonlocal|:\s*(?:ignore|global\s|(?:lazy +)?import\s)|[\n;] *(?:global|(?:lazy +)?import)\s/;

/** Much quicker to search for, and most bodies have none. */
const TELLING_WORD = /yield|nonlocal|ignore|global|import/;

/** The receiver's attribute as a target with no `=` after it: annotated, or behind `for` or `as`. It errs towards yes. */
function targetWithoutEquals(receiver: string): RegExp {
  const annotated = String.raw`[\n;:][ (]*${receiver}[\s)]*\.\s*[^\s.(\[:,]+ *:`;
  const bound = String.raw`\b(?:for|as)\b(?:(?!\bin\b)[^\n:]|(?<=[(\[,])\n)*?\b${receiver}\b`;
  return new RegExp(`${annotated}|${bound}`);
}

const USUAL_RECEIVERS = new Map(["self", "cls"].map((name) => [name, targetWithoutEquals(name)]));

/** A shorter body costs less to parse than to come back to. */
const SHORTEST = 48;

/** The parser is past the colon of an outermost function. Null if the body has to be parsed now. */
export function skipFunctionBody(parser: Parser, parameters: readonly Parameter[]): FunctionBody | null {
  const { text, previousEnd: start, indent } = parser;
  if (parser.token !== Token.Newline || parser.narrowIndent !== indent) return null;
  const receiver = parser.isInClass && parameters.length > 0 ? parameters[0].name.name : null;
  const end = blockEnd(text, start, indent, receiver);
  if (end === NOWHERE || end - start < SHORTEST) return null;
  const source = text.slice(start, lineEnd(text, end));
  if (TELLING_WORD.test(source) && MATTERS_OUTSIDE.test(source)) return null;
  if (receiver !== null && source.includes(receiver) && USUAL_RECEIVERS.get(receiver)?.test(source) !== false)
    return null;
  parser.skipTo(end);
  parser.eat(Token.Newline);
  return hollowBody({ id: 0, start, end, hasYield: false, assignedAttributes: EMPTY, nodeCount: 1 });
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

/** Parses the hollow body of a function. Null if it has an error, since recovery needs the whole file. */
export function parseLateBody(text: string, { start, parameters, body: hollow }: FunctionDef): LateBody | null {
  const parser = new Parser(text, hollow.start, null, true);
  // Each block around it takes at least one column, so the limit on nesting is met early rather than late.
  parser.blockNesting = parser.indent = parser.narrowIndent = start - lineStart(text, start);
  parser.skipTo(hollow.start);
  const body = parseFunctionBody(parser, parameters);
  return parser.errors.length === 0 && body.end === hollow.end ? new LateBody(body, parser.versioned) : null;
}

// String, bytes, f-string and t-string literals, and their implicit concatenation.

import { MAX_NESTING } from "../../limits.js";
import { type Expression, type Interpolation, NodeKind, StringFlags } from "../ast.js";
import { compact } from "../empty.js";
import { type FStringFrame, FStringMode, Quoting } from "../scanner/strings.js";
import { Token } from "../scanner/token.js";
import { stringValue } from "./escapes.js";
import { parseValue } from "./expressions.js";
import type { Parser } from "./parser.js";

type Part = string | Interpolation;

const INCOMPATIBLE = Quoting.Bytes | Quoting.Template;

function isAtString(parser: Parser): boolean {
  return parser.token === Token.String || parser.token === Token.FStringStart;
}

export function parseStrings(parser: Parser): Expression {
  const { start, quoting } = parser;
  let flags = StringFlags.None;
  let text = "";
  let parts: Part[] | null = null;
  let isMixed = false;
  do {
    if (parser.start !== start) flags |= StringFlags.Concatenated;
    if ((parser.quoting ^ quoting) & INCOMPATIBLE) isMixed = true;
    if (parser.token === Token.FStringStart) {
      parts ??= text === "" ? [] : [text];
      parseFString(parser, parts);
      continue;
    }
    const source = parser.text.slice(parser.contentStart, parser.contentEnd);
    const value = stringValue(parser, source, parser.contentStart, parser.quoting);
    if (value !== source) flags |= StringFlags.Escaped;
    if (parser.quoting & Quoting.Unterminated) flags |= StringFlags.Unterminated;
    if (parts === null) text += value;
    else addText(parts, value);
    parser.advance();
  } while (isAtString(parser));
  const id = parser.nextId++;
  const end = parser.previousEnd;
  if (isMixed) parser.report("Bytes literals and t-strings can be joined only to their own kind", start, end);
  if (parts !== null) {
    return {
      kind: quoting & Quoting.Template ? NodeKind.TString : NodeKind.FString,
      id,
      start,
      end,
      parts: compact(parts),
    };
  }
  if (quoting & Quoting.Bytes) return { kind: NodeKind.Bytes, id, start, end, value: text };
  if (quoting & Quoting.Raw) flags |= StringFlags.Raw;
  if (quoting & Quoting.Triple) flags |= StringFlags.TripleQuoted;
  return { kind: NodeKind.Str, id, start, end, value: text, flags };
}

function addText(parts: Part[], text: string): void {
  if (text === "") return;
  const last = parts.at(-1);
  if (typeof last === "string") parts[parts.length - 1] = last + text;
  else parts.push(text);
}

function parseFString(parser: Parser, parts: Part[]): void {
  const { start, quoting } = parser;
  parser.advance();
  parseParts(parser, parts, quoting, 0);
  if (!parser.eat(Token.FStringEnd)) parser.failExpecting("the end of the string");
  if (quoting & Quoting.Template) parser.since(14, "a t-string", start, parser.previousEnd);
}

/** `level` counts the format specifications around these parts. */
function parseParts(parser: Parser, parts: Part[], quoting: Quoting, level: number): void {
  for (;;) {
    const frame = parser.fString;
    if (parser.token === Token.FStringMiddle) {
      const source = parser.text.slice(parser.start, parser.end);
      addText(parts, stringValue(parser, source.replace(/([{}])\1/g, "$1"), parser.start, quoting));
      parser.advance();
    } else if (parser.token === Token.LeftBrace && frame?.mode === FStringMode.Field) {
      parts.push(parseInterpolation(parser, frame, level));
    } else {
      return;
    }
  }
}

function parseInterpolation(parser: Parser, frame: FStringFrame, level: number): Interpolation {
  const start = parser.start;
  const commentCount = parser.comments.length;
  if (level > 2) parser.fail("Format specifications are nested too deeply", start, start + 1);
  parser.advance();
  const value = parseValue(parser);
  if (value.kind === NodeKind.Starred) parser.fail("A starred expression is not allowed here", value.start, value.end);
  if (frame.quoting & Quoting.Format) noteRelaxedSyntax(parser, frame, start, parser.comments.length > commentCount);
  const isDebug = parser.eat(Token.Equals);
  if (isDebug) parser.since(8, "`=` in an f-string", parser.previousEnd - 1, parser.previousEnd);
  const conversion = parser.eat(Token.Bang) ? parseConversion(parser) : null;
  let format: Part[] | null = null;
  if (level < MAX_NESTING && parser.eat(Token.Colon)) {
    format = [];
    parseParts(parser, format, frame.quoting, level + 1);
  }
  parser.close(Token.RightBrace, start);
  const end = parser.previousEnd;
  return { kind: NodeKind.Interpolation, id: parser.nextId++, start, end, value, isDebug, conversion, format };
}

function parseConversion(parser: Parser): string | null {
  const { name, token } = parser;
  if (token !== Token.Name || parser.start !== parser.previousEnd || (name !== "r" && name !== "s" && name !== "a")) {
    parser.failExpecting("`r`, `s` or `a` directly after `!`");
  }
  return parser.eat(Token.Name) ? name : null;
}

/** Before 3.12 an f-string was read as an ordinary string first, which limited what its fields could hold. */
function noteRelaxedSyntax(parser: Parser, frame: FStringFrame, open: number, hasComment: boolean): void {
  const source = parser.text.slice(open, parser.start);
  if (!/[\\'"#\r\n]/.test(source)) return;
  const isTriple = (frame.quoting & Quoting.Triple) !== 0;
  const note = (index: number, what: string) => {
    if (index >= 0) parser.since(12, `${what} in an f-string's field`, open + index, open + index + 1);
  };
  note(source.indexOf("\\"), "a backslash");
  note(source.indexOf(String.fromCharCode(frame.quote).repeat(isTriple ? 3 : 1)), "the enclosing quote");
  if (hasComment) note(source.indexOf("#"), "a comment");
  else if (!isTriple && /[\r\n]/.test(source)) note(0, "a line break");
}

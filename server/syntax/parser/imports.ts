// Import statements.

import { type Identifier, type ImportAlias, NodeKind, type Statement } from "../ast.js";
import { compact } from "../empty.js";
import { intern } from "../scanner/names.js";
import { isKeyword, Token } from "../scanner/token.js";
import type { Parser } from "./parser.js";

export function parseImport(parser: Parser, start: number, isLazy: boolean): Statement {
  const names: ImportAlias[] = [];
  do {
    parser.advance();
    names.push(parseAlias(parser, parseDottedName(parser)));
  } while (parser.token === Token.Comma);
  return { kind: NodeKind.Import, id: parser.nextId++, start, end: parser.previousEnd, names: compact(names), isLazy };
}

export function parseImportFrom(parser: Parser, start: number, isLazy: boolean): Statement {
  parser.advance();
  let level = 0;
  for (; parser.token === Token.Dot || parser.token === Token.Ellipsis; parser.advance()) {
    level += parser.end - parser.start;
  }
  let module: Identifier | null = null;
  if (parser.token === Token.Name) module = parseDottedName(parser);
  else if (level === 0) parser.failExpecting("a module name");
  const names: ImportAlias[] = [];
  if (parser.expect(Token.Import, "import")) parseImportedNames(parser, names);
  else parser.previousEnd = parser.start;
  const end = parser.previousEnd;
  return { kind: NodeKind.ImportFrom, id: parser.nextId++, start, end, level, module, names: compact(names), isLazy };
}

function parseImportedNames(parser: Parser, names: ImportAlias[]): void {
  const open = parser.start;
  const isParenthesized = parser.eat(Token.LeftParen);
  do {
    const { token, start, end } = parser;
    if (parser.eat(Token.Star)) {
      names.push(makeAlias(parser, parser.identifierAt("*", start, end), null));
    } else if (token === Token.Name || isKeyword(token)) {
      names.push(parseAlias(parser, parser.identifier()));
    } else {
      parser.failExpecting("a name to import");
      parser.previousEnd = start;
      break;
    }
  } while (isParenthesized ? parser.hasNextItem(Token.RightParen) : eatSeparator(parser));
  if (isParenthesized) parser.close(Token.RightParen, open);
  if ((isParenthesized || names.length > 1) && names.some((alias) => alias.name.name === "*")) {
    parser.fail("`*` must stand alone after `import`", open, parser.previousEnd);
  }
}

function eatSeparator(parser: Parser): boolean {
  if (parser.token !== Token.Dot) return parser.eat(Token.Comma);
  parser.fail("A name imported from a module cannot have dots", parser.start, parser.end);
  parser.advance();
  return true;
}

function parseDottedName(parser: Parser): Identifier {
  const first = parser.identifier();
  if (parser.token !== Token.Dot) return first;
  let name = first.name;
  while (parser.eat(Token.Dot)) {
    name += ".";
    if (!parser.at(Token.Name)) {
      parser.failExpecting("a name");
      if (!isKeyword(parser.token) || parser.start !== parser.previousEnd) break;
    }
    name += parser.name;
    parser.advance();
  }
  return { kind: NodeKind.Identifier, id: first.id, start: first.start, end: parser.previousEnd, name: intern(name) };
}

function parseAlias(parser: Parser, name: Identifier): ImportAlias {
  return makeAlias(parser, name, parser.eat(Token.As) ? parser.identifier() : null);
}

function makeAlias(parser: Parser, name: Identifier, asName: Identifier | null): ImportAlias {
  return { kind: NodeKind.ImportAlias, id: parser.nextId++, start: name.start, end: parser.previousEnd, name, asName };
}

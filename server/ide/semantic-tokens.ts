// Colouring names by what they stand for.

import { IdentityKind } from "../binder/identity.js";
import { type Definition, DefinitionKind, ScopeKind } from "../binder/model.js";
import { checkCancelled } from "../db/runtime.js";
import { declaredBy } from "../infer/annotations/declarations.js";
import { denotedType } from "../infer/annotations/denotation.js";
import { AssignedOn, receiverOfMethod } from "../infer/members/implicit.js";
import { Origin, type SourceFile } from "../project/model.js";
import { NodeKind, type Span } from "../syntax/ast.js";
import { TypeKind } from "../types/base.js";
import { Qualifiers } from "../types/lookup.js";
import type { Type } from "../types/model.js";
import { decoratorNames, isMarkedDeprecated, kindOfDefinition, kindOfOrigins } from "./cursor/kinds.js";
import { type Mention, mentionOf } from "./cursor/mentions.js";
import { isImportDefinition, type Origins, originsOfMention } from "./cursor/origins.js";
import { definitionAtSite, isStatement, rootSite, type Site, walk } from "./cursor/site.js";
import { covers, sourceOf } from "./cursor/text.js";
import { type SemanticToken, type SymbolKind, TOKEN_MODIFIERS, TOKEN_TYPES } from "./model.js";
import { typeOfMention } from "./navigation/definition.js";

type TokenType = (typeof TOKEN_TYPES)[number];

const TYPE_OF_KIND: Readonly<Record<SymbolKind, TokenType>> = {
  module: "namespace",
  class: "class",
  enum: "enum",
  enumMember: "enumMember",
  function: "function",
  method: "method",
  constructor: "method",
  property: "property",
  field: "property",
  variable: "variable",
  constant: "variable",
  parameter: "parameter",
  typeParameter: "typeParameter",
  typeAlias: "type",
};

function parameterToken({ scope, detail }: Definition): TokenType {
  const isReceiver =
    detail === 0 && scope.kind === ScopeKind.Function && scope.identity.parent?.kind === IdentityKind.Class;
  const receiver = isReceiver ? receiverOfMethod(scope.identity) : null;
  if (receiver === null) return "parameter";
  return receiver === AssignedOn.Class ? "clsParameter" : "selfParameter";
}

/** A variable that holds a class, a module or a type is coloured as that. */
function tokenOfValue(type: Type): TokenType | null {
  switch (type.kind) {
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SpecialForm:
      return "class";
    case TypeKind.Module:
      return "namespace";
    case TypeKind.Function:
      return "function";
    case TypeKind.BoundMethod:
      return "method";
    case TypeKind.KnownValue: {
      const denoted = denotedType(type);
      return denoted && (denoted.kind === TypeKind.TypeVar ? "typeParameter" : "type");
    }
    default:
      return null;
  }
}

function isDecoratorName({ node, parent }: Site): boolean {
  const expression = node.kind === NodeKind.Identifier ? parent?.parent : parent;
  if (expression?.node.kind !== NodeKind.Call) return expression?.node.kind === NodeKind.Decorator;
  return expression.parent?.node.kind === NodeKind.Decorator && covers(expression.node.callee, node);
}

function tokenTypeOf(mention: Mention, origins: Origins): TokenType | null {
  const [first] = origins.definitions;
  if (isDecoratorName(mention.site)) return "decorator";
  const original = first?.place?.parent === null ? first.place.definitions[0] : undefined;
  if (original?.kind === DefinitionKind.Parameter) return parameterToken(original);
  const kind = kindOfOrigins(origins);
  if (kind !== "variable" && kind !== "constant" && kind !== "field") return TYPE_OF_KIND[kind];
  return tokenOfValue(typeOfMention(mention)) ?? (first === undefined ? null : TYPE_OF_KIND[kind]);
}

function modifiersOf({ site }: Mention, { definitions: [first] }: Origins): number {
  if (first === undefined) return 0;
  const own = definitionAtSite(site);
  const fn = first.kind === DefinitionKind.Function ? first.node : null;
  const holds: Readonly<Record<(typeof TOKEN_MODIFIERS)[number], boolean>> = {
    definition: own !== null && !isImportDefinition(own) && own.kind !== DefinitionKind.Augmented,
    readonly:
      kindOfDefinition(first) === "constant" ||
      (first.kind === DefinitionKind.Annotated && (declaredBy(first).qualifiers & Qualifiers.Final) !== 0),
    async: fn?.isAsync === true,
    static: fn !== null && decoratorNames(fn).includes("staticmethod"),
    deprecated: isMarkedDeprecated(first),
    defaultLibrary: first.scope.unit.file.origin === Origin.StandardLibrary,
  };
  return TOKEN_MODIFIERS.reduce((bits, name, index) => (holds[name] ? bits | (1 << index) : bits), 0);
}

function addTokens(site: Site, tokens: SemanticToken[]): void {
  const { node, parent } = site;
  if (node.kind !== NodeKind.Name && node.kind !== NodeKind.Identifier) return;
  const add = ({ start, end }: Span, type: TokenType, modifiers = 0) =>
    tokens.push({ start, end, type: TOKEN_TYPES.indexOf(type), modifiers });
  const outer = parent?.node;
  if (outer?.kind === NodeKind.ImportFrom || parent?.parent?.node.kind === NodeKind.Import) {
    for (const part of sourceOf(site.file.text(), node).matchAll(/[^.\s\\]+/g))
      add({ start: node.start + part.index, end: node.start + part.index + part[0].length }, "namespace");
  } else if (outer?.kind === NodeKind.Keyword && outer.name === node) {
    if (node.name !== "") add(node, "parameter");
  } else {
    const mention = mentionOf(site);
    if (mention === null) return;
    const origins = originsOfMention(mention);
    const type = tokenTypeOf(mention, origins);
    if (type !== null) add(node, type, modifiersOf(mention, origins));
  }
}

export function tokensIn(file: SourceFile, span: Span): SemanticToken[] {
  const tokens: SemanticToken[] = [];
  walk(
    rootSite(file, true),
    (site) => {
      if (isStatement(site.node)) checkCancelled();
      addTokens(site, tokens);
    },
    span,
  );
  return tokens.filter(({ start, end }) => start < span.end && span.start < end).sort((a, b) => a.start - b.start);
}

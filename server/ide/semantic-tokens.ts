// Colouring names by what they stand for.

import { IdentityKind } from "../binder/identity.js";
import { type Definition, DefinitionKind, ScopeKind, type Unit } from "../binder/model.js";
import { Query } from "../db/query.js";
import { AssignedOn, declaredBy, denotedType, receiverOfMethod, variableOfObject, within } from "../infer/index.js";
import { Origin, type SourceFile } from "../project/model.js";
import { type Node, NodeKind, type Span } from "../syntax/ast.js";
import { TypeKind } from "../types/base.js";
import { Qualifiers } from "../types/lookup.js";
import type { Type } from "../types/model.js";
import { decoratorNames, isMarkedDeprecated, kindOfDefinition, kindOfOrigins } from "./cursor/kinds.js";
import { type Mention, mentionOf } from "./cursor/mentions.js";
import { isImportDefinition, type Origins, originsOfMention } from "./cursor/origins.js";
import { definitionAtSite, Site, unitsOf, walk } from "./cursor/site.js";
import { covers } from "./cursor/text.js";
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
    case TypeKind.KnownValue:
      return variableOfObject(type) === null ? denotedType(type) && "type" : "typeParameter";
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

/** The span follows its node when an edit elsewhere moves that. */
interface Token {
  readonly span: Span;
  readonly type: TokenType;
  readonly modifiers: number;
}

function addTokens(site: Site, tokens: Token[]): void {
  const { node, parent, quotedIn } = site;
  if ((node.kind !== NodeKind.Name && node.kind !== NodeKind.Identifier) || node.name === "") return;
  const span = quotedIn === null ? node : within(outermostString(site), node.start, node.end);
  const outer = parent?.node;
  if (outer?.kind === NodeKind.ImportFrom || parent?.parent?.node.kind === NodeKind.Import) {
    const isCompact = node.end - node.start === node.name.length;
    for (const { 0: part, index } of isCompact ? node.name.matchAll(/[^.]+/g) : [])
      tokens.push({
        span: within(node, node.start + index, node.start + index + part.length),
        type: "namespace",
        modifiers: 0,
      });
  } else if (outer?.kind === NodeKind.Keyword && outer.name === node) {
    tokens.push({ span, type: "parameter", modifiers: 0 });
  } else {
    const mention = mentionOf(site);
    if (mention === null) return;
    const origins = originsOfMention(mention);
    const type = tokenTypeOf(mention, origins);
    if (type !== null) tokens.push({ span, type, modifiers: modifiersOf(mention, origins) });
  }
}

function outermostString(site: Site): Node {
  return site.closest(({ quotedIn }) => quotedIn === null)?.node ?? site.node;
}

const unitTokens = new Query("semanticTokens", (unit: Unit): readonly Token[] => {
  const tokens: Token[] = [];
  const root = new Site(unit.node, null, unit.root, null, false, true);
  walk(root, (site) => {
    addTokens(site, tokens);
    return site.scope.unit === unit;
  });
  return tokens;
});

export function tokensIn(file: SourceFile, range: Span): SemanticToken[] {
  return unitsOf(file, range)
    .flatMap((unit) => unitTokens.get(unit))
    .map(({ span: { start, end }, type, modifiers }) => ({ start, end, type: TOKEN_TYPES.indexOf(type), modifiers }))
    .filter(({ start, end }) => start < range.end && range.start < end)
    .sort((a, b) => a.start - b.start);
}

// The type or signature at the cursor, and its documentation.

import { IdentityKind } from "../binder/identity.js";
import { DefinitionKind } from "../binder/model.js";
import { definitionWithIdentity } from "../binder/units.js";
import { declaredSignature, denotedType, variableOfObject } from "../infer/index.js";
import type { SourceFile } from "../project/model.js";
import { type Call, type Node, NodeKind, ParameterKind } from "../syntax/ast.js";
import { isExpression } from "../syntax/visit.js";
import { NEVER, TypeKind, UNKNOWN } from "../types/base.js";
import { displaySignature, showType } from "../types/display/display.js";
import { hasClassFlag, resolveAlias } from "../types/hierarchy.js";
import { type Signature, signatureWith } from "../types/kinds/callables.js";
import { ClassFlags } from "../types/kinds/classes.js";
import type { Type } from "../types/model.js";
import { aliasesOf, declaredText } from "./cursor/aliases.js";
import { callOfCallee, signaturesOfCall, signaturesOfValue } from "./cursor/calls.js";
import { type Mention, mentionOf } from "./cursor/mentions.js";
import { operatorAt } from "./cursor/operators.js";
import type { Origins } from "./cursor/origins.js";
import { originsOfMention } from "./cursor/origins.js";
import { definitionAtSite, type Site, siteAt } from "./cursor/site.js";
import { commentAt, spanOf } from "./cursor/text.js";
import { bestTypeAt, checkedTypeAt, functionBehind, guessedReturnType } from "./cursor/types.js";
import { documentationOf } from "./docstrings/find.js";
import type { Hover } from "./model.js";
import { definitionsOfSignatures, typeOfMention } from "./navigation/definition.js";

function textOfSignature(name: string, signature: Signature): string {
  const guessed = signature.origin?.kind === IdentityKind.Function ? guessedReturnType(signature.origin) : null;
  const shown =
    guessed === null || signature.origin?.name === "__init__"
      ? signature
      : signatureWith(signature, { returns: guessed });
  return `def ${name}${textOfSpans(shown)}`;
}

function textOfSpans(signature: Signature): string {
  return displaySignature(signature, { isMultiline: true, written: aliasesOf(signature) })
    .spans.map(({ text }) => text)
    .join("");
}

/** A function has a line for each overload, and its parameters on lines of their own. */
export function describeType(type: Type): string {
  const fn = functionBehind(type);
  if (fn === null) return showType(type, { isMultiline: true, isComplete: true });
  return signaturesOfValue(type)
    .map((each) => textOfSignature(fn.identity.name, each))
    .join("\n");
}

/** What a decorator has made of a function, or an object that only stands for one, as numpy's `zeros` does. */
function standsForFunction(type: Type, { definitions }: Origins): boolean {
  if (functionBehind(type) !== null || signaturesOfValue(type).length === 0) return false;
  const isDecorated = definitions.length > 0 && definitions.every(({ kind }) => kind === DefinitionKind.Function);
  if (type.kind !== TypeKind.Instance) return isDecorated;
  return type.cls.name.startsWith("_") && (isDecorated || hasClassFlag(type.cls, ClassFlags.Protocol));
}

/** A wrapper that takes anything says less than the function that it wraps. */
function namedSignature(name: string, signature: Signature, { definitions }: Origins): string {
  const [written] = definitions;
  const takesAnything = signature.parameters.length === 2 && signature.parameters[0].kind === ParameterKind.Variadic;
  return textOfSignature(
    name,
    takesAnything && written?.kind === DefinitionKind.Function ? declaredSignature(written.detail) : signature,
  );
}

function hoverOnCallee(call: Site<Call>, mention: Mention): Hover | null {
  const { callee, signatures, active, isMatched } = signaturesOfCall(call, call.node);
  const chosen = signatures[active];
  if (chosen === undefined) return null;
  const fn = functionBehind(callee);
  const origins = originsOfMention(mention);
  if (fn !== null && isMatched) {
    const documentation = documentationOf({
      ...origins,
      definitions: [...definitionsOfSignatures([chosen]), ...origins.definitions],
    });
    return { span: mention.span, code: textOfSignature(fn.identity.name, chosen), documentation };
  }
  if (standsForFunction(callee, origins))
    return {
      span: mention.span,
      code: namedSignature(mention.name, chosen, origins),
      documentation: documentationOf(origins),
    };
  if (callee.kind !== TypeKind.ClassLiteral) return null;
  const constructors = (isMatched ? [chosen] : signatures).map((each) => {
    const text = textOfSpans(signatureWith(each, { returns: NEVER }));
    return `class ${callee.cls.name}${text.slice(0, text.lastIndexOf(" -> "))}`;
  });
  return { span: mention.span, code: constructors.join("\n"), documentation: documentationOf(origins) };
}

function hoverOnMention(mention: Mention): Hover {
  const { site, span, name } = mention;
  const call = callOfCallee(site);
  const called = call && hoverOnCallee(call, mention);
  if (called) return called;
  const type = typeOfMention(mention);
  const origins = originsOfMention(mention);
  const fn = functionBehind(type);
  const behind = fn && definitionWithIdentity(fn.identity);
  const documentation = documentationOf({
    ...origins,
    definitions: [...origins.definitions, ...(behind ? [behind] : [])],
  });
  const own = definitionAtSite(site);
  if (own?.kind === DefinitionKind.Function)
    return { span, code: textOfSignature(name, declaredSignature(own.detail)), documentation };
  if (standsForFunction(type, origins))
    return {
      span,
      code: signaturesOfValue(type)
        .map((each) => namedSignature(name, each, origins))
        .join("\n"),
      documentation,
    };
  const isKeyword = site.parent?.node.kind === NodeKind.Keyword && site.node.kind === NodeKind.Identifier;
  const denoted =
    site.isInAnnotation && type.kind !== TypeKind.SpecialForm && type.kind !== TypeKind.ClassLiteral
      ? (variableOfObject(type) ?? denotedType(type))
      : null;
  const code =
    site.isInAnnotation && type.kind === TypeKind.ClassLiteral
      ? type.cls.name
      : ((site.isInAnnotation ? null : declaredText(origins.definitions[0], type)) ??
        describeType(denoted === null ? type : resolveAlias(denoted)));
  return { span, code: isKeyword ? `(parameter) ${name}: ${code}` : code, documentation };
}

/** A literal's type says nothing that its text does not. */
function isWorthDescribing({ kind }: Node): boolean {
  return kind !== NodeKind.Missing && (kind < NodeKind.Str || kind > NodeKind.TString);
}

export function hoverAt(file: SourceFile, offset: number): Hover | null {
  const site = siteAt(file, offset);
  const mention = mentionOf(site, offset);
  if (mention !== null) return hoverOnMention(mention);
  const operator = operatorAt(site, offset);
  if (operator !== null) {
    const { span, signatures } = operator;
    const code = signatures.map((each) => textOfSignature(each.origin?.name ?? "", each)).join("\n");
    return {
      span,
      code,
      documentation: documentationOf({ definitions: definitionsOfSignatures(signatures), modules: [] }),
    };
  }
  const parsed = file.parsed();
  const isOnCode = /\S/.test(parsed.text[offset] ?? "") && commentAt(parsed, offset) === null;
  if (!isOnCode || site.isInAnnotation || !isExpression(site.node) || !isWorthDescribing(site.node)) return null;
  const checked = checkedTypeAt(site);
  return {
    span: spanOf(site.node),
    code: describeType(checked === null || checked === UNKNOWN ? bestTypeAt(site) : checked),
    documentation: null,
  };
}

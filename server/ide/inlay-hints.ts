// Hints for the types of variables and results, and for the names of arguments.

import { IdentityKind } from "../binder/identity.js";
import { DefinitionKind, ScopeKind } from "../binder/model.js";
import { definitionWithIdentity, nameOfDefinition } from "../binder/units.js";
import { checkCancelled } from "../db/runtime.js";
import { hasTrivialBody, isDunder, memberDefinitions } from "../infer/index.js";
import type { SourceFile } from "../project/model.js";
import {
  Access,
  type Call,
  type Expression,
  type FunctionDef,
  NodeKind,
  ParameterKind,
  type Span,
} from "../syntax/ast.js";
import { NEVER, TypeKind } from "../types/base.js";
import { displayType, showType } from "../types/display/display.js";
import { instancesOf } from "../types/hierarchy.js";
import type { SignatureParameter } from "../types/kinds/callables.js";
import { isInstanceOf, KnownClass } from "../types/known-classes.js";
import type { Type } from "../types/model.js";
import { promote } from "../types/transform/promote.js";
import { areAnnotationsRead, canDeclare } from "./behaviour/annotating.js";
import { inspectorOf, isOverridden } from "./behaviour/decorators.js";
import { signaturesOfCall } from "./cursor/calls.js";
import { definitionOfParameter } from "./cursor/keywords.js";
import { bodyScopeOf, definitionAtSite, finalName, isStatement, rootSite, type Site, walk } from "./cursor/site.js";
import { startOfCodeAfter, withParentheses } from "./cursor/text.js";
import { bestTypeAt, guessedReturnType } from "./cursor/types.js";
import { writeAnnotation } from "./imports/annotations.js";
import type { HintPart, HintSettings, InlayHint, TextEdit } from "./model.js";
import { targetOfDefinition, targetsOfType } from "./navigation/targets.js";

function typeHint(offset: number, lead: string, type: Type, written: ReturnType<typeof writeAnnotation>): InlayHint {
  const parts: HintPart[] = [{ text: lead, target: null }];
  for (const { text, type: named } of displayType(type).spans) {
    const target = named && (targetsOfType(named)[0] ?? null);
    const last = parts[parts.length - 1];
    if (target === null && last.target === null) parts[parts.length - 1] = { text: last.text + text, target };
    else parts.push({ text, target });
  }
  const edits: TextEdit[] =
    written === null ? [] : [...written.imports, { start: offset, end: offset, text: lead + written.text }];
  return { offset, kind: "type", parts, edits };
}

function isLiteral(node: Expression): boolean {
  if (node.kind === NodeKind.Tuple) return node.elements.every(isLiteral);
  if (node.kind === NodeKind.Unary) return node.operator !== "not" && isLiteral(node.operand);
  return node.kind >= NodeKind.Str && node.kind <= NodeKind.TString;
}

function repeatsSource(value: Expression, type: Type): boolean {
  if (isLiteral(value) || type.kind === TypeKind.KnownValue || type.kind === TypeKind.SpecialForm) return true;
  const name = finalName(value.kind === NodeKind.Call ? value.callee : value);
  if (type.kind === TypeKind.ClassLiteral)
    return type.cls.name === name || type.cls.identity.kind === IdentityKind.Call;
  if (type.kind === TypeKind.GenericAlias) return value.kind === NodeKind.Subscript;
  if (type.kind === TypeKind.Literal)
    return type.enumClass !== null && type.value === name && value.kind === NodeKind.Attribute;
  if (value.kind !== NodeKind.Call) return false;
  const generic = value.callee.kind === NodeKind.Subscript ? finalName(value.callee.value) : null;
  return (type.kind === TypeKind.Instance && type.cls.name === generic) || showType(type) === name;
}

function variableHint(site: Site): InlayHint | null {
  const definition = definitionAtSite(site);
  if (definition?.kind !== DefinitionKind.Assignment) return null;
  const { node, target, scope } = definition;
  if (nameOfDefinition(definition) === "_" || isDunder(nameOfDefinition(definition))) return null;
  const type = bestTypeAt(site);
  if (type.kind === TypeKind.Dynamic || type === NEVER || repeatsSource(node.value, type)) return null;
  const declared =
    target.kind === NodeKind.Name && scope.kind !== ScopeKind.Class ? widenExactNumbers(type) : promote(type);
  const isParenthesized = target.start !== node.start;
  const written =
    !isParenthesized && canDeclare(definition, declared) ? writeAnnotation(declared, scope, target.end) : null;
  return typeHint(target.end, ": ", written === null ? type : declared, written);
}

/** No annotation means exactly `float` or `complex`. */
function widenExactNumbers(type: Type): Type {
  return isInstanceOf(type, KnownClass.Float) || isInstanceOf(type, KnownClass.Complex) ? promote(type) : type;
}

function returnHint(site: Site, node: FunctionDef): InlayHint | null {
  const definition = site.scope.unit.definitionAt(node.name);
  const offset = node.parameterList.end;
  if (
    definition?.kind !== DefinitionKind.Function ||
    site.file.text()[offset - 1] !== ")" ||
    hasTrivialBody(definition.detail)
  )
    return null;
  const guessed = guessedReturnType(definition.detail);
  if (guessed === null || guessed === NEVER) return null;
  const isWrapped =
    node.isAsync && guessed.kind === TypeKind.Instance && guessed.cls.known === KnownClass.CoroutineType;
  const type = promote(isWrapped ? guessed.args[2] : guessed);
  if (type.kind === TypeKind.Dynamic) return null;
  const header = site.scope.unit.typeParameterScopeOf(node) ?? site.scope;
  return typeHint(
    offset,
    " -> ",
    type,
    areAnnotationsRead(definition) ? null : writeAnnotation(type, header, offset, bodyScopeOf(site) ?? header),
  );
}

/** Whether the function that gets a keyword at run time is the one whose signature is known. */
function takesKeywordsAsWritten(callee: Type, { origin }: SignatureParameter): boolean {
  const definition = origin && definitionWithIdentity(origin);
  if (definition?.kind !== DefinitionKind.Function) return callee.kind === TypeKind.ClassLiteral;
  const made = instancesOf(callee);
  // `__new__` gets the arguments too, and that of an exception keeps the positional ones.
  const hasRival =
    made !== null &&
    memberDefinitions(made, "__new__").some(
      ({ scope }) => scope.identity.name !== "object" && scope.identity !== origin?.parent,
    );
  const isExact =
    callee.kind === TypeKind.Function || callee.kind === TypeKind.BoundMethod || callee.kind === TypeKind.ClassLiteral;
  return (
    isExact && !hasRival && inspectorOf(definition) === null && (made !== null || !isOverridden(definition.detail))
  );
}

/** Whether the argument already says the parameter's name: `size`, `cfg.size`, `size()[0]`, `new_size`. */
function isNamedLike(node: Expression, parameter: string): boolean {
  if (node.kind === NodeKind.Call) return isNamedLike(node.callee, parameter);
  if (node.kind === NodeKind.Subscript || node.kind === NodeKind.Await) return isNamedLike(node.value, parameter);
  const wanted = `_${parameter.toLowerCase().replace(/^_+|_+$/g, "")}_`;
  const name = `_${finalName(node)?.toLowerCase() ?? ""}_`;
  return name.startsWith(wanted) || name.endsWith(wanted);
}

function argumentHints(site: Site, node: Call): InlayHint[] {
  const { signatures, active, isMatched, callee } = signaturesOfCall(site, node);
  if (signatures.length === 0 || !isMatched) return [];
  const parsed = site.file.parsed();
  const open = startOfCodeAfter(parsed, withParentheses(parsed, node.callee, node.start).end);
  const starred = node.args.findIndex(({ kind }) => kind === NodeKind.Starred);
  return node.args.slice(0, starred < 0 ? undefined : starred).flatMap((argument, index) => {
    const parameter = signatures[active].parameters[index];
    const name = parameter?.kind === ParameterKind.PositionalOrKeyword ? parameter.name : null;
    if (name === null || argument.start === open || isNamedLike(argument, name)) return [];
    const offset = withParentheses(parsed, argument, open + 1).start;
    const definition = definitionOfParameter(parameter);
    // Only the last positional argument can become a keyword one. The checker reads library calls such as `cast` by position.
    const isSpecial = callee.kind === TypeKind.Union || /^typing/.test(parameter.origin?.file.moduleName() ?? "");
    const isWritable =
      index === node.args.length - 1 &&
      argument.kind !== NodeKind.Named &&
      !isSpecial &&
      takesKeywordsAsWritten(callee, parameter);
    const parts = [
      { text: name, target: definition && targetOfDefinition(definition) },
      { text: "=", target: null },
    ];
    return [
      { offset, kind: "parameter", parts, edits: isWritable ? [{ start: offset, end: offset, text: `${name}=` }] : [] },
    ];
  });
}

export function hintsIn(file: SourceFile, span: Span, settings: HintSettings): InlayHint[] {
  const hints: (InlayHint | null)[] = [];
  const visit = (site: Site) => {
    const { node } = site;
    if (isStatement(node)) checkCancelled();
    const isTarget = (node.kind === NodeKind.Name || node.kind === NodeKind.Attribute) && node.access === Access.Store;
    if (isTarget && settings.variableTypes) hints.push(variableHint(site));
    else if (node.kind === NodeKind.FunctionDef && settings.returnTypes) hints.push(returnHint(site, node));
    else if (node.kind === NodeKind.Call && node.args.length > 0 && settings.callArgumentNames)
      hints.push(...argumentHints(site, node));
    return node.kind !== NodeKind.Str;
  };
  walk(rootSite(file, true), visit, span);
  return hints
    .filter((hint) => hint !== null)
    .filter(({ offset }) => span.start <= offset && offset <= span.end)
    .sort((a, b) => a.offset - b.offset);
}

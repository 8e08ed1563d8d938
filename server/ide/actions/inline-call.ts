// Replacing a call with the body of its function.

import type { Definition, FunctionDefinition, Scope } from "../../binder/model.js";
import { DefinitionKind, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { hasTrivialBody, isDunder } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { counted } from "../../project/words.js";
import type { Call, Expression, Node, Parameter, Span } from "../../syntax/ast.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { parseAnnotation } from "../../syntax/parse.js";
import { TypeKind } from "../../types/base.js";
import { isOverridden } from "../behaviour/decorators.js";
import { acts, commute, effectsOf, isConstant, isHarmless } from "../behaviour/effects.js";
import {
  hasFinalizer,
  isWeaklyHeld,
  needsItsMethod,
  readsTheStack,
  readsVariablesByName,
} from "../behaviour/frames.js";
import { jumpsOutOf } from "../behaviour/handover.js";
import { fallsThrough } from "../behaviour/liveness.js";
import { hoistOf, isValue } from "../behaviour/order.js";
import type { Use } from "../behaviour/uses.js";
import {
  bodyAround,
  hasMangledName,
  isDeferred,
  manglerAt,
  meansTheSame,
  statementAround,
  variableUses,
} from "../behaviour/uses.js";
import { callOfCallee } from "../cursor/calls.js";
import type { Mention } from "../cursor/mentions.js";
import { mentionAt } from "../cursor/mentions.js";
import { originsOfMention } from "../cursor/origins.js";
import { definitionAtSite, finalName, type Site, siteAt, siteOfDefinition, someNode } from "../cursor/site.js";
import { covers, hasOwnLines, indentationAt, isFirstOnLine, lineBreakOf, sourceOf, spanOf } from "../cursor/text.js";
import { functionBehind, typeAt } from "../cursor/types.js";
import { isImportStatement, sortedEdits } from "../imports/insertion.js";
import type { Change, Refusal, TextEdit, Workspace } from "../model.js";
import { mentionsOfSymbol } from "../navigation/references.js";
import { EditSet } from "../rename/edit-set.js";
import { editableFiles, mayReplace, placeOfMention } from "../rename/family.js";
import { isDocstring } from "./selection.js";
import {
  computedAhead,
  editedSource,
  FreshNames,
  linesBefore,
  reindented,
  removalOfDefinition,
  replacedByValue,
  standaloneText,
  startWithComments,
} from "./writing.js";

/** A function whose body can stand in for its calls. */
interface Inlinable {
  readonly definition: FunctionDefinition;
  readonly body: Site;
  readonly scope: Scope;
  /** Without the docstring. */
  readonly statements: readonly Site[];
  readonly uses: readonly Use[];
}

function isTiedToItsFunction(node: Node): boolean {
  const { kind } = node;
  const makesScope = kind === NodeKind.FunctionDef || kind === NodeKind.ClassDef || kind === NodeKind.Lambda;
  const declares =
    kind === NodeKind.Global || kind === NodeKind.Nonlocal || kind === NodeKind.Delete || isImportStatement(node);
  const isInspected = kind === NodeKind.Interpolation && node.isDebug;
  return (
    makesScope || declares || isInspected || readsVariablesByName(node) || readsTheStack(node) || needsItsMethod(node)
  );
}

function inlinable(definition: Definition | undefined): Inlinable | null {
  if (definition?.kind !== DefinitionKind.Function) return null;
  const { node, place, detail, scope: outer } = definition;
  const { file } = outer.unit;
  if (isLibrary(file.origin) || file.isStub || place?.definitions.length !== 1 || place.flags & PlaceFlags.Shared)
    return null;
  const isVariadic = ({ parameterKind: kind }: Parameter) =>
    kind === ParameterKind.Variadic || kind === ParameterKind.KeywordVariadic;
  const isPlain =
    node.decorators.every(({ value }) => finalName(value) === "staticmethod") && node.typeParameters.length === 0;
  if (!isPlain || node.body.hasYield || node.parameters.some(isVariadic) || someNode(node.body, isTiedToItsFunction))
    return null;
  const body = siteOfDefinition(definition)?.child(node.body);
  if (body === undefined || hasTrivialBody(detail) || isDunder(detail.name)) return null;
  const { scope } = body;
  const uses = variableUses([body]);
  // Such variables would live on in the caller, and change under a closure.
  const outlives = ({ site, place: owner, writes }: Use) =>
    owner?.scope === scope &&
    (isDeferred(site, scope) ||
      isWeaklyHeld(site) ||
      (writes && site.parent?.node.kind !== NodeKind.WithItem && hasFinalizer(typeAt(site))));
  const statements = node.body.statements.map((each) => body.child(each)).filter((each) => !isDocstring(each));
  return statements.length === 0 || uses.some(outlives) ? null : { definition, body, scope, statements, uses };
}

/** The value of each parameter, in the order in which the call evaluates them; null if they do not fit. */
function boundArguments(call: Site<Call>, { definition, body }: Inlinable): Map<string, Site<Expression>> | null {
  const { callee, args, keywords } = call.node;
  const { parameters } = definition.node;
  const positional = args.map((each) => call.child(each));
  if (callee.kind === NodeKind.Attribute && typeAt(call.child(callee)).kind === TypeKind.BoundMethod)
    positional.unshift(call.child(callee).child(callee.value));
  else if (callee.kind === NodeKind.Attribute && !isHarmless(effectsOf([call.child(callee).child(callee.value)])))
    return null;
  const bound = new Map<string, Site<Expression>>();
  for (const [index, value] of positional.entries()) {
    if (
      !isValue(value) ||
      someNode(value.node, needsItsMethod) ||
      !(parameters[index]?.parameterKind <= ParameterKind.PositionalOrKeyword)
    )
      return null;
    bound.set(parameters[index].name.name, value);
  }
  for (const each of keywords) {
    const name = each.name?.name ?? "";
    if (bound.has(name) || !parameters.some((parameter) => parameter.name.name === name)) return null;
    bound.set(name, call.child(each).child(each.value));
  }
  for (const parameter of parameters) {
    const { name, defaultValue } = parameter;
    if (bound.has(name.name)) continue;
    const value = defaultValue && body.parent?.child(parameter).child(defaultValue);
    if (!value || !isConstant(effectsOf([value])) || variableUses([value]).length > 0) return null;
    bound.set(name.name, value);
  }
  return bound;
}

/** The edits inside the function's body that fit it to one call, and the assignments that have to come first. */
function fitting(call: Site<Call>, fn: Inlinable, names: FreshNames): { lines: string[]; edits: TextEdit[] } | null {
  const { scope, uses, body } = fn;
  const isOwn = ({ place }: Use) =>
    place !== null && place.scope.unit === scope.unit && covers(body.node, place.scope.node);
  if (!uses.every((use) => isOwn(use) || meansTheSame(use.name, scope, call.scope))) return null;
  if (hasMangledName(body.node) && manglerAt(body) !== manglerAt(call)) return null;
  const bound = boundArguments(call, fn);
  if (bound === null) return null;
  const everything = effectsOf([...bound.values()]);
  const [lines, edits]: [string[], TextEdit[]] = [[], []];
  const renamed = new Map<string, string>();
  const nameFor = (name: string) =>
    renamed.get(name) ??
    renamed
      .set(
        name,
        names.take(name, (each) => each !== name && uses.some((use) => use.name === each)),
      )
      .get(name) ??
    name;
  const replaced = new Set<Use>();
  for (const [name, value] of bound) {
    const own = uses.filter((use) => use.name === name && use.place?.scope === scope);
    const effects = effectsOf([value]);
    const source = sourceOf(value.file.text(), value.node);
    const direct = own.flatMap(({ site, writes }) => (writes ? [] : (replacedByValue(site, value.node, source) ?? [])));
    if (direct.length === own.length && isConstant(effects) && commute(effects, everything)) {
      edits.push(...direct);
      for (const use of own) replaced.add(use);
    } else if (acts(effects.does) && hasFinalizer(typeAt(value))) return null;
    else lines.push(`${nameFor(name)} = ${standaloneText(value)}`);
  }
  for (const use of uses)
    if (isOwn(use) && !replaced.has(use)) edits.push({ ...spanOf(use.site.node), text: nameFor(use.name) });
  return { lines, edits };
}

function inlinedCall(call: Site<Call>, fn: Inlinable): TextEdit[] {
  const { definition, statements, body } = fn;
  const { isAsync } = definition.node;
  const site = isAsync ? call.parent : call;
  if (
    site === null ||
    (isAsync && site.node.kind !== NodeKind.Await) ||
    (covers(body.node, call.node) && body.file === call.file)
  )
    return [];
  const [text, source] = [call.file.text(), body.file.text()];
  const home = bodyAround(call);
  // A module's variables must not be hidden, nor given another value.
  const names = new FreshNames(
    home.node.kind === NodeKind.FunctionBody ? sourceOf(text, statementAround(home).node) : text,
  );
  const fitted = fitting(call, fn, names);
  if (fitted === null) return [];
  const last = statements[statements.length - 1].node;
  const statement = statementAround(site);
  const isWhole = site.parent?.node === statement.node;
  const isTail =
    isWhole && statement.node.kind === NodeKind.Return && (statements.length > 1 || last.kind !== NodeKind.Return);
  const leading = isTail || last.kind !== NodeKind.Return ? statements : statements.slice(0, -1);
  if (!isTail && jumpsOutOf(leading).length > 0) return [];

  const margin = indentationAt(text, statement.node.start);
  const moved = (span: Span) =>
    reindented(
      editedSource(source, span, fitted.edits),
      indentationAt(source, statements[0].node.start),
      margin,
    ).replace(/\r\n|\r|\n/g, lineBreakOf(text));
  const end = leading.at(-1)?.node.end;
  const lines =
    end === undefined
      ? fitted.lines
      : [...fitted.lines, moved({ start: startWithComments(body.file.parsed(), leading[0].node), end })];
  const result = !isTail && last.kind === NodeKind.Return ? last.value : null;
  const isDropped = isTail || (isWhole && statement.node.kind === NodeKind.ExpressionStatement && result === null);
  // What is returned may be a parameter, which has become any expression.
  const resultText = result === null ? "None" : moved(result).trim();
  const value = parseAnnotation(`(${resultText})`, 0, false).expression;
  const use = replacedByValue(site, result?.kind === NodeKind.Tuple ? result : value, resultText);
  const bindsNames = result !== null && someNode(result, ({ kind }) => kind === NodeKind.Named);
  if (
    use === null ||
    bindsNames ||
    (site.scope.kind === ScopeKind.Class && result !== null && someNode(result, (node) => "clauses" in node))
  )
    return [];
  if (lines.length === 0) return [use];

  const hoist = hoistOf(site);
  if (hoist === null || statement.scope.kind === ScopeKind.Class || !isFirstOnLine(text, statement.node.start))
    return [];
  if (someNode(home.node, readsVariablesByName) || (isDropped && !hasOwnLines(text, statement.node))) return [];
  if (isDropped) {
    const ending = isTail && fallsThrough(statements) ? ["return None"] : [];
    return [{ ...spanOf(statement.node), text: [...lines, ...ending].join(lineBreakOf(text) + margin) }];
  }
  const ahead = computedAhead(hoist.along, names);
  return sortedEdits([linesBefore(text, statement.node, [...ahead.lines, ...lines]), ...ahead.edits, use]);
}

function functionCalled(mention: Mention): Inlinable | null {
  const { definitions } = originsOfMention(mention);
  const fn = definitions.length === 1 ? inlinable(definitions[0]) : null;
  const { node, parent } = mention.site;
  if (fn === null || isOverridden(fn.definition.detail)) return null;
  const callee = parent !== null && node.kind === NodeKind.Identifier ? parent : mention.site;
  return callee.node.kind === NodeKind.Attribute && functionBehind(typeAt(callee)) === null ? null : fn;
}

export function inlineCall(file: SourceFile, { start }: Span, workspace: Workspace): TextEdit[] {
  const mention = mentionAt(file, start);
  const call = mention && callOfCallee(mention.site);
  const fn = mention && call && functionCalled(mention);
  return call && fn && workspace.isUpToDate(fn.body.file) ? inlinedCall(call, fn) : [];
}

/** The name of the function that is defined at an offset, if its calls can be inlined. */
export function inlinableFunctionAt(file: SourceFile, offset: number): string | null {
  return inlinable(definitionAtSite(siteAt(file, offset)) ?? undefined)?.definition.detail.name ?? null;
}

/** The function itself goes only if it is private and nothing refers to it any more. */
export function inlineFunction(workspace: Workspace, file: SourceFile, offset: number): Change | Refusal {
  const start = mentionAt(file, offset);
  const fn = inlinable(start?.definitions[0]);
  if (start === null || fn === null) return { refusal: "There is no function here to inline" };
  const mentions = mentionsOfSymbol(start, editableFiles(workspace, start)).filter(
    ({ site }) => site.node !== start.site.node,
  );
  const replacer = mentions.find(mayReplace);
  if (replacer !== undefined) return { refusal: `\`${start.name}\` is replaced in ${placeOfMention(replacer)}` };
  const edits = new EditSet();
  const done: Span[] = [];
  let left = 0;
  for (const mention of mentions) {
    const { site } = mention;
    const call = callOfCallee(site);
    const statement = statementAround(site).node;
    const isOwn = site.file.program === file.program && call !== null && !done.includes(statement);
    const own = isOwn && functionCalled(mention)?.definition === fn.definition ? inlinedCall(call, fn) : [];
    if (own.length > 0 && edits.addAll(site.file, own)) done.push(statement);
    else if (call !== null) left++;
  }
  if (done.length === 0) return { refusal: `No call of \`${start.name}\` can be replaced with its body` };
  const statement = statementAround(start.site);
  const isPrivate =
    statement.scope.kind === ScopeKind.Function ||
    (statement.scope.kind === ScopeKind.Module && start.name.startsWith("_"));
  if (isPrivate && done.length === mentions.length) edits.addAll(file, [removalOfDefinition([statement])]);
  return {
    files: edits.files(),
    notices: left === 0 ? [] : [`${counted(left, "call")} of \`${start.name}\` could not be inlined`],
  };
}

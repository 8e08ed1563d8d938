// Completion: finds what the place is, and asks the sources that suit it.
//
// This folder gathers and ranks what could be typed at a cursor.

import { type Definition, ScopeKind } from "../../binder/model.js";
import { classOfObject, definitionType, denotedType, lookupMember, memberDefinitions } from "../../infer/index.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { type Attribute, type Node, NodeKind } from "../../syntax/ast.js";
import { unionOf } from "../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../types/base.js";
import { derivesFrom } from "../../types/hierarchy.js";
import { moduleType } from "../../types/kinds/values.js";
import { KnownClass, knownClass, knownInstance, noneType, objectType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isAssignable } from "../../types/relations/relate.js";
import { isDocstring } from "../actions/selection.js";
import { callAround, type OpenCall } from "../cursor/calls.js";
import { expectedArgumentType, expectedTypeAt } from "../cursor/expected.js";
import { nameUseAt } from "../cursor/framework-names.js";
import { definitionOfParameter, parametersNamed } from "../cursor/keywords.js";
import { visibleDefinitions } from "../cursor/mentions.js";
import { exportedDefinitions, type Origins, originsOf, submoduleNamed } from "../cursor/origins.js";
import { type Site, siteAround, siteAt } from "../cursor/site.js";
import { contentSpan } from "../cursor/strings.js";
import { wordStart } from "../cursor/text.js";
import { receiverTypeAt } from "../cursor/types.js";
import { documentationOf } from "../docstrings/find.js";
import { docstringStubIn } from "../docstrings/stub.js";
import { describeType } from "../hover.js";
import type { CompletionDetails, CompletionList, CompletionSettings, Workspace } from "../model.js";
import { Candidates, type Fit, Tier } from "./candidates.js";
import { contextAt, type Word } from "./context.js";
import { keywordsFor } from "./keywords.js";
import { addAttributes, addImportedNames, addModules, moduleWrittenAs } from "./members.js";
import { addImportableNames, addInheritedVariables, addKeywordArguments, addNamesInScope } from "./names.js";
import { addOverrides } from "./overrides.js";
import { addInjectedParameters } from "./parameters.js";
import { addLiteralValues, addStringContents, addStringLiterals, expectedStrings } from "./strings.js";

function isException(type: Type): boolean {
  const cls = classOfObject(type) ?? (type.kind === TypeKind.Instance ? type.cls : null);
  return cls !== null && derivesFrom(cls, knownClass(KnownClass.BaseException));
}

function fitFor(expected: Type | null): Fit | null {
  if (expected === null || isAssignable(objectType(), expected)) return null;
  return (type) => type.kind !== TypeKind.Dynamic && type !== NEVER && isAssignable(type, expected);
}

function isType(type: Type): boolean {
  return type.kind === TypeKind.Module || type.kind === TypeKind.SpecialForm || denotedType(type) !== null;
}

/** The attribute whose dot ends at an offset. */
function attributeAt(file: SourceFile, dot: number): Site<Attribute> | null {
  const site = siteAt(file, dot).closest(
    ({ node }) => node.kind === NodeKind.Attribute && node.value.end < dot && dot <= node.attribute.start,
  );
  return site?.node.kind === NodeKind.Attribute ? (site.parent?.child(site.node) ?? null) : null;
}

function fitAt(site: Site, expected: Type | null): Fit | null {
  const holder = site.parent?.node.kind === NodeKind.Tuple ? site.parent.parent : site.parent;
  if (holder?.node.kind === NodeKind.Raise || holder?.node.kind === NodeKind.ExceptHandler) return isException;
  return site.isInAnnotation ? isType : fitFor(expected);
}

function addAttributesAt(candidates: Candidates, file: SourceFile, dot: number): void {
  const site = attributeAt(file, dot);
  if (site !== null)
    addAttributes(candidates, receiverTypeAt(site.child(site.node.value)), fitAt(site, expectedTypeAt(site)));
}

interface Request {
  readonly workspace: Workspace;
  readonly file: SourceFile;
  readonly settings: CompletionSettings;
}

function addExpressionStarts(
  candidates: Candidates,
  { workspace, file, settings }: Request,
  before: readonly Word[],
): void {
  const { start, end } = candidates.span;
  const { site, scope } = siteAround(file, end);
  const last = before.at(-1)?.text;
  const call = last === "(" || last === "," ? callAround(file, end) : null;
  const isArgument = call !== null && isDirectlyIn(call, site);
  const expected =
    isArgument && site.node.kind === NodeKind.Call
      ? expectedArgumentType(call.site, call.argument)
      : isNamePart(site.node)
        ? expectedTypeAt(site)
        : null;
  const isRaised = last === "raise" || (before[0]?.text === "except" && last !== ".");
  const fit = isRaised ? isException : fitAt(site, expected);
  if (isArgument) addKeywordArguments(candidates, call);
  if (isNamePart(site.node)) addStringLiterals(candidates, expectedStrings(site));
  else addLiteralValues(candidates, expected);
  addNamesInScope(candidates, scope, fit, site.isInAnnotation);
  if (before.length === 0 && scope.kind === ScopeKind.Class) addInheritedVariables(candidates, scope);
  for (const label of isRaised ? [] : keywordsFor(site, before, start)) {
    const value =
      label === "None" ? noneType() : label === "True" || label === "False" ? knownInstance(KnownClass.Bool) : UNKNOWN;
    candidates.add({
      label,
      tier: before.length === 0 ? Tier.Scope : Tier.Builtin,
      kind: "keyword",
      fits: fit?.(value),
    });
  }
  if (!settings.autoImport) return;
  if (start < end) addImportableNames(candidates, workspace, scope);
  else candidates.isIncomplete = true;
}

/** Whether a node is the word being typed, or the gap where one is missing. */
function isNamePart({ kind }: Node): boolean {
  return kind === NodeKind.Name || kind === NodeKind.Missing;
}

/** Whether no other bracket lies between a call's parentheses and a site. */
function isDirectlyIn(call: OpenCall, site: Site): boolean {
  const isDisplay = ({ kind }: Node) =>
    (kind >= NodeKind.Tuple && kind <= NodeKind.Generator) || kind === NodeKind.Subscript;
  const start = site.node.start;
  return (
    site.closest(
      ({ node }) => node === call.site.node || (isDisplay(node) && (node === site.node || node.start < start)),
    )?.node === call.site.node
  );
}

function completeString(request: Request, offset: number): CompletionList | null {
  const { file } = request;
  const text = file.text();
  const inner = siteAt(file, offset);
  if (inner.quotedIn !== null) {
    const start = wordStart(text, offset);
    const candidates = new Candidates(text, { start, end: offset });
    if (text[start - 1] === ".") addAttributesAt(candidates, file, start);
    else addNamesInScope(candidates, inner.scope, isType, true);
    return candidates.list();
  }
  const content = inner.node.kind === NodeKind.Str ? contentSpan(inner.node) : null;
  if (content === null || offset < content.start) return null;
  const stub =
    content.start === content.end && inner.parent !== null && isDocstring(inner.parent)
      ? docstringStubIn(inner.parent)
      : null;
  if (stub !== null) {
    const only = new Candidates(text, content);
    only.add({ label: "Docstring", tier: Tier.Tailored, kind: "value", write: () => ({ insert: stub, edits: [] }) });
    return only.list();
  }
  const use = nameUseAt(inner, offset);
  if (use !== null) {
    const names = new Candidates(text, { start: use.span.start, end: offset });
    for (const label of use.among.list()) names.add({ label, tier: Tier.Tailored, kind: "value" });
    return names.list();
  }
  const candidates = new Candidates(text, { start: content.start, end: offset });
  addStringContents(candidates, inner, text[content.start - 1]);
  return candidates.list();
}

function completeParameter(candidates: Candidates, file: SourceFile, start: number): CompletionList | null {
  addInjectedParameters(candidates, file, start);
  const list = candidates.list();
  return list.items.length === 0 ? null : list;
}

export function completeAt(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  settings: CompletionSettings,
): CompletionList | null {
  const { text } = file.parsed();
  const start = wordStart(text, offset);
  const context = contextAt(file, start, offset);
  const candidates = new Candidates(text, { start, end: offset });
  switch (context.kind) {
    case "nothing":
      return completeParameter(candidates, file, start);
    case "string":
      return completeString({ workspace, file, settings }, offset);
    case "attribute":
      addAttributesAt(candidates, file, context.dot);
      break;
    case "module":
      if (start > 0 && text[start - 1] !== "." && context.parent.startsWith("."))
        candidates.add({ label: "import", tier: Tier.Tailored, kind: "keyword" });
      else addModules(candidates, file, context.parent);
      break;
    case "importedName":
      for (const name of context.taken) candidates.exclude(name);
      addImportedNames(candidates, file, context.module);
      break;
    case "method":
      addOverrides(candidates, file, text.lastIndexOf("def", start - 3));
      break;
    case "keywords":
      for (const label of context.keywords) candidates.add({ label, tier: Tier.Tailored, kind: "keyword" });
      break;
    case "expression":
      addExpressionStarts(candidates, { workspace, file, settings }, context.before);
      break;
  }
  return candidates.list();
}

function detailsOf(type: Type | undefined, origins: Origins): CompletionDetails | null {
  if (type === undefined && origins.definitions.length + origins.modules.length === 0) return null;
  return { detail: type === undefined ? null : describeType(type), documentation: documentationOf(origins) };
}

function detailsOfDefinitions(definitions: readonly Definition[], name: string): CompletionDetails | null {
  const origins = originsOf(definitions, name);
  const types = [...origins.definitions.map(definitionType), ...origins.modules.map((each) => moduleType(each, null))];
  return detailsOf(types.length === 0 ? undefined : unionOf(types), origins);
}

function detailsOfModule(module: PythonModule | null): CompletionDetails | null {
  return module && detailsOf(moduleType(module, null), { definitions: [], modules: [module] });
}

function detailsOfExport(file: SourceFile, module: PythonModule | null, name: string): CompletionDetails | null {
  return (
    module &&
    (detailsOfDefinitions(exportedDefinitions(module, name), name) ??
      detailsOfModule(submoduleNamed(module, name, file)))
  );
}

/** The type and the documentation of one item of the list at an offset. */
export function completionDetails(
  file: SourceFile,
  offset: number,
  label: string,
  module: string | null,
): CompletionDetails | null {
  if (module !== null) {
    const source = file.program.resolveModule(module, file);
    return detailsOfExport(file, source, label) ?? detailsOfModule(source);
  }
  const context = contextAt(file, wordStart(file.text(), offset), offset);
  switch (context.kind) {
    case "attribute": {
      const site = attributeAt(file, context.dot);
      const receiver = site === null ? UNKNOWN : receiverTypeAt(site.child(site.node.value));
      if (receiver.kind === TypeKind.Module) return detailsOfExport(file, receiver.module, label);
      return detailsOf(lookupMember(receiver, label)?.type, originsOf(memberDefinitions(receiver, label), label));
    }
    case "module":
      return detailsOfModule(
        moduleWrittenAs(file, /[^.]$/.test(context.parent) ? `${context.parent}.${label}` : context.parent + label),
      );
    case "importedName":
      return detailsOfExport(file, moduleWrittenAs(file, context.module), label);
    case "expression": {
      const call = label.endsWith("=") ? callAround(file, offset) : null;
      if (call === null) return detailsOfDefinitions(visibleDefinitions(siteAround(file, offset).scope, label), label);
      const [parameter] = parametersNamed(call.site, label.slice(0, -1));
      const definition = parameter && definitionOfParameter(parameter);
      return detailsOf(parameter?.type, { definitions: definition ? [definition] : [], modules: [] });
    }
    default:
      return null;
  }
}

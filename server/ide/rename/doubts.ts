// The places where a name may stand for a symbol without that being provable.

import { IdentityKind } from "../../binder/identity.js";
import type { Definition } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity, nameOfDefinition } from "../../binder/units.js";
import { injectorOf, isDunder, mroClasses, receiverOfMethod } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import type { Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { resolveAlias } from "../../types/hierarchy.js";
import { membersOf } from "../../types/kinds/sets.js";
import { KnownClass } from "../../types/known-classes.js";
import { isDocstring } from "../actions/selection.js";
import { inspectorOf } from "../behaviour/decorators.js";
import { readsVariablesByName } from "../behaviour/frames.js";
import { callOfCallee } from "../cursor/calls.js";
import type { Mention } from "../cursor/mentions.js";
import { keyedValueOf, listNameOf, mentionAt } from "../cursor/mentions.js";
import { sourceFileOf } from "../cursor/origins.js";
import { finalName, type Site, siteAt, someNode } from "../cursor/site.js";
import { commentAt, occurrencesOf, startOfLine } from "../cursor/text.js";
import { functionBehind, receiverTypeAt, typeAt } from "../cursor/types.js";
import type { FileSpan, Workspace } from "../model.js";
import { mentionsOfSymbol } from "../navigation/references.js";
import { targetOfDefinition } from "../navigation/targets.js";
import type { Family } from "./family.js";
import { definitionsOfFamily, editableFiles } from "./family.js";

export interface Doubt extends FileSpan {
  readonly what: string;
}

/** By what means other than its variable a symbol can be reached. */
interface Reach {
  readonly asAttribute: boolean;
  /** Whether a keyword at a call of this name, whose callee is not known, may be meant for it. */
  asKeyword(callee: string | null): boolean;
  /** Whether a string may name it. Only a dict's key can become a keyword. */
  inString(isKey: boolean): boolean;
}

export function functionOfParameter(definition: Definition): Definition | null {
  return definition.kind === DefinitionKind.Parameter ? definitionWithIdentity(definition.scope.identity) : null;
}

/** Whether a function is ever called in a way that does not show its keywords. */
function isCalledBlindly(workspace: Workspace, fn: Definition): boolean {
  const { file, span } = targetOfDefinition(fn);
  const start = withProgram(file.program, () => mentionAt(file, span.start));
  if (start === null || isDunder(start.name)) return true;
  return mentionsOfSymbol(start, editableFiles(workspace, start)).some(({ site }) => {
    const call = callOfCallee(site)?.node;
    if (call !== undefined) return call.keywords.some(({ name }) => name === null);
    const outer = site.parent?.node.kind;
    return outer !== NodeKind.FunctionDef && outer !== NodeKind.ImportAlias && listNameOf(site) !== "__all__";
  });
}

function reachOf(workspace: Workspace, definitions: readonly Definition[]): Reach {
  const isMember = ({ scope, target }: Definition) =>
    scope.kind === ScopeKind.Class || target.kind === NodeKind.Attribute;
  const asAttribute = definitions.some((each) => isMember(each) || each.scope.kind === ScopeKind.Module);
  const isField = definitions.some((each) => isMember(each) && each.kind >= DefinitionKind.Assignment);
  const functions = definitions.flatMap((each) => functionOfParameter(each) ?? []);
  const isInspected = [...definitions, ...functions].some((each) => inspectorOf(each) !== null);
  let isOpen: boolean | null = null;
  const isOpenToAny = () => {
    isOpen ??= functions.some((each) => isInspected || isCalledBlindly(workspace, each));
    return isOpen;
  };
  return {
    asAttribute,
    asKeyword: (callee) => isField || functions.some((each) => nameOfDefinition(each) === callee) || isOpenToAny(),
    inString: (isKey) => asAttribute || isInspected || (isKey && isOpenToAny()),
  };
}

/** Whether a value may be of some class that is not known. */
export function mayBeUnknown(site: Site): boolean {
  const parts = membersOf(resolveAlias(receiverTypeAt(site))).flatMap((each) =>
    each.kind === TypeKind.Intersection ? each.positive : [each],
  );
  return parts.some(({ kind }) => kind === TypeKind.Dynamic);
}

/** Whether the attribute that a mention is may belong to any class. */
export function isUnprovenAttribute({ site, definitions, module }: Mention): boolean {
  const { node, parent } = site;
  if (parent?.node.kind !== NodeKind.Attribute || parent.node.attribute !== node || module !== null) return false;
  return definitions.length === 0 || mayBeUnknown(parent.child(parent.node.value));
}

/** The keywords of a string's method go no further. */
function formatsText({ parent }: Site): boolean {
  if (parent?.node.kind !== NodeKind.Call) return false;
  return functionBehind(typeAt(parent.child(parent.node.callee)))?.identity.parent?.name === "str";
}

function doubtAbout(mention: Mention, reach: Reach): string | null {
  const { site, definitions } = mention;
  const { node, parent } = site;
  if (reach.asAttribute && isUnprovenAttribute(mention)) return "An attribute of a value whose type is not known";
  if (definitions.length > 0 || parent === null || node.kind !== NodeKind.Identifier) return null;
  if (parent.node.kind === NodeKind.KeywordPattern) return reach.asAttribute ? "An attribute in a pattern" : null;
  const call = parent.node.kind === NodeKind.Keyword ? parent.parent?.node : undefined;
  const isPossible =
    call !== undefined &&
    !formatsText(parent) &&
    reach.asKeyword(call.kind === NodeKind.Call ? finalName(call.callee) : null);
  return isPossible ? "A keyword whose parameter is not known" : null;
}

/** Whether a word in a string reads as a name: alone, in a list or a path, or in a template's field. */
function readsAsName(site: Site, offset: number, name: string): boolean {
  const { node, parent, file } = site;
  const text = file.text();
  if (parent !== null && isDocstring(parent))
    return /^\s*(?:>>>|\.\.\.) /.test(text.slice(startOfLine(text, offset), offset));
  const isInPath =
    /[\w)\]][.:]$/.test(text.slice(offset - 2, offset)) ||
    /^\.[a-z_]/i.test(text.slice(offset + name.length, offset + name.length + 2));
  return isInPath || (node.kind === NodeKind.Str && /^[-\w]+(?:, ?\w+)*,?$/.test(node.value));
}

function stringsNaming(file: SourceFile, name: string, known: ReadonlySet<number>, reach: Reach): Span[] {
  const spans: Span[] = [];
  for (const start of occurrencesOf(file.text(), name)) {
    if (known.has(start) || commentAt(file.parsed(), start) !== null) continue;
    const site = siteAt(file, start);
    const isText = site.node.kind === NodeKind.Str || site.node.kind === NodeKind.FString;
    if (
      isText &&
      readsAsName(site, start, name) &&
      reach.inString(keyedValueOf(site) !== null || site.parent?.node.kind === NodeKind.DictItem)
    )
      spans.push({ start, end: start + name.length });
  }
  return spans;
}

export function doubtsAbout(workspace: Workspace, files: readonly SourceFile[], family: Family, name: string): Doubt[] {
  const reach = reachOf(workspace, definitionsOfFamily(family));
  const doubts = family.others.flatMap(({ mention }) => {
    const { file } = mention.site;
    const what = withProgram(file.program, () => doubtAbout(mention, reach));
    return what === null ? [] : [{ file, span: mention.span, what }];
  });
  const resolved = [
    ...family.mentions,
    ...family.others.flatMap(({ mention, keys }) =>
      keys.length > 0 || mention.site.node.kind !== NodeKind.Str ? [mention] : [],
    ),
  ];
  const byFile = groupBy(resolved, ({ site }) => site.file);
  const strings = files.flatMap((file) => {
    if (!file.text().includes(name)) return [];
    const known = new Set(byFile.get(file)?.map(({ span }) => span.start));
    return withProgram(file.program, () => stringsNaming(file, name, known, reach)).map((span) => ({
      file,
      span,
      what: "A string",
    }));
  });
  return [...doubts, ...strings];
}

/** A file that puts the name together from a fixed start, as in `getattr(self, "visit_" + kind)`. */
function composerOf(files: readonly SourceFile[], name: string): SourceFile | null {
  const prefixes = [...name.matchAll(/(?<=[a-z\d])_(?=\w)/gi)].map(({ index }) => name.slice(0, index + 1));
  if (prefixes.length === 0) return null;
  const composed = new RegExp(`["'](?:${prefixes.join("|")})(?:["']|%s|\\{)`);
  return (
    files.find(
      (file) =>
        file.text().includes(prefixes[0]) && composed.test(file.text()) && /attr\(|globals\(|dir\(/.test(file.text()),
    ) ?? null
  );
}

/** Why no set of edits may be enough: something finds the symbol by a name that is not written out. */
export function warningAbout(files: readonly SourceFile[], family: Family, name: string): string | undefined {
  const definitions = definitionsOfFamily(family);
  for (const definition of definitions) {
    const { scope } = definition;
    const fn = functionOfParameter(definition);
    const isInjected = fn !== null && injectorOf(definition) !== null;
    const isNamed = family.mentions.some(({ site }) => site.node.kind === NodeKind.Str);
    const inspector = fn === null || isInjected || isNamed || isPassedByPosition(definition) ? null : inspectorOf(fn);
    if (inspector !== null) return `The decorator \`${inspector}\` may pass \`${name}\` by its name`;
    const isSeen = scope.kind === ScopeKind.Function && someNode(scope.node, readsVariablesByName);
    if (isSeen) return `\`${scope.identity.name}\` reads its variables by name, with \`locals\` or \`eval\``;
  }
  if (!definitions.some(({ scope }) => scope.kind === ScopeKind.Class || scope.kind === ScopeKind.Module))
    return undefined;
  const bases = [...family.keys.values()].flatMap(({ cls, file }) =>
    cls === null ? [] : withProgram(file.program, () => mroClasses(cls)),
  );
  const libraries = bases.flatMap(({ identity: { file }, known }) =>
    isLibrary(file.origin) && known !== KnownClass.Object ? ((file.isStub ? sourceFileOf(file) : file) ?? []) : [],
  );
  const composer = composerOf([...files, ...new Set(libraries)], name);
  return composer === null ? undefined : `\`${composer.moduleName()}\` looks up names that begin like \`${name}\``;
}

function isPassedByPosition({ scope, detail }: Definition): boolean {
  return (
    detail === 0 && scope.identity.parent?.kind === IdentityKind.Class && receiverOfMethod(scope.identity) !== null
  );
}

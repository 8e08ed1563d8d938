// The questions that scripts ask, about a position or a dotted name.

import type { Definition } from "../binder/model.js";
import { DefinitionKind } from "../binder/model.js";
import { scopeWithIdentity } from "../binder/units.js";
import { definitionType, memberDefinitions } from "../infer/index.js";
import { withProgram } from "../project/current.js";
import type { Program, PythonModule, SourceFile } from "../project/model.js";
import type { Span } from "../syntax/ast.js";
import { NodeKind } from "../syntax/ast.js";
import { ownInstance } from "../types/hierarchy.js";
import { classWithIdentity } from "../types/kinds/classes.js";
import { exportedDefinitions, originsOf, originsOfMention, sourceFileOf } from "./cursor/origins.js";
import { siteAt } from "./cursor/site.js";
import { spanOf } from "./cursor/text.js";
import { typeAt } from "./cursor/types.js";
import { describeType, hoverAt } from "./hover.js";
import { compareText } from "./imports/sorting.js";
import type { NamedTarget, OutlineSymbol, Refusal, SymbolKind, Workspace } from "./model.js";
import { callHierarchyAt, callsInto } from "./navigation/call-hierarchy.js";
import { definitionAt } from "./navigation/definition.js";
import { outline, searchSymbols } from "./navigation/outline.js";
import { mentionsNamed, referencesAt } from "./navigation/references.js";
import { targetOfDefinition, targetOfFile } from "./navigation/targets.js";

export type QueryKind = "type" | "definition" | "references" | "callers" | "symbols";

/** Without an offset, the module as a whole. */
export interface QueryPlace {
  readonly file: SourceFile;
  readonly offset: number | null;
}

export interface QueryAnswer {
  readonly path: string;
  readonly span: Span;
  readonly type?: string;
  /** Dotted, from the module on. */
  readonly name?: string;
  readonly kind?: SymbolKind;
  readonly role?: "declaration" | "write" | "read";
}

function membersNamed(definition: Definition, name: string): readonly Definition[] {
  if (definition.kind === DefinitionKind.Function)
    return scopeWithIdentity(definition.detail)?.symbols.get(name)?.definitions ?? [];
  const isClass = definition.kind === DefinitionKind.Class;
  return memberDefinitions(
    isClass ? ownInstance(classWithIdentity(definition.detail)) : definitionType(definition),
    name,
  );
}

function findDottedName(program: Program, dotted: string): QueryPlace | Refusal {
  const [first, ...rest] = dotted.split(".");
  const top = program.resolveModule(first, null);
  let module = top ?? program.standardModule("builtins");
  let definitions: readonly Definition[] = [];
  let reached = top === null ? "" : first;
  for (const name of top === null ? [first, ...rest] : rest) {
    const own =
      module === null ? definitions.flatMap((each) => membersNamed(each, name)) : exportedDefinitions(module, name);
    const origins = originsOf(own, name);
    const submodule: PythonModule | null = module?.isPackage
      ? program.resolveModule(`${module.name}.${name}`, null)
      : null;
    // A package may define a name that one of its modules has too. With more parts to come, the module is meant.
    const isModule: boolean =
      origins.definitions.length === 0 || (submodule !== null && `${reached}.${name}` !== dotted);
    module = isModule ? (submodule ?? origins.modules[0] ?? null) : null;
    definitions = origins.definitions;
    if (isModule && module === null)
      return {
        refusal: reached === "" ? `No module is named \`${name}\`` : `\`${reached}\` has nothing named \`${name}\``,
      };
    reached = reached === "" ? name : `${reached}.${name}`;
  }
  if (module !== null)
    return module.file === null ? { refusal: `\`${dotted}\` has no source file` } : { file: module.file, offset: null };
  const { file, span } = targetOfDefinition(definitions[0]);
  return { file, offset: span.start };
}

export function placeOfDottedName(program: Program, dotted: string): QueryPlace | Refusal {
  return withProgram(program, () => findDottedName(program, dotted));
}

function qualified({ container, name }: NamedTarget): string {
  return container === "" ? name : `${container}.${name}`;
}

export function symbolsLike(workspace: Workspace, text: string): QueryAnswer[] {
  return searchSymbols(workspace, text).map((each) => ({
    path: each.file.path,
    span: each.span,
    name: qualified(each),
    kind: each.kind,
  }));
}

function symbolsAt({ file, offset }: QueryPlace): QueryAnswer[] | null {
  const target = offset === null ? targetOfFile(file) : definitionAt(file, offset)?.targets[0];
  if (target === undefined) return null;
  const flattened = (symbols: readonly OutlineSymbol[], container: string, isWanted: boolean): QueryAnswer[] =>
    symbols.flatMap(({ name, kind, span, children }) => {
      const own = { path: target.file.path, span, name: `${container}.${name}`, kind };
      const isInside = isWanted || span.start === target.span.start;
      return [...(isInside ? [own] : []), ...flattened(children, own.name, isInside)];
    });
  return flattened(outline(target.file), target.file.moduleName(), target.span.end === 0);
}

/** The first mention of a module in the project, from which the others can be found. */
function mentionOfModule(workspace: Workspace, file: SourceFile): QueryPlace | null {
  const named = mentionsNamed(workspace.files(), file.moduleName().split(".").at(-1) ?? "");
  const found = named.find(({ mention }) =>
    withProgram(mention.site.file.program, () =>
      originsOfMention(mention).modules.some((each) => each.file?.path === file.path),
    ),
  );
  return found === undefined ? null : { file: found.mention.site.file, offset: found.mention.span.start };
}

/** Null where there is nothing that the question could be about. */
function answersAt(workspace: Workspace, question: QueryKind, place: QueryPlace): QueryAnswer[] | null {
  const { file, offset } = place;
  if (question === "symbols") return symbolsAt(place);
  if (offset === null) {
    const whole = { path: file.path, span: { start: 0, end: 0 } };
    if (question === "type") return [{ ...whole, type: `<module '${file.moduleName()}'>` }];
    if (question === "definition") return [{ ...whole, path: (sourceFileOf(file) ?? file).path }];
    if (question === "callers") return null;
    const mention = mentionOfModule(workspace, file);
    return mention === null ? [] : answersAt(workspace, question, mention);
  }
  switch (question) {
    case "type": {
      const hover = hoverAt(file, offset);
      if (hover !== null) return [{ path: file.path, span: hover.span, type: hover.code }];
      // An editor shows nothing on a literal.
      const site = siteAt(file, offset);
      const isLiteral = site.node.kind >= NodeKind.Str && site.node.kind <= NodeKind.TString;
      return isLiteral ? [{ path: file.path, span: spanOf(site.node), type: describeType(typeAt(site)) }] : null;
    }
    case "definition":
      return definitionAt(file, offset)?.targets.map(({ file, span }) => ({ path: file.path, span })) ?? null;
    case "references": {
      const references = referencesAt(workspace, file, offset);
      if (references.length === 0) return null;
      return references.map(({ file, span, isDeclaration, isWrite }) => ({
        path: file.path,
        span,
        role: isDeclaration ? "declaration" : isWrite ? "write" : "read",
      }));
    }
    case "callers":
      if (callHierarchyAt(file, offset).length === 0) return null;
      return callsInto(workspace, file, offset).flatMap(({ item, sites }) =>
        sites.map((span) => ({ path: item.file.path, span, name: qualified(item), kind: item.kind })),
      );
  }
}

const NOTHING_THERE: Record<QueryKind, string> = {
  type: "There is no name or expression here",
  definition: "There is no name here whose definition is known",
  references: "There is no name here whose definition is known",
  callers: "There is no function or class here",
  symbols: "There is no module, class or function here",
};

export function answerQuery(workspace: Workspace, question: QueryKind, place: QueryPlace): QueryAnswer[] | Refusal {
  const answers = withProgram(place.file.program, () => answersAt(workspace, question, place));
  return (
    answers?.sort((a, b) => compareText(a.path, b.path) || a.span.start - b.span.start) ?? {
      refusal: NOTHING_THERE[question],
    }
  );
}

// When some code of a module needs each of the module's names, and how an import can supply it.

import type { Place } from "../../binder/model.js";
import { DefinitionKind, PlaceFlags, Placement, ScopeKind } from "../../binder/model.js";
import { importedModuleName, isInTypeCheckingBlock } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import { NodeKind } from "../../syntax/ast.js";
import { isDocstring } from "../actions/selection.js";
import { linesBefore } from "../actions/writing.js";
import type { Use } from "../behaviour/uses.js";
import { callOfCallee } from "../cursor/calls.js";
import { isCompound, type Site } from "../cursor/site.js";
import { isEvaluatedLate } from "../imports/annotations.js";
import type { ImportRequest } from "../imports/insertion.js";
import { importLines, isImportStatement } from "../imports/insertion.js";
import { filesLoadedBy } from "../imports/loading.js";
import { textOfAlias } from "../imports/organize.js";
import { beside } from "../imports/statements.js";
import type { TextEdit } from "../model.js";

export enum Need {
  /** In an annotation that is never evaluated. */
  ForCheckers,
  /** Once a function is called. */
  Later,
  AtLoad,
}

function outermostFunction(site: Site): Site | null {
  let found: Site | null = null;
  for (let each: Site | null = site; each !== null; each = each.parent)
    if (each.node.kind === NodeKind.FunctionBody) found = each;
  return found;
}

export function needAt(site: Site): Need {
  if (site.quotedIn !== null || (site.isInAnnotation && isEvaluatedLate(site.file))) return Need.ForCheckers;
  return outermostFunction(site) === null ? Need.AtLoad : Need.Later;
}

export function greatestNeed(uses: readonly Use[]): Need {
  return Math.max(Need.ForCheckers, ...uses.map(({ site }) => needAt(site)));
}

/** Imports at the start of each function that reads the names, which closes no cycle and sees each name's latest value. */
export function importsInFunctions(uses: readonly Use[], from: string): TextEdit[] {
  const running = uses.filter(({ site }) => needAt(site) === Need.Later);
  return [...groupBy(running, ({ site }) => outermostFunction(site)?.node).values()].flatMap((own) => {
    const body = outermostFunction(own[0].site);
    if (body?.node.kind !== NodeKind.FunctionBody) return [];
    const [first] = body.node.statements;
    const lines = importLines(own.map(({ name }) => ({ module: from, name }))).map(({ text }) => text);
    const text = body.file.text();
    return isDocstring(body.child(first)) || !isCompound(first)
      ? beside(text, first, lines, isDocstring(body.child(first)))
      : linesBefore(text, first, lines);
  });
}

/** The imports that would give another file the same variable; null unless plain imports are all that binds it. */
export function copiedImports(
  place: Place,
  spell: (module: string, isRelative: boolean) => string,
): ImportRequest[] | null {
  const { file } = place.scope.unit;
  const requests = place.definitions.flatMap((each): ImportRequest[] => {
    const isForCheckers = isInTypeCheckingBlock(each);
    if (each.placement !== Placement.None && !isForCheckers) return [];
    if (each.kind === DefinitionKind.Import) return [{ module: null, name: textOfAlias(each.detail), isForCheckers }];
    const source = each.kind === DefinitionKind.ImportFrom ? importedModuleName(file, each.node) : null;
    if (each.kind !== DefinitionKind.ImportFrom || typeof source !== "string") return [];
    return [{ module: spell(source, each.node.level > 0), name: textOfAlias(each.detail), isForCheckers }];
  });
  const isWhole =
    requests.length > 0 && requests.length === place.definitions.length && !(place.flags & PlaceFlags.Shared);
  return isWhole ? requests : null;
}

/** The project's files that the imports of a variable run. */
export function filesLoadedForVariable({ definitions, scope }: Place): SourceFile[] {
  return definitions.flatMap((each) =>
    isImportStatement(each.node) && !isInTypeCheckingBlock(each) ? filesLoadedBy(each.node, scope.unit.file) : [],
  );
}

/** Whether a module may call, as it loads, one of the functions or classes that hold some of its uses. */
export function mayRunAtLoad(uses: readonly Use[], all: readonly Use[]): boolean {
  const pending = new Set(uses.filter(({ site }) => needAt(site) === Need.Later));
  for (const { site } of pending) {
    const holder = site.closest(({ parent }) => parent?.node.kind === NodeKind.Module)?.node;
    const name = holder?.kind === NodeKind.FunctionDef || holder?.kind === NodeKind.ClassDef ? holder.name.name : null;
    for (const use of all.filter(
      (each) => each.name === name && each.reads && each.place?.scope.kind === ScopeKind.Module,
    )) {
      const isCalled = callOfCallee(use.site) !== null || use.site.parent?.node.kind === NodeKind.Decorator;
      if (needAt(use.site) === Need.Later) pending.add(use);
      else if (isCalled) return true;
    }
  }
  return false;
}

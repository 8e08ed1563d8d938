// What an editor shows faded: code that cannot run, and the local names and imports that nothing reads.

import { basename } from "node:path";
import { IdentityKind } from "../binder/identity.js";
import type { ImportDefinition, ImportFromDefinition } from "../binder/model.js";
import { type Definition, DefinitionKind, PlaceFlags, Placement, type Scope, ScopeKind } from "../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../binder/units.js";
import { flatMapped } from "../db/flat-map.js";
import { Attachment, Query } from "../db/query.js";
import { hasTrivialBody } from "../infer/index.js";
import { isLibrary } from "../project/files/source-file.js";
import type { SourceFile } from "../project/model.js";
import { topLevelOf } from "../project/modules/names.js";
import { unreachableRuns } from "../rules/checks/reachable-code.js";
import { Access, type Node, NodeKind } from "../syntax/ast.js";
import { forEachChild, nodePath } from "../syntax/visit.js";
import { isImportDefinition } from "./cursor/origins.js";
import { siteAt, unitsOf } from "./cursor/site.js";
import { covers, endOfLine, occurrencesOf, spanOf, startOfLine } from "./cursor/text.js";
import type { FadedSpan } from "./model.js";

/** The words that a node reads, strings included, since those may be annotations. */
function collectReads(node: Node, reads: Set<string>, entersBodies = true): Set<string> {
  if (node.kind === NodeKind.Name && node.access !== Access.Store) reads.add(node.name);
  else if (node.kind === NodeKind.Str)
    for (const word of node.value.match(/[\w\u0080-\uffff]+/g) ?? []) reads.add(word);
  else if (node.kind === NodeKind.AugmentedAssign && node.target.kind === NodeKind.Name) reads.add(node.target.name);
  else if (node.kind === NodeKind.Nonlocal) for (const { name } of node.names) reads.add(name);
  const isDocstring = node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Str;
  if (!isDocstring && (entersBodies || node.kind !== NodeKind.FunctionBody))
    forEachChild(node, (child) => collectReads(child, reads, entersBodies));
  return reads;
}

const readsOfScope = new Attachment((scope: Scope) =>
  collectReads(scope.node, new Set(), scope.kind !== ScopeKind.Module),
);

/** A method has its parameters for the sake of its overrides or its base, and a stub for its callers. */
function owesParameters({ identity }: Scope): boolean {
  return identity.parent?.kind === IdentityKind.Class || hasTrivialBody(identity);
}

function unusedLocals(scope: Scope): Definition[] {
  if (scope.kind !== ScopeKind.Function && scope.kind !== ScopeKind.Comprehension) return [];
  const reads = readsOfScope.get(scope);
  if (reads.has("locals")) return [];
  return scope.definitions.filter(({ place, kind, node }) => {
    if (place === null || place.parent !== null || !(place.flags & PlaceFlags.Local)) return false;
    if (reads.has(place.name) || place.name.startsWith("_") || place.name === "") return false;
    if (kind === DefinitionKind.Import || kind === DefinitionKind.ImportFrom) return false;
    if (kind === DefinitionKind.Parameter) return !owesParameters(scope);
    return !("decorators" in node && node.decorators.length > 0);
  });
}

/** An import may be there for others, for a test's fixtures, or to see whether it fails. */
function mayBeWanted(definition: ImportDefinition | ImportFromDefinition): boolean {
  const { node, detail, scope, placement } = definition;
  const { file } = scope.unit;
  const text = file.text();
  if (
    detail.asName?.name === detail.name.name ||
    (node.kind === NodeKind.ImportFrom && node.module?.name === "__future__")
  )
    return true;
  if (/noqa|unused-import|reportUnusedImport/.test(text.slice(node.start, endOfLine(text, node.end)))) return true;
  if (
    placement & Placement.Conditional &&
    nodePath(scope.unit.node, node.start).some(({ kind }) => kind === NodeKind.Try)
  )
    return true;
  const name = nameOfDefinition(definition);
  const isInTypeComment = (offset: number) => /# *type:/.test(text.slice(startOfLine(text, offset), offset));
  const isParameter = (offset: number) => siteAt(file, offset).parent?.node.kind === NodeKind.Parameter;
  return occurrencesOf(text, name).some((offset) => isInTypeComment(offset) || isParameter(offset));
}

/** Those of a package's `__init__` and of a `conftest.py` are its interface. */
export function unusedImports(file: SourceFile): (ImportDefinition | ImportFromDefinition)[] {
  const roots = unitsOf(file).map(({ root }) => root);
  const isInterface = file.isPackage || file.isStub || basename(file.path) === "conftest.py";
  const reads = roots.map((root) => readsOfScope.get(root));
  return roots.flatMap((root, index) =>
    root.definitions.flatMap((each) => {
      if (
        (each.kind !== DefinitionKind.Import && each.kind !== DefinitionKind.ImportFrom) ||
        (index === 0 && isInterface)
      )
        return [];
      const name = nameOfDefinition(each);
      const readers = index === 0 || !(each.place && each.place.flags & PlaceFlags.Local) ? reads : [reads[index]];
      return name === "" || readers.some((names) => names.has(name)) || mayBeWanted(each) ? [] : [each];
    }),
  );
}

const deadRuns = new Query("unreachableRuns", unreachableRuns);
const unusedOfScope = new Query("unusedLocals", unusedLocals);

function unused(definition: Definition): FadedSpan {
  return {
    ...spanOf(isImportDefinition(definition) ? definition.detail : definition.target),
    reason: "unused",
    message: `\`${nameOfDefinition(definition)}\` is never used`,
  };
}

/** One for each library, at its first import. */
function untypedImports(file: SourceFile): FadedSpan[] {
  const hints = new Map<string, FadedSpan>();
  for (const node of moduleUnit(file).node.statements) {
    const isAbsolute = node.kind === NodeKind.ImportFrom && node.level === 0;
    const names =
      node.kind === NodeKind.Import
        ? node.names.map(({ name }) => name)
        : isAbsolute && node.module
          ? [node.module]
          : [];
    for (const written of names) {
      const library = topLevelOf(written.name);
      const stubs = hints.has(library) || isLibrary(file.origin) ? null : file.program.stubsFor(library);
      const message = `\`${library}\` has no types of its own. Install \`${stubs}\` for better checks and completions`;
      if (stubs !== null) hints.set(library, { ...spanOf(written), reason: "untyped", message });
    }
  }
  return [...hints.values()];
}

export function fadedSpansOf(file: SourceFile): FadedSpan[] {
  if (file.isStub) return [];
  const scopes = unitsOf(file).flatMap((unit) => unit.scopes);
  const dead = flatMapped(scopes, (scope) => deadRuns.get(scope)).map(
    (run): FadedSpan => ({
      start: run[0].start,
      end: run[run.length - 1].end,
      reason: "unreachable",
      message: "This code cannot be reached",
    }),
  );
  const all = [
    ...dead,
    ...[...flatMapped(scopes, (scope) => unusedOfScope.get(scope)), ...unusedImports(file)].map(unused),
    ...untypedImports(file),
  ];
  return all
    .filter((each) => !dead.some((outer) => outer !== each && covers(outer, each)))
    .sort((a, b) => a.start - b.start);
}

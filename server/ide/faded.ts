// What an editor shows faded: code that cannot run, and local names that nothing reads. Imports are a linter's business.

import { IdentityKind } from "../binder/identity.js";
import { type Definition, DefinitionKind, PlaceFlags, type Scope, ScopeKind } from "../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../binder/units.js";
import { Attachment } from "../db/query.js";
import { hasTrivialBody } from "../infer/index.js";
import { isLibrary } from "../project/files/source-file.js";
import type { SourceFile } from "../project/model.js";
import { topLevelOf } from "../project/modules/names.js";
import { unreachableRuns } from "../rules/checks/reachable-code.js";
import { Access, type Node, NodeKind } from "../syntax/ast.js";
import { forEachChild } from "../syntax/visit.js";
import { unitsOf } from "./cursor/site.js";
import { covers, spanOf } from "./cursor/text.js";
import type { FadedSpan } from "./model.js";

/** The words that a node reads, strings included, since those may be annotations. */
function collectReads(node: Node, reads: Set<string>): Set<string> {
  if (node.kind === NodeKind.Name && node.access !== Access.Store) reads.add(node.name);
  else if (node.kind === NodeKind.Str)
    for (const word of node.value.match(/[\w\u0080-\uffff]+/g) ?? []) reads.add(word);
  else if (node.kind === NodeKind.AugmentedAssign && node.target.kind === NodeKind.Name) reads.add(node.target.name);
  else if (node.kind === NodeKind.Nonlocal) for (const { name } of node.names) reads.add(name);
  const isDocstring = node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Str;
  if (!isDocstring) forEachChild(node, (child) => collectReads(child, reads));
  return reads;
}

const readsOfScope = new Attachment((scope: Scope) => collectReads(scope.node, new Set()));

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
    if (kind === DefinitionKind.Parameter) return !owesParameters(scope);
    return !("decorators" in node && node.decorators.length > 0);
  });
}

function unused(definition: Definition): FadedSpan {
  return {
    ...spanOf(definition.target),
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
  const dead = scopes.flatMap(unreachableRuns).map(
    (run): FadedSpan => ({
      start: run[0].start,
      end: run[run.length - 1].end,
      reason: "unreachable",
      message: "This code cannot be reached",
    }),
  );
  const all = [...dead, ...scopes.flatMap(unusedLocals).map(unused), ...untypedImports(file)];
  return all
    .filter((each) => !dead.some((outer) => outer !== each && covers(outer, each)))
    .sort((a, b) => a.start - b.start);
}

// Which variables a piece of code reads and writes, and whether it does so at once or later.
//
// This folder is the analysis that every edit is checked against: what code reads, writes and may raise, in which order
// it runs, and what each name is bound to. It assumes that testing a value's truth twice is as good as testing it once.

import type { Place, Scope } from "../../binder/model.js";
import { DefinitionKind, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { valueAt } from "../../binder/values.js";
import { sameItems } from "../../db/equality.js";
import { isAlwaysUnset, isPrivateName, mayBeUnset } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { Node, Span } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { placeOwning } from "../cursor/mentions.js";
import { originsOf, sourceDefinitions } from "../cursor/origins.js";
import { finalName, isStatement, rootSite, type Site, someNode, walk } from "../cursor/site.js";
import { covers } from "../cursor/text.js";

export interface Use {
  readonly site: Site;
  readonly name: string;
  /** Null for a builtin or an undefined name. */
  readonly place: Place | null;
  /** `x += 1` and `del x` both read and write. */
  readonly reads: boolean;
  readonly writes: boolean;
}

function useAt(site: Site): Use | null {
  const { node, parent, scope } = site;
  const outer = parent?.node;
  if (node.kind === NodeKind.Name) {
    if (outer?.kind === NodeKind.AnnotatedAssign && outer.target === node && outer.value === null) return null;
    const reads = node.access !== Access.Store || outer?.kind === NodeKind.AugmentedAssign;
    return { site, name: node.name, place: placeOwning(scope, node.name), reads, writes: node.access !== Access.Load };
  }
  const mayDefine =
    node.kind === NodeKind.ImportAlias ||
    (node.kind === NodeKind.Identifier && outer?.kind !== NodeKind.ImportAlias && outer?.kind !== NodeKind.Parameter);
  const definition = mayDefine ? scope.unit.definitionAt(node) : null;
  if (definition === null || definition.target.kind !== NodeKind.Identifier) return null;
  const name = nameOfDefinition(definition);
  return { site, name, place: placeOwning(scope, name), reads: false, writes: true };
}

/** In source order, those of nested scopes included. */
export function variableUses(roots: readonly Site[]): Use[] {
  const uses: Use[] = [];
  for (const root of roots)
    walk(root, (site) => {
      const use = useAt(site);
      if (use !== null) uses.push(use);
    });
  return uses;
}

/** The site of the function's body, the class or the module whose statement holds a site. */
export function bodyAround(site: Site): Site {
  const statement = statementAround(site);
  const body = statement.parent?.closest(({ node }) => node === statement.scope.node);
  return body ?? rootSite(site.file);
}

export function statementAround(site: Site): Site {
  return site.closest(({ node }) => isStatement(node)) ?? site;
}

const CONSUMERS = new Set(
  "all any dict extend frozenset join list max min next set sort sorted sum tuple update".split(" "),
);

/** Whether a lambda or a generator is given to a call that is done with it when it returns. */
function isConsumed({ node, parent }: Site): boolean {
  const isKey = parent?.node.kind === NodeKind.Keyword && parent.node.name?.name === "key";
  const call = isKey ? parent.parent?.node : node.kind === NodeKind.Generator ? parent?.node : undefined;
  return call?.kind === NodeKind.Call && CONSUMERS.has(finalName(call.callee) ?? "");
}

/** Whether code may run after the statement of `scope` that holds it has finished. */
export function isDeferred(start: Site, scope: Scope): boolean {
  for (let site = start; site.scope !== scope && site.parent !== null; site = site.parent) {
    if (site.scope === site.parent.scope) continue;
    const { kind, node } = site.scope;
    if (kind === ScopeKind.Function || kind === ScopeKind.AliasValue) return true;
    if ((kind === ScopeKind.Lambda || node.kind === NodeKind.Generator) && !isConsumed(site.parent)) return true;
  }
  return false;
}

/** Whether a loop or a comprehension of its function may run a site more than once. */
export function isRepeated(start: Site, floor: Span | null = null): boolean {
  for (let site = start; site.parent !== null && site.node.kind !== NodeKind.FunctionBody; site = site.parent) {
    const outer = site.parent.node;
    if (floor !== null && covers(outer, floor)) return false;
    if (outer.kind === NodeKind.While || (outer.kind === NodeKind.For && outer.iterable !== site.node)) return true;
    if ("clauses" in outer && outer.kind !== NodeKind.If && !covers(outer.clauses[0].iterable, start.node)) return true;
  }
  return false;
}

/** Whether a variable has a value as the code at a site starts. Null where that depends on the path taken. */
export function isBoundAt(place: Place, site: Site): boolean | null {
  const { unit } = site.scope;
  const reached = site.closest((each) => each.scope === place.scope && unit.flowAt(each.node) !== null);
  const flow = reached && unit.flowAt(reached.node);
  if (flow === null) return null;
  const value = valueAt(place, flow);
  return !mayBeUnset(value) ? true : isAlwaysUnset(value) ? false : null;
}

/** The class whose name Python puts before the private names at a site. */
export function manglerAt(site: Site): string | null {
  const member = site.closest(({ node, parent }) => isStatement(node) && parent?.node.kind === NodeKind.ClassDef);
  const cls = member?.parent?.node;
  return cls?.kind === NodeKind.ClassDef ? cls.name.name.replace(/^_+/, "") : null;
}

export function hasMangledName(root: Node): boolean {
  return someNode(
    root,
    (node) => (node.kind === NodeKind.Name || node.kind === NodeKind.Identifier) && isPrivateName(node.name),
  );
}

/** Whether a name stands for the same thing in two scopes, which may be in different files. */
export function meansTheSame(name: string, here: Scope, there: Scope): boolean {
  const [own, other] = [placeOwning(here, name), placeOwning(there, name)];
  if (own === other) return true;
  if (own === null || other === null || (own.flags | other.flags) & PlaceFlags.Shared) return false;
  const [a, b] = [own, other].map(({ definitions }) => originsOf(definitions, name));
  const [first, second] = [a, b].map(({ definitions }) => [
    ...new Set(
      definitions.flatMap((each) =>
        isLibrary(each.scope.unit.file.origin) || !each.scope.unit.file.isStub ? each : sourceDefinitions(each),
      ),
    ),
  ]);
  // Overloads are one function, but a variable that is assigned twice may have been imported in between.
  const isFixed =
    first.length + a.modules.length === 1 ||
    (first.length > 1 && first.every(({ kind }) => kind === DefinitionKind.Function));
  return isFixed && sameItems(first, second) && sameItems(a.modules, b.modules);
}

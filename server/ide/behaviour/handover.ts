// How the variables of some code get into and out of a function that the code is moved to.

import type { Place } from "../../binder/model.js";
import { DefinitionKind, PlaceFlags, ScopeKind } from "../../binder/model.js";
import type { KeywordStatement, Node, Return, Span } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import type { Site } from "../cursor/site.js";
import { covers } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { hasFinalizer, isWeaklyHeld } from "./frames.js";
import { fallsThrough, Liveness, UNREAD } from "./liveness.js";
import type { Use } from "./uses.js";
import { bodyAround, isBoundAt, isDeferred, isRepeated, statementAround, variableUses } from "./uses.js";

export interface Handover {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The variables that the new function has to declare, to go on writing them where they are. */
  readonly globals: readonly string[];
  readonly nonlocals: readonly string[];
  /** It shares variables with the function that it comes from, and so has to be defined inside that. */
  readonly isNested: boolean;
}

enum Route {
  None = 0,
  In = 1,
  Out = 2,
  /** It has to stay one variable, since its value is seen or changed while the code runs, or after it. */
  Shared = 4,
}

interface Moved {
  readonly sites: readonly Site[];
  readonly span: Span;
  readonly body: Site;
  /** Whether the code may also leave by a jump, in which case it cannot hand anything back. */
  readonly jumps: boolean;
}

/** An assignment to names takes effect only after all that could raise. */
function isWrittenLast({ sites }: Moved, writes: readonly Use[]): boolean {
  const last = sites[sites.length - 1].node;
  const isAssignment = last.kind >= NodeKind.Assign && last.kind <= NodeKind.AugmentedAssign;
  return isAssignment && writes.every(({ site }) => site.parent?.node === last);
}

function keepsAlive(uses: readonly Use[]): boolean {
  const isManaged = ({ site }: Use) => site.parent?.node.kind === NodeKind.WithItem;
  if (uses.some(isManaged)) return false;
  return uses.some(({ site, writes }) =>
    writes ? site.node.kind === NodeKind.Name && hasFinalizer(typeAt(site)) : isWeaklyHeld(site),
  );
}

/** Other modules may import what a module assigns, but hardly the variable of a loop or a `with`. */
function isExported({ scope, definitions }: Place): boolean {
  const passing = [DefinitionKind.For, DefinitionKind.With, DefinitionKind.ExceptHandler];
  return scope.kind === ScopeKind.Module && definitions.some(({ kind }) => !passing.includes(kind));
}

function routeOf(place: Place, uses: readonly Use[], moved: Moved): Route {
  const { sites, span, body, jumps } = moved;
  const inside = uses.filter(({ site }) => covers(span, site.node));
  const outside = uses.filter((use) => !inside.includes(use));
  const writes = inside.filter((use) => use.writes);
  const isInModule = place.scope.kind === ScopeKind.Module;
  if (isInModule && writes.length === 0) return Route.None;
  const isCaptured = ({ site }: Use) => isDeferred(site, place.scope);
  const isInLoop = isRepeated(sites[0]);
  const isLater = ({ site }: Use) => site.node.start >= span.end;
  const captors = writes.length === 0 ? [] : outside.filter(isCaptured);
  const isRewritten = isInLoop ? uses.some((use) => use.writes) : outside.some((use) => use.writes && isLater(use));
  const isDeleted = writes.some(({ site }) => site.node.kind === NodeKind.Name && site.node.access === Access.Delete);
  if (place.flags & PlaceFlags.Shared || isDeleted || (inside.some(isCaptured) && isRewritten)) return Route.Shared;
  if (captors.some((use) => isInLoop || isInModule || !isLater(use))) return Route.Shared;

  const isBound = isBoundAt(place, sites[0]);
  if (writes.length === 0) return isBound === true ? Route.In : Route.Shared;
  const exits = new Liveness(uses).exitsOf(sites[sites.length - 1].node, body, isExported(place));
  if (exits.raised && !isWrittenLast(moved, writes)) return Route.Shared;
  const isWanted = fallsThrough(sites) && (exits.next || captors.length > 0 || keepsAlive(inside));
  if (jumps && (isWanted || exits.broken || exits.continued || exits.returned)) return Route.Shared;
  const isRead = isBound !== false && new Liveness(inside).before(sites, UNREAD);
  const onlyWrites = inside.map((use) => ({ ...use, reads: false }));
  const isPassedOn = isWanted && new Liveness(onlyWrites, isBound === false).before(sites, { ...UNREAD, next: true });
  if ((isRead || isPassedOn) && isBound !== true) return Route.Shared;
  return (isRead || isPassedOn ? Route.In : Route.None) | (isWanted ? Route.Out : Route.None);
}

/** The `return`, `break` and `continue` statements that lead out of some statements. */
export function jumpsOutOf(sites: readonly Site[]): (Return | KeywordStatement)[] {
  const jumps: (Return | KeywordStatement)[] = [];
  const visit = (node: Node, isInLoop: boolean): void => {
    if (node.kind === NodeKind.Return) jumps.push(node);
    else if (node.kind === NodeKind.Break || node.kind === NodeKind.Continue) jumps.push(...(isInLoop ? [] : [node]));
    else if (node.kind !== NodeKind.FunctionDef) {
      const repeated: readonly Node[] = node.kind === NodeKind.For || node.kind === NodeKind.While ? node.body : [];
      forEachChild(node, (child) => visit(child, isInLoop || repeated.includes(child)));
    }
  };
  for (const { node } of sites) visit(node, false);
  return jumps;
}

/** For a function that is defined beside the one that the code is in, or inside it. Null if there is no way. */
export function handoverOf(sites: readonly Site[]): Handover | null {
  const span = { start: sites[0].node.start, end: sites[sites.length - 1].node.end };
  const body = bodyAround(sites[0]);
  const home = statementAround(sites[0]).scope;
  const moved = { sites, span, body, jumps: jumpsOutOf(sites).length > 0 };
  const all = variableUses([body]);
  const own = all.filter(
    ({ site, place }) =>
      covers(span, site.node) &&
      !(place && place.scope !== home && covers(span, place.scope.node) && place.scope.kind !== ScopeKind.Module),
  );
  const [inputs, outputs, globals, nonlocals]: string[][] = [[], [], [], []];
  let isNested = false;
  for (const [name, place] of new Map(own.map((use) => [use.name, use.place]))) {
    const inside = own.filter((use) => use.name === name);
    const isWritten = inside.some(({ writes }) => writes);
    const kind = place?.scope.kind ?? ScopeKind.Module;
    if (kind === ScopeKind.TypeParameters) isNested = true;
    else if (place !== null && kind !== ScopeKind.Function && kind !== ScopeKind.Module) {
      // The variable of a class, a lambda or a comprehension, which no function can share.
      if (isWritten || inside.some(({ site }) => isDeferred(site, sites[0].scope))) return null;
      if (kind === ScopeKind.Class && isBoundAt(place, sites[0]) !== true) return null;
      inputs.push(name);
    } else if (place?.scope !== home) {
      const isDeclaredGlobal = ((home.symbols.get(name)?.flags ?? 0) & PlaceFlags.Global) !== 0;
      if (isWritten || isDeclaredGlobal) (kind === ScopeKind.Module ? globals : nonlocals).push(name);
    } else {
      const uses = all.filter((use) => use.place === place);
      const route = routeOf(place, uses, moved);
      if (route & Route.In) inputs.push(name);
      if (route & Route.Out) outputs.push(name);
      if (route !== Route.Shared) continue;
      isNested ||= kind === ScopeKind.Function;
      if (!isWritten) continue;
      const stays = place.definitions.some(
        (each) => each.kind === DefinitionKind.Parameter || !covers(span, each.target),
      );
      if (kind === ScopeKind.Function && !stays) return null;
      (kind === ScopeKind.Module ? globals : nonlocals).push(name);
    }
  }
  const isDeclared = ({ site, name, writes }: Use) =>
    writes && site.parent?.node.kind === NodeKind.AnnotatedAssign && [...globals, ...nonlocals].includes(name);
  if (own.some(isDeclared) || (isNested && home.kind !== ScopeKind.Function)) return null;
  return { inputs, outputs, globals, nonlocals, isNested };
}

// What running a piece of code may do, and whether two pieces can change places.

import type { Place } from "../../binder/model.js";
import { DefinitionKind, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { builtinProvider, definitionType, isDescriptor, memberDefinitions } from "../../infer/index.js";
import type { Attribute, Binary, BinaryOperator, Call, Name, Node } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { resolveAlias } from "../../types/hierarchy.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isInstanceOf, isNone, KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { placeOwning } from "../cursor/mentions.js";
import { followImports } from "../cursor/origins.js";
import { type Site, walk } from "../cursor/site.js";
import { functionBehind, typeAt } from "../cursor/types.js";
import type { Use } from "./uses.js";
import { isBoundAt, variableUses } from "./uses.js";

export enum Does {
  Nothing = 0,
  /** Reads something that other code can change: an attribute, an item, a shared variable. */
  Observe = 1,
  /** Raises or jumps, depending on the values. */
  Leave = 2,
  /** Runs code that may do anything. */
  Act = 4 | Observe | Leave,
  /** Makes an object whose identity matters. */
  Create = 8,
}

export interface Effects {
  readonly does: Does;
  readonly reads: readonly Place[];
  readonly writes: readonly Place[];
}

const SCALARS = [KnownClass.Int, KnownClass.Float, KnownClass.Bool, KnownClass.Str, KnownClass.Bytes];
const CONTAINERS = [KnownClass.List, KnownClass.Tuple, KnownClass.Dict, KnownClass.Set, KnownClass.FrozenSet];

function isOneOf(type: Type, classes: readonly KnownClass[]): boolean {
  return classes.some((known) => isInstanceOf(type, known));
}

/** What comes of applying a special method to an operand. */
function operating(operand: Site): Does {
  return membersOf(resolveAlias(typeAt(operand))).reduce((does: Does, type) => {
    if (type.kind === TypeKind.Literal || isNone(type) || isOneOf(type, SCALARS)) return does;
    return does | (isOneOf(type, CONTAINERS) ? Does.Observe : Does.Act);
  }, Does.Nothing);
}

/** A mistake such as a missing attribute counts as a way out only where the function may catch it. */
function misuseAt(site: Site): Does {
  const guard = site.closest(
    ({ node }) => node.kind === NodeKind.FunctionBody || node.kind === NodeKind.Try || node.kind === NodeKind.With,
  );
  return guard === null || guard.node.kind === NodeKind.FunctionBody ? Does.Nothing : Does.Leave;
}

function readingName(site: Site, { name }: Name): Does {
  const place = placeOwning(site.scope, name);
  if (place === null) return builtinProvider(site.file, name) === null ? misuseAt(site) : Does.Nothing;
  const isUnsure = place.scope === site.scope && isBoundAt(place, site) !== true;
  return (place.flags & PlaceFlags.Shared ? Does.Observe : Does.Nothing) | (isUnsure ? misuseAt(site) : Does.Nothing);
}

function readingAttribute(site: Site, node: Attribute): Does {
  const receiver = typeAt(site.child(node.value));
  const found = memberDefinitions(receiver, node.attribute.name);
  const definitions = found.flatMap(followImports);
  const isCallee = site.parent?.node.kind === NodeKind.Call && site.parent.node.callee === node;
  if (typeAt(site).kind === TypeKind.Module) return Does.Nothing;
  // A function or a class that is read and not called may be about to be replaced.
  const fixed = isCallee ? Does.Nothing : Does.Observe;
  if (found.length === 0) return isCallee ? misuseAt(site) : Does.Act;
  return definitions.reduce(
    (does: Does, each) => {
      if (each.kind === DefinitionKind.Class) return does | fixed;
      const isInClass = each.scope.kind === ScopeKind.Class;
      if (each.kind !== DefinitionKind.Function)
        return does | (isInClass && isDescriptor(definitionType(each)) ? Does.Act : Does.Observe | misuseAt(site));
      return does | (isInClass && functionBehind(definitionType(each)) === null && !isCallee ? Does.Act : fixed);
    },
    membersOf(receiver).length > 1 ? misuseAt(site) : Does.Nothing,
  );
}

function calling(site: Site, { callee, args, keywords }: Call): Does {
  const isBuiltin = callee.kind === NodeKind.Name && placeOwning(site.scope, callee.name) === null;
  if (!isBuiltin || keywords.length > 0) return Does.Act;
  if (callee.name === "len" && args.length === 1) return operating(site.child(args[0]));
  const isTypeTest = callee.name === "isinstance" || (callee.name === "type" && args.length === 1);
  return isTypeTest || (callee.name === "super" && args.length === 0) ? Does.Nothing : Does.Act;
}

const PARTIAL_OPERATORS: readonly BinaryOperator[] = ["/", "//", "%", "**", "<<", ">>"];

function computing(site: Site, { left, operator, right }: Binary): Does {
  const operands = operating(site.child(left)) | operating(site.child(right));
  const isSafeDivisor = right.kind === NodeKind.Int && right.value > 0 && operator !== "**";
  const mayFail = PARTIAL_OPERATORS.includes(operator) && !isSafeDivisor;
  return operands | (operands === Does.Nothing ? Does.Nothing : Does.Create) | (mayFail ? Does.Leave : Does.Nothing);
}

/** What a node does beyond evaluating its parts. */
function ownDoing(site: Site): Does {
  const { node } = site;
  const onAll = (parts: readonly Node[]) =>
    parts.reduce((does: Does, part) => does | operating(site.child(part)), Does.Nothing);
  switch (node.kind) {
    case NodeKind.Name:
      if (node.access === Access.Load) return readingName(site, node);
      return (placeOwning(site.scope, node.name)?.flags ?? 0) & PlaceFlags.Shared ? Does.Act : Does.Nothing;
    case NodeKind.Attribute:
      return node.access === Access.Load ? readingAttribute(site, node) : Does.Act;
    case NodeKind.Subscript:
      return node.access === Access.Load ? onAll([node.value]) | Does.Leave | Does.Create : Does.Act;
    case NodeKind.Call:
      return calling(site, node);
    case NodeKind.Binary:
      return computing(site, node);
    case NodeKind.Unary:
      return onAll([node.operand]);
    case NodeKind.BoolOperation:
      return onAll(node.operands.slice(0, -1));
    case NodeKind.Compare:
      return node.operators.every((each) => each.startsWith("is"))
        ? Does.Nothing
        : onAll([node.left, ...node.comparators]);
    case NodeKind.Conditional:
    case NodeKind.IfClause:
      return node.test === null ? Does.Nothing : onAll([node.test]);
    case NodeKind.Interpolation:
    case NodeKind.Starred:
      return onAll([node.value]);
    case NodeKind.Keyword:
      return node.name === null ? onAll([node.value]) : Does.Nothing;
    case NodeKind.DictItem:
      return onAll([node.key ?? node.value]);
    case NodeKind.Tuple:
    case NodeKind.List:
      if (node.access !== Access.Load) return Does.Act;
      return node.kind === NodeKind.List ? Does.Create : Does.Nothing;
    case NodeKind.Set:
      return onAll(node.elements) | Does.Create;
    case NodeKind.Dict:
    case NodeKind.Lambda:
    case NodeKind.TString:
      return Does.Create;
    case NodeKind.AugmentedAssign:
      return typeAt(site.child(node.value)).kind !== TypeKind.Dynamic && onAll([node.target]) === Does.Nothing
        ? PARTIAL_OPERATORS.includes(node.operator)
          ? Does.Leave
          : Does.Nothing
        : Does.Act;
    case NodeKind.Return:
    case NodeKind.Break:
    case NodeKind.Continue:
      return Does.Leave;
    case NodeKind.ComprehensionClause:
    case NodeKind.Await:
    case NodeKind.Yield:
    case NodeKind.YieldFrom:
    case NodeKind.While:
    case NodeKind.For:
    case NodeKind.With:
    case NodeKind.Match:
    case NodeKind.ClassDef:
    case NodeKind.Decorator:
    case NodeKind.Import:
    case NodeKind.ImportFrom:
    case NodeKind.Raise:
    case NodeKind.Assert:
      return Does.Act;
    default:
      return Does.Nothing;
  }
}

/** The bodies of functions and lambdas do not run where they are written. */
export function effectsOf(roots: readonly Site[]): Effects {
  let does = Does.Nothing;
  for (const root of roots)
    walk(root, (site) => {
      const outer = site.parent?.node;
      const isBody =
        site.node.kind === NodeKind.FunctionBody || (outer?.kind === NodeKind.Lambda && outer.body === site.node);
      if (site !== root && (isBody || site.isInAnnotation)) return false;
      if (!acts(does)) does |= ownDoing(site);
      return true;
    });
  const uses = variableUses(roots);
  const placesOf = (chosen: readonly Use[]) => chosen.flatMap(({ place }) => place ?? []);
  return {
    does,
    reads: placesOf(uses.filter(({ reads }) => reads)),
    writes: placesOf(uses.filter(({ writes }) => writes)),
  };
}

export function acts(does: Does): boolean {
  return (does & Does.Act) === Does.Act;
}

/** Whether it makes no difference if it is evaluated or not. */
export function isHarmless({ does, writes }: Effects): boolean {
  return (does & Does.Leave) === 0 && writes.length === 0;
}

/** Whether it gives the same value each time, for as long as its variables keep theirs. */
export function isConstant({ does, writes }: Effects): boolean {
  return does === Does.Nothing && writes.length === 0;
}

function disturbs(a: Effects, b: Effects): boolean {
  if (acts(a.does) && b.does & (Does.Observe | Does.Leave)) return true;
  if (a.does & b.does & Does.Leave) return true;
  return a.writes.some((place) => b.reads.includes(place) || b.writes.includes(place));
}

/** Whether two pieces of code do the same in either order. */
export function commute(a: Effects, b: Effects): boolean {
  return !disturbs(a, b) && !disturbs(b, a);
}

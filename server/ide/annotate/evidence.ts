// Reads one file for its gaps, and for the clues that its code gives.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import type { FunctionDefinition, Place, Scope } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import {
  declaredReturnType,
  definitionType,
  functionDefinitionOf,
  functionFlags,
  hasReceiver,
  hasTrivialBody,
  Inference,
  inferExpression,
  isDefinitionReachable,
  isDunder,
  overloadsOf,
} from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Assign, Call, Expression, Name, Parameter } from "../../syntax/ast.js";
import { Access, NodeKind, ParameterKind } from "../../syntax/ast.js";
import { Contains, NEVER, TypeKind, UNKNOWN } from "../../types/base.js";
import { hasClassFlag, instancesOf, tupleShapeOf } from "../../types/hierarchy.js";
import type { SignatureParameter } from "../../types/kinds/callables.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity } from "../../types/kinds/classes.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isNone, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { collectVariables } from "../../types/transform/map.js";
import { areAnnotationsRead, canDeclare } from "../behaviour/annotating.js";
import { parameterIndexFor, signaturesOfValue } from "../cursor/calls.js";
import { finalName, type Site, walk, wholeFileSite } from "../cursor/site.js";
import { endOfLine } from "../cursor/text.js";
import { checkedTypeAt, typeAt } from "../cursor/types.js";
import { dottedName } from "../navigation/targets.js";
import type { Clue, ClueKind, FileEvidence, Gap, Purpose } from "./clues.js";
import type { Overridden } from "./overrides.js";
import { overriddenBy, promisedParameter, promisedResult } from "./overrides.js";
import { packType } from "./portable.js";
import { readableType, withoutSelf } from "./readable.js";
import { readableResult, returnsNothingElse, seenResult, takesSentValues } from "./results.js";

/** Calls inside these are meant to fail, so their arguments are no evidence. */
const EXPECTS_FAILURE = /^(?:raises|assertRaises\w*)$/;

export function isEmptyContainer(node: Expression): boolean {
  if (node.kind === NodeKind.List) return node.elements.length === 0;
  if (node.kind === NodeKind.Dict) return node.items.length === 0;
  if (node.kind !== NodeKind.Call || node.args.length + node.keywords.length > 0) return false;
  return /^(?:list|dict|set|deque|OrderedDict)$/.test(finalName(node.callee) ?? "");
}

function clueKey(fn: Identity, part: string): string {
  return `${fn.file.path} ${dottedName(fn)} ${fn.ordinal} ${part}`;
}

function clueOf(kind: ClueKind, type: Type | null): Clue {
  return { kind, type: type && packType(type) };
}

/** Type variables mean nothing outside their function. */
function outsideItsScope(type: Type): Type | null {
  const replaced = withoutSelf(type);
  return collectVariables(replaced).length === 0 ? readableType(replaced) : null;
}

function expectsFailure({ node }: Site): boolean {
  return (
    node.kind === NodeKind.With &&
    node.items.some(
      ({ manager }) => manager.kind === NodeKind.Call && EXPECTS_FAILURE.test(finalName(manager.callee) ?? ""),
    )
  );
}

class EvidenceReader {
  readonly gaps: Gap[] = [];
  readonly clues = new Map<string, Set<string>>();
  private readonly parameters = new Map<Place, Gap>();
  private readonly containers = new Map<Place, Gap>();
  private readonly roots = new Map<Identity, Identity>();

  constructor(private readonly purpose: Purpose) {}

  visit(site: Site): boolean {
    const { node, scope } = site;
    if (site.isInAnnotation || node.kind === NodeKind.Str) return false;
    if (node.kind === NodeKind.FunctionDef) {
      const definition = scope.unit.definitionAt(node.name);
      if (definition?.kind !== DefinitionKind.Function || !isDefinitionReachable(definition)) return false;
      this.function(definition);
    } else if (node.kind === NodeKind.Call) this.call(site, node);
    else if (node.kind === NodeKind.Name && node.access === Access.Load) this.use(site, node);
    else if (node.kind === NodeKind.Assign && this.purpose === "source" && isEmptyContainer(node.value))
      this.container(scope, node);
    return true;
  }

  private give(key: string, clue: Clue): void {
    this.clues.set(key, (this.clues.get(key) ?? new Set<string>()).add(JSON.stringify(clue)));
  }

  private open(kind: Gap["kind"], offset: number, key: string, clues: Clue[]): Gap {
    const gap = { kind, offset, key, clues, reads: [], isGuess: false };
    this.gaps.push(gap);
    return gap;
  }

  /** A call of a method may reach any override, so all of them take what any is given. */
  private parameterKey(fn: Identity, name: string): string {
    const root =
      this.roots.get(fn) ?? overriddenBy(fn).findLast(({ identity }) => !identity.file.isStub)?.identity ?? fn;
    this.roots.set(fn, root);
    return clueKey(root, name);
  }

  private mayAnnotate(definition: FunctionDefinition): boolean {
    const { node, detail } = definition;
    if (
      detail.file.isStub ||
      overloadsOf(detail).overloads.length > 0 ||
      functionFlags(detail) & FunctionFlags.NoTypeCheck
    )
      return false;
    if (this.purpose === "stub") return true;
    const header = detail.file.text().slice(node.parameterList.start, node.body.statements[0]?.start);
    return !/#\s*type:(?!\s*ignore)/.test(header) && !areAnnotationsRead(definition);
  }

  private function(definition: FunctionDefinition): void {
    const { node, detail } = definition;
    const overridden = overriddenBy(detail);
    const isBare = ({ annotation }: Parameter, index: number) =>
      annotation === null && (index > 0 || !hasReceiver(definition));
    const isOpen = (node.returns === null || node.parameters.some(isBare)) && this.mayAnnotate(definition);
    this.result(definition, overridden, isOpen);
    const body = scopeWithIdentity(detail);
    for (const [index, parameter] of node.parameters.entries()) {
      if (!isBare(parameter, index)) continue;
      const { name, defaultValue } = parameter;
      const key = this.parameterKey(detail, name.name);
      const given =
        defaultValue &&
        clueOf("default", outsideItsScope(inferExpression(Inference.silent(definition.scope), defaultValue)));
      if (given) this.give(key, given);
      const place = body?.symbols.get(name.name);
      if (!isOpen || place === undefined) continue;
      const promised = promisedParameter(definition, index, overridden);
      const rebound = place.definitions
        .slice(1)
        .map((each) => clueOf("rebound", outsideItsScope(definitionType(each))));
      const isStarred =
        parameter.parameterKind === ParameterKind.Variadic || parameter.parameterKind === ParameterKind.KeywordVariadic;
      // What `*args` and `**kwargs` are given is mostly handed on, and says little of what they accept.
      if (isStarred && promised === null) continue;
      const gap = this.open("parameter", name.end, key, promised === null ? rebound : [clueOf("promised", promised)]);
      this.parameters.set(place, gap);
    }
  }

  private result(definition: FunctionDefinition, overridden: readonly Overridden[], isOpen: boolean): void {
    const { node, detail } = definition;
    const bases = overridden.filter(({ identity }) => functionDefinitionOf(identity)?.node.returns === null);
    const isGap = isOpen && node.returns === null;
    if (!isGap && bases.length === 0) return;
    let seen = declaredReturnType(detail) ?? seenResult(detail);
    const cls = detail.parent?.kind === IdentityKind.Class ? classWithIdentity(detail.parent) : null;
    if (cls !== null && hasClassFlag(cls, ClassFlags.Metaclass)) seen = withoutSelf(seen);
    const isPlaceholder = node.returns === null && isNone(seen) && !returnsNothingElse(definition);
    if (isPlaceholder || (node.body.hasYield && takesSentValues(definition))) seen = UNKNOWN;
    const isDeclaredOnly =
      (functionFlags(detail) & FunctionFlags.Abstract) !== 0 ||
      (cls !== null && hasClassFlag(cls, ClassFlags.Protocol));
    const saysNothing = seen === NEVER || (isDeclaredOnly && hasTrivialBody(detail));
    if (!saysNothing)
      for (const { identity } of bases) this.give(clueKey(identity, "->"), clueOf("overriding", outsideItsScope(seen)));
    if (!isGap) return;
    const promised = promisedResult(definition, overridden);
    const readable = saysNothing ? null : readableResult(definition, seen);
    const gap = this.open("return", node.name.end, clueKey(detail, "->"), [
      ...(saysNothing ? [] : [clueOf("seen", readable)]),
      ...(promised === null ? [] : [clueOf("promised", promised)]),
    ]);
    gap.isGuess = readable !== null && readableType(seen) === null;
  }

  private container(scope: Scope, { targets: [target], start }: Assign): void {
    const definition = target.start === start ? scope.unit.definitionAt(target) : null;
    if (
      definition?.kind !== DefinitionKind.Assignment ||
      scope.unit.file.isStub ||
      isDunder(nameOfDefinition(definition))
    )
      return;
    const rest = scope.unit.file
      .text()
      .slice(definition.node.end, endOfLine(scope.unit.file.text(), definition.node.end));
    const held = definitionType(definition);
    const type = readableType(held);
    const isTelling = type?.kind === TypeKind.Instance && !type.args.some((each) => isNone(each));
    if (!isTelling || /#\s*type:/.test(rest) || !canDeclare(definition, type)) return;
    const gap = this.open("variable", target.end, "", [clueOf("seen", type)]);
    if (definition.place !== null) this.containers.set(definition.place, gap);
  }

  /** The gap of the parameter, or else the container, that a name is. */
  private gapOf({ node, scope }: Site, among = this.parameters): Gap | undefined {
    const place = node.kind === NodeKind.Name ? scope.symbols.get(node.name) : undefined;
    return place && among.get(place);
  }

  /** Whether no test and no assignment has changed what a parameter is by here. */
  private isAsPassed(site: Site, name: string): boolean {
    const [parameter, ...others] = site.scope.symbols.get(name)?.definitions ?? [];
    const type = checkedTypeAt(site);
    return others.every(({ target }) => target.start > site.node.start) && type === definitionType(parameter);
  }

  private use(site: Site, node: Name): void {
    const gap = this.gapOf(site);
    const { parent } = site;
    if (gap === undefined || parent === null) return;
    const outer = parent.node;
    if (outer.kind === NodeKind.Attribute && this.isAsPassed(site, node.name)) gap.reads.push(outer.attribute.name);
    else if (outer.kind === NodeKind.Compare && outer.comparators[0].kind === NodeKind.None)
      gap.clues.push(clueOf("tested", noneType()));
    else if (outer.kind === NodeKind.Match) gap.clues.push(clueOf("tested", null));
    else if (outer.kind === NodeKind.Call && outer.args[0] === node) {
      const callee = finalName(outer.callee);
      if (callee === "hasattr" || callee === "callable") gap.clues.push(clueOf("tested", null));
      if (callee !== "isinstance" || outer.args.length !== 2) return;
      const classes = typeAt(parent.child(outer.args[1]));
      for (const each of tupleShapeOf(classes)?.prefix ?? [classes]) {
        const instance = instancesOf(each);
        gap.clues.push(clueOf("tested", instance && outsideItsScope(instance)));
      }
    }
  }

  private call(site: Site, node: Call): void {
    if (node.args.length + node.keywords.length === 0) return;
    const callee = checkedTypeAt(site.child(node.callee));
    if (callee === null || callee.kind === TypeKind.Dynamic) return;
    const signatures = signaturesOfValue(callee);
    const starred = node.args.findIndex(({ kind }) => kind === NodeKind.Starred);
    const isEvidence = this.purpose === "source" && site.closest(expectsFailure) === null;
    const pass = (argument: number | string, value: Site) => {
      for (const signature of signatures) {
        const parameter = signature.parameters[parameterIndexFor(signature, argument)];
        if (parameter !== undefined && isEvidence) this.argument(parameter, value, signatures.length === 1);
      }
    };
    for (const [index, value] of node.args.slice(0, starred < 0 ? undefined : starred).entries())
      pass(index, site.child(value));
    for (const keyword of node.keywords)
      if (keyword.name !== null) pass(keyword.name.name, site.child(keyword).child(keyword.value));
  }

  private argument(
    { origin, name, isAnnotated, type }: SignatureParameter,
    value: Site,
    isOnlyCandidate: boolean,
  ): void {
    if (isAnnotated) {
      const gap = isOnlyCandidate ? this.gapOf(value) : undefined;
      const isConcrete = (type.contains & Contains.TypeVar) === 0 && type.kind !== TypeKind.Dynamic;
      if (gap !== undefined && isConcrete && this.isAsPassed(value, finalName(value.node) ?? ""))
        gap.clues.push(clueOf("demanded", type));
    } else if (origin?.kind === IdentityKind.Function && name !== null && !isLibrary(origin.file.origin)) {
      // The callee may store anything in it.
      this.gapOf(value, this.containers)?.clues.push(clueOf("seen", null));
      const passed = this.gapOf(value, this.containers) ? UNKNOWN : (checkedTypeAt(value) ?? NEVER);
      for (const member of passed === NEVER ? [] : membersOf(passed))
        this.give(this.parameterKey(origin, name), clueOf("passed", outsideItsScope(member)));
    }
  }
}

export function gatherEvidence(file: SourceFile, purpose: Purpose): FileEvidence {
  const reader = new EvidenceReader(purpose);
  walk(wholeFileSite(file), (site) => reader.visit(site));
  return { gaps: reader.gaps, clues: reader.clues };
}

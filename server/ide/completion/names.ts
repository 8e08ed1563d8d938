// Completing the start of an expression: names in scope, keyword arguments, and names to import.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, type Scope, ScopeKind } from "../../binder/model.js";
import { typeParameterScopeOf } from "../../binder/units.js";
import {
  bodyMember,
  bodyNames,
  classHit,
  definitionType,
  functionDefinitionOf,
  mroClasses,
  ownMemberDefinitions,
  typedDictShape,
} from "../../infer/index.js";
import { MAX_COMPLETIONS } from "../../limits.js";
import { type Parameter, ParameterKind } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { instancesOf, ownInstance } from "../../types/hierarchy.js";
import { acceptsKeyword } from "../../types/kinds/callables.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { type OpenCall, parameterIndexFor, signaturesOfValue } from "../cursor/calls.js";
import { frameworkKeywords } from "../cursor/framework-names.js";
import { placeOwning, visibleDefinitions } from "../cursor/mentions.js";
import { originsOf } from "../cursor/origins.js";
import { bestTypeAt } from "../cursor/types.js";
import { ImportChoices } from "../imports/choices.js";
import { ImportBlock } from "../imports/insertion.js";
import { isSymbolIndexComplete } from "../imports/symbol-index.js";
import type { Workspace } from "../model.js";
import { addDefined, type Candidates, type Fit, Tier } from "./candidates.js";
import { namesBoundIn } from "./members.js";

const MODULE_GLOBALS = ["__name__", "__file__", "__doc__", "__package__", "__spec__", "__debug__"];

function visibleNames(scope: Scope): string[] {
  const { root, file } = scope.unit;
  const names: string[] = [];
  const addFrom = (each: Scope | null) => names.push(...(each?.symbols.keys() ?? []));
  for (let each: Scope | null = scope; each !== null; each = each.parent) addFrom(each);
  for (let owner: Identity | null = root.identity; owner !== null; owner = owner.parent)
    addFrom(typeParameterScopeOf(owner));
  return [...names, ...namesBoundIn(file)];
}

function fitsPlace(definitions: readonly Definition[], name: string, fit: Fit | null): boolean {
  return fit !== null && originsOf(definitions, name).definitions.some((each) => fit(definitionType(each)));
}

export function addNamesInScope(candidates: Candidates, scope: Scope, fit: Fit | null, isLate: boolean): void {
  const { start, end } = candidates.span;
  const { file } = scope.unit;
  for (const name of visibleNames(scope)) {
    const place = candidates.wants(name) ? placeOwning(scope, name) : null;
    if (place === null) continue;
    const isBeingWritten = ({ target, scope: home }: Definition) =>
      home.unit.file === file && target.start <= start && end <= target.end;
    const definitions = visibleDefinitions(scope, name).filter((each) => !isBeingWritten(each));
    if (definitions.length === 0) continue;
    const isYetToCome =
      !isLate &&
      place.scope === scope &&
      scope.kind !== ScopeKind.Comprehension &&
      definitions.every(({ target }) => target.start > start);
    addDefined(
      candidates,
      name,
      isYetToCome ? Tier.Builtin : Tier.Scope,
      definitions,
      !isYetToCome && fitsPlace(definitions, name, fit),
    );
  }
  const providers = [file.program.resolveModule("__builtins__", null), file.program.standardModule("builtins")];
  for (const name of providers.flatMap((module) => (module?.file ? namesBoundIn(module.file) : []))) {
    const definitions = candidates.wants(name) ? visibleDefinitions(scope, name) : NO_TYPES;
    if (definitions.length > 0)
      addDefined(candidates, name, Tier.Builtin, definitions, fitsPlace(definitions, name, fit));
  }
  for (const label of MODULE_GLOBALS) candidates.add({ label, tier: Tier.Builtin, kind: "variable" });
}

/** A statement in a class body often gives an inherited variable a new value. */
export function addInheritedVariables(candidates: Candidates, { identity }: Scope): void {
  for (const cls of mroClasses(classWithIdentity(identity)).slice(1, -1)) {
    for (const name of bodyNames(cls)) {
      const definitions = candidates.wants(name) ? ownMemberDefinitions(cls, name) : NO_TYPES;
      if (definitions.some(({ kind }) => kind !== DefinitionKind.Function))
        addDefined(candidates, name, Tier.Scope, definitions);
    }
  }
}

/** A constructor that takes `**kwargs` without an annotation nearly always passes them on to its base's. */
function forwardedKeywords(callee: Type): readonly string[] {
  const names: string[] = [];
  for (const cls of callee.kind === TypeKind.ClassLiteral ? mroClasses(callee.cls) : []) {
    const initializer = bodyMember(cls, "__init__")?.lookup.type;
    if (initializer?.kind !== TypeKind.Function) continue;
    const parameters = functionDefinitionOf(initializer.identity)?.node.parameters.slice(1) ?? [];
    const isNamed = ({ parameterKind: kind }: Parameter) =>
      kind === ParameterKind.PositionalOrKeyword || kind === ParameterKind.KeywordOnly;
    if (
      callee.kind === TypeKind.ClassLiteral &&
      initializer !== classHit(ownInstance(callee.cls), "__init__")?.lookup.type
    )
      names.push(...parameters.filter(isNamed).map(({ name }) => name.name));
    if (!parameters.some((each) => each.parameterKind === ParameterKind.KeywordVariadic && each.annotation === null))
      break;
  }
  return names;
}

/** `name=` for each parameter that has no argument yet. */
export function addKeywordArguments(candidates: Candidates, { site, argument }: OpenCall): void {
  const { node } = site;
  const { start } = candidates.span;
  const passed = new Set(
    node.keywords.flatMap(({ name }) => (name === null || name.start === start ? [] : [name.name])),
  );
  const positionalCount = node.args.filter(({ end }) => end < start).length;
  const isAfterKeyword = typeof argument === "string" || node.keywords.some(({ end }) => end < start);
  const callee = bestTypeAt(site.child(node.callee));
  const items = typedDictShape(instancesOf(callee) ?? UNKNOWN)?.items.keys() ?? [];
  const names = signaturesOfValue(callee).flatMap(({ parameters }) =>
    parameters.flatMap((each, index) => {
      if (each.kind === ParameterKind.KeywordVariadic && each.isUnpacked)
        return [...(typedDictShape(each.type)?.items.keys() ?? [])];
      const isTaken = each.kind === ParameterKind.PositionalOrKeyword && index < positionalCount;
      return acceptsKeyword(each) && !isTaken && each.name !== null ? [each.name] : [];
    }),
  );
  const takesOnlyKeywords =
    typeof argument === "number" && signaturesOfValue(callee).every((each) => parameterIndexFor(each, argument) < 0);
  const known = frameworkKeywords(site, candidates.matcher.typed);
  for (const name of [...names, ...items, ...forwardedKeywords(callee), ...known]) {
    if (passed.has(name) || !isIdentifier(name)) continue;
    const hasEquals = /^\w*\s*=(?!=)/.test(site.file.text().slice(start, start + 100));
    const insert = hasEquals ? name : `${name}=`;
    const isCertain = isAfterKeyword || takesOnlyKeywords || hasEquals || known.includes(name);
    const tier = isCertain ? Tier.Tailored : Tier.Scope + 0.5;
    candidates.add({
      label: `${name}=`,
      tier,
      kind: "parameter",
      fits: isCertain,
      write: () => ({ insert, edits: [] }),
    });
  }
}

export function addImportableNames(candidates: Candidates, workspace: Workspace, scope: Scope): void {
  const { file } = scope.unit;
  const { matcher, span } = candidates;
  const block = new ImportBlock(file, span.start);
  const choices = new ImportChoices(workspace, file);
  const likely = choices.matching(matcher.typed, (name) => matcher.startsLike(name) && candidates.wants(name));
  // Looser matches would come after these, and so be cut off.
  const all =
    likely.length > MAX_COMPLETIONS ? likely : choices.matching(matcher.typed, (name) => candidates.wants(name));
  for (const choice of all) {
    const { bound, request, source, kind, isDeprecated, standing, distance } = choice;
    candidates.add({
      label: bound,
      tier: Tier.Import + standing,
      kind,
      module: source,
      isDeprecated,
      distance,
      fits: (bound === matcher.typed ? choices.suits(choice, span.end) : null) ?? undefined,
      write: () => ({ insert: bound, edits: block.edits([request]) }),
    });
  }
  candidates.isIncomplete ||= !isSymbolIndexComplete(file.program);
}

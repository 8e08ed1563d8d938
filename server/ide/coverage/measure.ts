// Counts the parameters, results, variables and expressions of a file by whether their types are known.
//
// This folder measures how typed code is, and finds what would make more of it so.

import type { Definition, FunctionDefinition, Scope } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import {
  declaredReturnType,
  definitionType,
  hasReceiver,
  hasTrivialBody,
  isDefinitionReachable,
  isDunder,
  lookupMember,
  ownMemberDefinitions,
  ownMemberNames,
  publicSymbol,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import type { Node, Span } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { NEVER, UNKNOWN } from "../../types/base.js";
import { ownInstance } from "../../types/hierarchy.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { noneType } from "../../types/known-classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { seenResult } from "../annotate/results.js";
import { type Site, walk, wholeFileSite } from "../cursor/site.js";
import { checkedTypeAt } from "../cursor/types.js";
import { targetOfDefinition } from "../navigation/targets.js";
import type { Cause, Knowledge } from "./causes.js";
import { CauseFinder, knowledgeOf } from "./causes.js";
import { isPublicName } from "./interface.js";

export type Measured = "parameters" | "returns" | "variables" | "expressions";
export type Tallies = Record<Measured, Record<Knowledge, number>>;

export interface CoverageRequest {
  /** With these, only the interface under these top-level names is measured. */
  readonly exported: readonly string[] | null;
  readonly wantsMarks: boolean;
}

/** The word or the bracket that stands for something whose type is not wholly known. */
export interface CoverageMark extends Span {
  readonly knowledge: Knowledge;
  readonly cause: Cause | null;
}

export interface FileCoverage {
  /** The dotted name of the package that holds the file; empty for a module at the top. */
  readonly packageName: string;
  readonly tallies: Tallies;
  readonly causes: readonly { readonly cause: Cause; readonly count: number }[];
  readonly marks: readonly CoverageMark[];
}

/** Null for what is not counted: literals and displays would only flatter the figure. */
function markOf(node: Node): Span | null {
  switch (node.kind) {
    case NodeKind.Name:
      return node.access === Access.Load ? node : null;
    case NodeKind.Attribute:
      return node.access === Access.Load ? node.attribute : null;
    case NodeKind.Subscript:
      return node.access === Access.Load ? { start: node.end - 1, end: node.end } : null;
    case NodeKind.Call:
      return { start: node.end - 1, end: node.end };
    default:
      return null;
  }
}

function resultOf({ detail, node }: FunctionDefinition): Type {
  const declared = declaredReturnType(detail);
  if (declared !== null || detail.file.isStub) return declared ?? UNKNOWN;
  if (node.name.name === "__init__") return noneType();
  const seen = seenResult(detail);
  return seen === NEVER && hasTrivialBody(detail) ? UNKNOWN : seen;
}

class Measurement {
  readonly tallies: Tallies = {
    parameters: { known: 0, partial: 0, unknown: 0 },
    returns: { known: 0, partial: 0, unknown: 0 },
    variables: { known: 0, partial: 0, unknown: 0 },
    expressions: { known: 0, partial: 0, unknown: 0 },
  };
  readonly counts = new Map<string, { cause: Cause; count: number }>();
  readonly marks: CoverageMark[] = [];
  private readonly finder = new CauseFinder();

  constructor(private readonly request: CoverageRequest) {}

  visit(site: Site): boolean {
    const { node, scope } = site;
    if (site.isInAnnotation || node.kind === NodeKind.Str) return false;
    if (node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef) {
      const definition = scope.unit.definitionAt(node.name);
      if (definition === null || !this.isMeasured(scope, node.name.name) || !isDefinitionReachable(definition))
        return false;
      if (definition.kind === DefinitionKind.Function) this.function(definition);
      else if (definition.kind === DefinitionKind.Class) this.attributes(classWithIdentity(definition.detail));
      return node.kind === NodeKind.ClassDef || this.request.exported === null;
    }
    const mark = this.request.exported === null ? markOf(node) : null;
    if (mark === null || !isExpression(node)) return true;
    const type = checkedTypeAt(site);
    if (type !== null && type !== NEVER)
      this.count("expressions", type, mark, () => this.finder.ofExpression(scope, node));
    return true;
  }

  globals(root: Scope): void {
    for (const [name, { definitions }] of root.symbols)
      if (this.isMeasured(root, name)) this.variable(definitions, () => publicSymbol(root.identity, name));
  }

  private isMeasured(scope: Scope, name: string): boolean {
    const { exported } = this.request;
    return exported === null || (scope.kind === ScopeKind.Module ? exported.includes(name) : isPublicName(name));
  }

  private attributes(cls: PyClass): void {
    for (const name of ownMemberNames(cls))
      if (this.request.exported === null || isPublicName(name))
        this.variable(ownMemberDefinitions(cls, name), () => lookupMember(ownInstance(cls), name));
  }

  private variable(definitions: readonly Definition[], lookUp: () => Lookup | null): void {
    const [first] = definitions;
    if (first?.kind !== DefinitionKind.Assignment && first?.kind !== DefinitionKind.Annotated) return;
    const type = isDunder(nameOfDefinition(first)) ? undefined : lookUp()?.type;
    const findCause = () =>
      definitions.map((each) => this.finder.ofDefinition(each)).find((each) => each !== null) ?? null;
    if (type !== undefined) this.count("variables", type, targetOfDefinition(first).span, findCause);
  }

  private function(definition: FunctionDefinition): void {
    const { node, detail } = definition;
    const unit = scopeWithIdentity(detail)?.unit;
    for (const [index, { name, annotation }] of node.parameters.entries()) {
      const parameter =
        index === 0 && hasReceiver(definition) ? null : unit?.definitionAt(node.body.parameterNames[index]);
      if (!parameter) continue;
      const type = definitionType(parameter);
      // A default, or the stars of `*args`, says too little of what callers pass.
      const isBare = annotation === null && knowledgeOf(type) !== "known";
      this.count("parameters", isBare ? UNKNOWN : type, name, () => this.finder.ofDefinition(parameter));
    }
    this.count("returns", resultOf(definition), node.name, () => this.finder.ofResult(definition));
  }

  private count(measured: Measured, type: Type, { start, end }: Span, findCause: () => Cause | null): void {
    const knowledge = knowledgeOf(type);
    this.tallies[measured][knowledge]++;
    if (knowledge === "known") return;
    const cause = findCause();
    if (this.request.wantsMarks) this.marks.push({ start, end, knowledge, cause });
    if (cause === null) return;
    const key = `${cause.kind} ${cause.name} ${cause.place?.span.start}`;
    const entry = this.counts.get(key) ?? { cause, count: 0 };
    entry.count++;
    this.counts.set(key, entry);
  }
}

export function measureCoverage(file: SourceFile, request: CoverageRequest): FileCoverage {
  const measurement = new Measurement(request);
  const root = wholeFileSite(file);
  walk(root, (site) => measurement.visit(site));
  measurement.globals(root.scope);
  const { tallies, counts, marks } = measurement;
  const packageName = file
    .moduleName()
    .split(".")
    .slice(0, file.isPackage ? undefined : -1)
    .join(".");
  return { packageName, tallies, causes: [...counts.values()], marks: marks.sort((a, b) => a.start - b.start) };
}

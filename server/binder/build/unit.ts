// A unit as it is filled in, and the two ways to bind one.

import type { Slot } from "../../db/slots.js";
import type { SourceFile } from "../../project/model.js";
import type { Call, FunctionBody, FunctionDef, Module, Name, Node } from "../../syntax/ast.js";
import type { FlowNode } from "../flow.js";
import { type Identity, moduleIdentity } from "../identity.js";
import { appended, blankList, UNFILLED } from "../lists.js";
import { type Definition, Placement, type Scope, ScopeKind, type Unit } from "../model.js";
import { isTraced, TracedSymbols } from "../parts.js";
import { Binder } from "./binder.js";
import { bindFunctionBody } from "./definitions.js";
import { bindTopLevel } from "./statements.js";

export type BodyGlobals = ReadonlyMap<FunctionDef, readonly string[]> | null;

export class BoundUnit implements Unit {
  slots: Slot | null = null;
  scopes: Scope[] = [];
  readonly root: Scope;
  readonly definitions: (Definition | undefined)[];
  readonly flows: (FlowNode | undefined)[];
  /** The scopes inside the root. Most functions have none. */
  private bodies: Map<Node | Identity, Scope> | null = null;
  private deferred: Map<Node | Identity, () => Scope> | null = null;
  private headers: Map<Node, Scope> | null = null;
  private callStatements: Set<number> | null = null;
  private inspected: Set<Name> | null = null;
  /** How many lambdas and comprehensions each scope has had. */
  private anonymousCounts: Map<Identity, number> | null = null;

  constructor(
    readonly file: SourceFile,
    readonly node: Module | FunctionBody,
    kind: ScopeKind,
    identity: Identity,
    readonly bodyGlobals: BodyGlobals,
  ) {
    this.definitions = blankList(node.nodeCount);
    this.flows = blankList(node.nodeCount);
    this.root = this.addScope(kind, node, identity, null);
  }

  addScope(kind: ScopeKind, node: Scope["node"], identity: Identity, entry: FlowNode | null): Scope {
    const scope: Scope = {
      slots: null,
      kind,
      unit: this,
      parent: entry?.scope ?? null,
      identity,
      node,
      definitions: UNFILLED,
      symbols: kind === ScopeKind.Module && isTraced(this.file) ? new TracedSymbols(this.file) : new Map(),
      entry,
      end: null,
      stars: UNFILLED,
      calls: UNFILLED,
      attributes: UNFILLED,
      globals: UNFILLED,
    };
    this.scopes = appended(this.scopes, scope);
    if (kind === ScopeKind.TypeParameters) this.headers = (this.headers ?? new Map<Node, Scope>()).set(node, scope);
    else if (entry !== null) {
      this.nameScope(node, scope);
      this.nameScope(identity, scope);
    }
    return scope;
  }

  nameScope(key: Node | Identity, scope: Scope): void {
    this.bodies ??= new Map();
    this.bodies.set(key, scope);
  }

  /** Leaves a class's body to be bound when its scope is first asked for. */
  defer(node: Node, identity: Identity, bind: () => Scope): void {
    this.deferred ??= new Map();
    this.deferred.set(node, bind).set(identity, bind);
  }

  markCallStatement(node: Call): void {
    this.callStatements ??= new Set();
    this.callStatements.add(node.id);
  }

  isCallStatement(node: Call): boolean {
    return this.callStatements?.has(node.id) === true;
  }

  markInspected(node: Name): void {
    this.inspected ??= new Set();
    this.inspected.add(node);
  }

  nextAnonymousOrdinal(owner: Identity): number {
    this.anonymousCounts ??= new Map();
    const ordinal = this.anonymousCounts.get(owner) ?? 0;
    this.anonymousCounts.set(owner, ordinal + 1);
    return ordinal;
  }

  definitionAt(target: Node): Definition | null {
    return target.id < 0 ? null : (this.definitions[target.id] ?? null);
  }

  flowAt(node: Node): FlowNode | null {
    return node.id < 0 ? null : (this.flows[node.id] ?? null);
  }

  scopeOf(node: Node): Scope | null {
    if (node === this.node) return this.root;
    return this.bodies?.get(node) ?? this.deferred?.get(node)?.() ?? null;
  }

  scopeNamed(identity: Identity): Scope | null {
    if (identity === this.root.identity) return this.root;
    return this.bodies?.get(identity) ?? this.deferred?.get(identity)?.() ?? null;
  }

  typeParameterScopeOf(node: Node): Scope | null {
    return this.headers?.get(node) ?? null;
  }

  isInspected(node: Name): boolean {
    return this.inspected?.has(node) === true;
  }
}

export function bindModule(file: SourceFile, node: Module, bodyGlobals: BodyGlobals): Unit {
  const unit = new BoundUnit(file, node, ScopeKind.Module, moduleIdentity(file), bodyGlobals);
  const binder = new Binder(unit, unit.root, null, Placement.None);
  bindTopLevel(binder, node.statements);
  binder.finish();
  if (unit.root.symbols instanceof TracedSymbols) unit.root.symbols.isBound = true;
  return unit;
}

export function bindBody(fn: Identity, node: FunctionBody): Unit {
  const unit = new BoundUnit(fn.file, node, ScopeKind.Function, fn, null);
  bindFunctionBody(new Binder(unit, unit.root, null, Placement.None), node);
  return unit;
}

// Following a name outwards through the scopes, by Python's rules.

import { dominates, type FlowNode } from "../../../binder/flow.js";
import { IdentityKind } from "../../../binder/identity.js";
import {
  type Definition,
  DefinitionKind,
  type Place,
  PlaceFlags,
  type Scope,
  ScopeKind,
} from "../../../binder/model.js";
import { placeOfName, valueAt } from "../../../binder/values.js";
import { type Name, NodeKind } from "../../../syntax/ast.js";
import { NEVER } from "../../../types/base.js";
import { classLiteral, classWithIdentity } from "../../../types/kinds/classes.js";
import { found, type Lookup, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { typeOfValue } from "../flow/evaluate.js";
import { isAlwaysUnset, isBinding, mayBeUnset } from "../flow/sources.js";
import { narrowByPredicate } from "../narrowing/narrow.js";
import {
  anyBoundType,
  anyTimeLookup,
  beyondBody,
  beyondModule,
  capturedLookup,
  globalSymbol,
  reachableDefinitions,
} from "./lazy.js";
import { implicitClassName } from "./library.js";

/** Whether the scope's code runs some time after the statement that makes it. Generators are taken to run at once. */
export function isLazy({ kind }: Scope): boolean {
  return kind === ScopeKind.Function || kind === ScopeKind.Lambda || kind === ScopeKind.AliasValue;
}

/** The scopes of type parameters and alias values see the names of a class directly around them. */
export function seesClass({ kind }: Scope): boolean {
  return kind === ScopeKind.TypeParameters || kind === ScopeKind.AliasValue;
}

/** One search for a name. */
export class Resolution {
  /** The scopes from here outwards are seen at no particular time. */
  private isLate: boolean;
  private isClassVisible = true;
  /** Only the module is left to search. */
  private isGlobal = false;

  constructor(
    private readonly cx: Inference,
    private readonly node: Name,
    private readonly isDeferred: boolean,
  ) {
    this.isLate = isDeferred;
  }

  /** As the scope's own code reads it when control stands at `flow`. */
  at(scope: Scope, flow: FlowNode): Lookup | null {
    const place = placeOfName(scope, this.node.name);
    if (place === null) return this.outside(scope, null);
    const value = valueAt(place, flow);
    if (!mayBeUnset(value)) return found(typeOfValue(value, argumentOf(this.cx, place)));
    const isUnbound = isAlwaysUnset(value);
    const isFinal = place.flags & PlaceFlags.Local && scope.kind !== ScopeKind.Class && scope.kind !== ScopeKind.Module;
    const outer = isFinal ? null : this.outside(scope, place);
    if (outer === null) return isUnbound ? null : found(typeOfValue(value, NEVER), false);
    return withType(outer, typeOfValue(value, outer.type));
  }

  /** As an annotation that is evaluated late reads it. */
  deferred(scope: Scope): Lookup | null {
    const place = placeOfName(scope, this.node.name);
    if (place === null || place.flags & (PlaceFlags.Global | PlaceFlags.Nonlocal)) return this.outside(scope, place);
    // Even in a stub, what decorates a function has to exist before it.
    if (place.definitions.some((each) => this.decorates(each))) return this.outside(scope, null);
    let bindings = reachableDefinitions(place).filter(isBinding);
    // Beside another binding, a variable that is its own type gives a cycle that never settles.
    if (bindings.length > 1) bindings = bindings.filter((each) => !this.annotates(each));
    if (scope.kind === ScopeKind.Class && bindings.some((each) => this.cannotMean(each))) {
      const outer = this.outside(scope, null);
      bindings = bindings.filter((each) => outer === null || !this.cannotMean(each));
      if (bindings.length === 0) return outer;
    }
    const type = anyBoundType(place, bindings);
    if (type !== null) return found(type);
    const declared = scope.kind === ScopeKind.Class ? null : anyTimeLookup(place);
    return declared ?? this.outside(scope, null);
  }

  /** In `date: "date" = None` the annotation cannot mean the variable, and none means a method. */
  private cannotMean(definition: Definition): boolean {
    if (definition.kind !== DefinitionKind.Function) return this.annotates(definition);
    // From Python 3.14 on, an annotation without quotes does find the method when it is evaluated.
    return this.cx.quotedIn !== null || (isLenient(this.cx.file) && this.cx.file.program.pythonVersion < 14);
  }

  private decorates(definition: Definition): boolean {
    if (definition.kind !== DefinitionKind.Function || this.cx.quotedIn !== null) return false;
    return definition.node.decorators.some(({ start, end }) => start <= this.node.start && this.node.end <= end);
  }

  private annotates(definition: Definition): boolean {
    if (definition.kind !== DefinitionKind.Annotated) return false;
    const { start } = this.cx.quotedIn ?? this.node;
    return definition.node.annotation.start <= start && start < definition.node.annotation.end;
  }

  /** What the name is where `scope` has not bound it. */
  outside(scope: Scope, place: Place | null): Lookup | null {
    const { name } = this.node;
    const { file } = scope.unit;
    if (scope.kind === ScopeKind.Module) return beyondModule(file, name);
    const flags = place?.flags ?? PlaceFlags.None;
    if (scope.kind === ScopeKind.Class && this.isClassVisible) {
      const implicit = flags & PlaceFlags.Global ? null : implicitClassName(file.program, name);
      if (implicit !== null) return implicit;
      // A class body looks for its own variables among the globals, past the functions around it.
      if (flags & PlaceFlags.Local) this.isGlobal = true;
    }
    if (flags & PlaceFlags.Global) this.isGlobal = true;
    if (name === "__class__" && !this.isGlobal) {
      const cell = classCellOf(scope);
      if (cell !== null) return found(cell);
    }
    this.isLate ||= isLazy(scope);
    this.isClassVisible &&= seesClass(scope);
    if (scope.parent !== null && scope.entry !== null) return this.enclosing(scope.parent, scope.entry);
    return this.isGlobal ? globalSymbol(file, name) : beyondBody(scope.identity, name);
  }

  /** As a scope that is made at `entry` sees it in `scope`. */
  private enclosing(scope: Scope, entry: FlowNode): Lookup | null {
    const { name } = this.node;
    if (scope.kind === ScopeKind.Module)
      return this.isLate ? globalSymbol(scope.unit.file, name) : this.eagerly(scope, entry);
    const place = scope.symbols.get(name);
    if (place === undefined || (this.isGlobal && scope.kind !== ScopeKind.TypeParameters))
      return this.outside(scope, null);
    if (scope.kind === ScopeKind.Class) {
      if (!this.isClassVisible) return this.through(place, entry);
      return this.isLate ? this.deferred(scope) : this.eagerly(scope, entry);
    }
    if (!this.isLate) return this.eagerly(scope, entry);
    if ((place.flags & PlaceFlags.Local) === 0) return this.through(place, entry);
    return this.isDeferred ? this.deferred(scope) : capturedLookup(place, entry, argumentOf(this.cx, place));
  }

  /** What is bound on some path of an outer scope is taken to be bound. */
  private eagerly(scope: Scope, entry: FlowNode): Lookup | null {
    const lookup = this.at(scope, entry);
    return lookup === null || lookup.isDefinite ? lookup : found(lookup.type);
  }

  /** Passes a scope whose bindings do not count. Its tests still do, where they were about the outer variable. */
  private through(place: Place, entry: FlowNode): Lookup | null {
    const { isLate } = this;
    const outer = this.outside(place.scope, place);
    if (outer === null || (isLate && !isAssignedOnce(place))) return outer;
    if ((place.flags & PlaceFlags.Local) === 0) return withType(outer, typeOfValue(valueAt(place, entry), outer.type));
    let { type } = outer;
    for (const test of place.events) {
      if (test.predicate === null || !dominates(test, entry) || !valueAt(place, test).mayBeUnset) continue;
      type = narrowByPredicate(test.predicate, test.flag, place, type);
    }
    return withType(outer, type);
  }
}

/** The type that the context gives to a lambda's parameter; otherwise `Never`. */
export function argumentOf(cx: Inference, place: Place): Type {
  return (place.definitions.length > 0 && cx.lambdaArguments?.get(place.definitions[0])) || NEVER;
}

/** Whether a place stands for a variable of an outer function that never changes, so tests of it hold at any time. */
function isAssignedOnce({ scope, name, definitions }: Place): boolean {
  if (definitions.length > 0) return false;
  for (let outer = scope.parent; outer !== null && outer.kind !== ScopeKind.Module; outer = outer.parent) {
    const place = outer.kind === ScopeKind.Class ? undefined : outer.symbols.get(name);
    if (place !== undefined && place.writes.length > 0)
      return place.writes.length === 1 && (place.flags & PlaceFlags.Local) !== 0;
  }
  return false;
}

/** The class whose `__class__` cell a scope directly inside it captures. */
function classCellOf(scope: Scope): Type | null {
  const owner = scope.identity.parent;
  const captures = isLazy(scope) || scope.node.kind === NodeKind.Generator;
  return captures && owner?.kind === IdentityKind.Class ? classLiteral(classWithIdentity(owner)) : null;
}

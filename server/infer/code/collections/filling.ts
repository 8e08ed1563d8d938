// The type of a new collection takes in all that its owner stores in it, in any order.

import type { Identity } from "../../../binder/identity.js";
import { type Definition, DefinitionKind, isSoleTarget, type Scope } from "../../../binder/model.js";
import { nameOfDefinition, scopeWithIdentity } from "../../../binder/units.js";
import { flatMapped } from "../../../db/flat-map.js";
import { Origin } from "../../../project/model.js";
import { type Call, type Expression, NodeKind } from "../../../syntax/ast.js";
import { inferredUnion, withPossibleNone } from "../../../types/algebra/provenance.js";
import { recordItems, recordKeyOf } from "../../../types/algebra/records.js";
import { unionOf } from "../../../types/algebra/union.js";
import { ANY, DIVERGENT, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { derivesFrom } from "../../../types/hierarchy.js";
import { type Instance, instanceOf, type TupleShape, withContents } from "../../../types/kinds/classes.js";
import { contentsOf, type RecordKey } from "../../../types/kinds/contents.js";
import { intLiteral, strLiteral } from "../../../types/kinds/literals.js";
import { Provenance } from "../../../types/kinds/sets.js";
import { KnownClass, knownClass, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable, isRedundant } from "../../../types/relations/relate.js";
import { promote } from "../../../types/transform/promote.js";
import { Inference } from "../../machinery/context.js";
import { takesAnyStore } from "../../machinery/evidence.js";
import { standaloneType } from "../../machinery/standalone.js";
import { attemptExpression, isContextSensitive } from "../../values/expected/attempts.js";
import { elementsAtLength, elementType, iterationShape, mappingItems } from "../../values/protocols/iteration.js";
import { inferExpression } from "../expressions/expression.js";
import { assignedValueType } from "../statements/definitions.js";
import { Elements, recordItem, withRoomForOthers } from "./arguments.js";
import { type Store, storesIntoAttribute } from "./stores.js";

const MUTABLE_BASES = [KnownClass.MutableSequence, KnownClass.MutableSet, KnownClass.MutableMapping];

/** The standard collections whose type arguments are their elements, or their keys and values. */
export function isFillable(type: Type): type is Instance {
  if (type.kind !== TypeKind.Instance || type.cls.identity.file.origin !== Origin.StandardLibrary) return false;
  const base = MUTABLE_BASES.find((each) => derivesFrom(type.cls, knownClass(each)));
  return base !== undefined && type.args.length === (base === KnownClass.MutableMapping ? 2 : 1);
}

/** Whether the expression makes a collection that nothing else refers to and no annotation describes. */
export function makesCollection(scope: Scope, value: Expression): boolean {
  switch (value.kind) {
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.Dict:
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
      return true;
    case NodeKind.Binary:
      return makesCollection(scope, value.left) || makesCollection(scope, value.right);
    case NodeKind.Call:
      return inferExpression(Inference.silent(scope), value.callee).kind === TypeKind.ClassLiteral;
    default:
      return false;
  }
}

/** The values of one type argument. */
class Stored {
  readonly types: Type[] = [];

  /** `initial` is null where the collection starts with nothing that tells. */
  constructor(private readonly initial: Type | null) {}

  /** A display is read as the sort of thing that is there already, if it can be. */
  addValue(scope: Scope, node: Expression): Type {
    const cx = Inference.silent(scope);
    const { initial } = this;
    const hinted = initial !== null && isContextSensitive(node) ? attemptExpression(cx, node, initial) : null;
    const fits = initial !== null && hinted?.findings.length === 0 && isAssignable(hinted.type, initial);
    const type = fits ? hinted.type : standaloneType(scope, node);
    this.add(type);
    return type;
  }

  add(type: Type): void {
    if (
      type === DIVERGENT ||
      type === NEVER ||
      this.initial === ANY ||
      (this.initial !== null && isRedundant(type, this.initial))
    )
      return;
    this.types.push(type);
  }

  solve(provenance: Provenance): Type {
    if (this.types.length === 0) return this.initial ?? UNKNOWN;
    const elements = new Elements(null, provenance);
    // What a lone `None` was waiting for has come.
    const isWaiting = provenance !== Provenance.Certain && this.initial === withRoomForOthers(noneType());
    if (this.initial !== null) elements.add(isWaiting ? noneType() : this.initial, null);
    for (const type of this.types) elements.addStored(type);
    return elements.solve();
  }
}

class Filling {
  private readonly args: readonly Stored[];
  private readonly values: Stored;
  private items: Map<RecordKey, Type> | null;
  /** Whether a store may have taken the place of a value, so that the kinds need not be there together. */
  private replaces = false;
  /** Whether it was a record with values of several types, so that a `None` may be that of another key. */
  private hasLostKeys = false;

  constructor(
    private readonly made: Instance,
    isEmpty: boolean,
    private readonly isInferred: boolean,
  ) {
    this.args = made.args.map((arg) => new Stored(isEmpty && arg === UNKNOWN ? null : arg));
    this.values = this.args[this.args.length - 1];
    const items = recordItems(made);
    this.items = items && new Map(items);
  }

  add(store: Store): void {
    if (store.kind === "method") this.addCall(store.scope, store.call, store.method);
    else if (store.kind === "extension") this.addAll(standaloneType(store.scope, store.value));
    else this.addItemStore(store.scope, store.index, store.definition);
  }

  /** Any key may now hold any of the values. */
  forgetKeys(): void {
    if (!this.isInferred) return;
    this.hasLostKeys ||= new Set(this.items?.values()).size > 1;
    this.items = null;
  }

  result(): Instance {
    const together = this.replaces ? Provenance.Possible : Provenance.Mixed;
    const args = this.args.map((each) => each.solve(this.isInferred ? together : Provenance.Certain));
    if (this.hasLostKeys) args[1] = withPossibleNone(args[1]);
    return withContents(instanceOf(this.made.cls, args), contentsOf(this.isInferred, this.items));
  }

  private get isMapping(): boolean {
    return this.args.length === 2;
  }

  private addItemStore(scope: Scope, index: Expression, definition: Definition): void {
    if (index.kind === NodeKind.Slice) this.addAll(assignedValueType(definition));
    else {
      const isWhole = definition.kind === DefinitionKind.Assignment && isSoleTarget(definition);
      const value = isWhole ? this.values.addValue(scope, definition.node.value) : assignedValueType(definition);
      if (!isWhole) this.values.add(value);
      if (this.isMapping) this.addKey(inferExpression(Inference.silent(scope), index), value);
    }
    this.replaces ||= !this.isMapping;
  }

  private addKey(key: Type, value: Type): void {
    this.args[0].add(key);
    const literal = recordKeyOf(key);
    const before = literal === null ? undefined : this.items?.get(literal);
    this.replaces ||= literal === null || before !== undefined;
    if (literal === null) this.forgetKeys();
    else if (value !== DIVERGENT) this.items?.set(literal, storedItem(before, value, this.isInferred));
  }

  private addCall(scope: Scope, { args, keywords }: Call, method: string): void {
    if (args.some(({ kind }) => kind === NodeKind.Starred)) {
      for (const each of this.args) each.add(UNKNOWN);
      this.forgetKeys();
    } else if (method === "setdefault") {
      if (!this.isMapping || args.length === 0) return;
      if (args.length === 1) this.values.add(noneType());
      this.addKey(
        standaloneType(scope, args[0]),
        args.length === 1 ? noneType() : this.values.addValue(scope, args[1]),
      );
    } else if (method === "update" || method.startsWith("extend")) {
      for (const each of args) this.addAll(standaloneType(scope, each));
      for (const { name, value } of this.isMapping ? keywords : NO_TYPES) {
        if (name === null) this.addAll(standaloneType(scope, value));
        else this.addKey(strLiteral(name.name), this.values.addValue(scope, value));
      }
    } else if (!this.isMapping && args.length === (method === "insert" ? 2 : 1))
      this.values.addValue(scope, args[args.length - 1]);
  }

  private addAll(source: Type): void {
    if (source === DIVERGENT) return;
    const shape = iterationShape(source);
    if (!this.isMapping) {
      if (shape !== null) this.values.add(elementType(shape));
      return;
    }
    const pair = mappingItems(source) ?? pairIn(shape);
    if (pair === null) return;
    this.values.add(pair.value);
    const record = recordItems(source);
    if (record === null) this.addKey(pair.key, pair.value);
    for (const [key, type] of record ?? [])
      this.addKey(typeof key === "string" ? strLiteral(key) : intLiteral(key), type);
  }
}

function pairIn(shape: TupleShape | null): { readonly key: Type; readonly value: Type } | null {
  const pair = shape && iterationShape(elementType(shape));
  const parts = pair && elementsAtLength(pair, 2);
  return parts && { key: parts[0], value: parts[1] };
}

function storedItem(before: Type | undefined, value: Type, isInferred: boolean): Type {
  if (before === undefined) return recordItem(value, isInferred);
  const both = [before === recordItem(noneType(), isInferred) ? noneType() : before, promote(value)];
  return isInferred ? inferredUnion(both, Provenance.Possible) : unionOf(both);
}

/** Whether `Unknown` among its type arguments only means that there was nothing to go by. */
function startsEmpty(value: Expression): boolean {
  if (value.kind === NodeKind.Dict) return value.items.length === 0;
  if (value.kind === NodeKind.List || value.kind === NodeKind.Set) return value.elements.length === 0;
  return value.kind === NodeKind.Call && value.args.length === 0;
}

/** `made` is the type of `value` by itself. */
export function filled(
  scope: Scope,
  value: Expression,
  made: Instance,
  stores: readonly Store[],
  escapes: boolean,
): Instance {
  const isInferred = takesAnyStore(scope.unit.file);
  const filling = new Filling(made, startsEmpty(value), isInferred);
  for (const store of stores) filling.add(store);
  if (escapes) filling.forgetKeys();
  return filling.result();
}

/** The value of an assignment to an attribute of `self`, with what the class's methods store in it. */
export function filledAttribute(definition: Definition, made: Type, fillers: readonly Identity[]): Type {
  if (definition.kind !== DefinitionKind.Assignment || !isSoleTarget(definition) || !isFillable(made)) return made;
  const { scope, node } = definition;
  if (!takesAnyStore(scope.unit.file) || !makesCollection(scope, node.value)) return made;
  const name = nameOfDefinition(definition);
  const stores = flatMapped(fillers, (method) => {
    const body = scopeWithIdentity(method);
    return body === null ? NO_TYPES : storesIntoAttribute(body, name);
  });
  return filled(scope, node.value, made, stores, false);
}

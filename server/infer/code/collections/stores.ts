// Where a scope, and those inside it, put something into a collection or hand it on. Purely syntactic.

import {
  type Definition,
  DefinitionKind,
  PlaceFlags,
  type Scope,
  ScopeKind,
  type Unit,
} from "../../../binder/model.js";
import { Attachment } from "../../../db/query.js";
import { isLibrary } from "../../../project/files/source-file.js";
import { type Attribute, type Call, type Expression, type Name, NodeKind } from "../../../syntax/ast.js";
import { FILLING_METHODS } from "../../../syntax/filling.js";
import { NO_TYPES } from "../../../types/base.js";
import { methodReceiving } from "../../declared/classes/body.js";

/** `holder` is the expression for the collection, in `scope`. */
export type Store = { readonly scope: Scope; readonly holder: Name | Attribute } & (
  | { readonly kind: "method"; readonly call: Call; readonly method: string }
  | { readonly kind: "item"; readonly definition: Definition; readonly index: Expression }
  | { readonly kind: "extension"; readonly value: Expression }
);

function holderIn(node: Expression): Name | Attribute | null {
  if (node.kind === NodeKind.Name) return node;
  return node.kind === NodeKind.Attribute && node.value.kind === NodeKind.Name ? node : null;
}

function keyOf(holder: Name | Attribute): string {
  return holder.kind === NodeKind.Name ? holder.name : `.${holder.attribute.name}`;
}

function collectStores(scope: Scope, add: (store: Store) => void): void {
  for (const call of scope.calls) {
    const { callee } = call;
    const fills = callee.kind === NodeKind.Attribute && FILLING_METHODS.has(callee.attribute.name);
    const holder = fills ? holderIn(callee.value) : null;
    if (fills && holder !== null) add({ scope, holder, kind: "method", call, method: callee.attribute.name });
  }
  for (const definition of scope.definitions) {
    const { target } = definition;
    if (definition.kind === DefinitionKind.Augmented) {
      const { operator, value } = definition.node;
      const holder = operator === "+" || operator === "|" ? holderIn(definition.target) : null;
      if (holder !== null) add({ scope, holder, kind: "extension", value });
    } else if (target.kind === NodeKind.Subscript) {
      const holder = holderIn(target.value);
      if (holder !== null) add({ scope, holder, kind: "item", definition, index: target.index });
    }
  }
}

const storesOfUnit = new Attachment((unit: Unit) => {
  const stores = new Map<string, Store[]>();
  const add = (store: Store) => {
    const key = keyOf(store.holder);
    const known = stores.get(key);
    if (known === undefined) stores.set(key, [store]);
    else known.push(store);
  };
  // A library's classes are bound only when they are asked for, and what is found must not depend on that.
  for (const scope of unit.root.kind === ScopeKind.Module && isLibrary(unit.file.origin) ? [unit.root] : unit.scopes)
    collectStores(scope, add);
  for (const list of stores.values()) list.sort((a, b) => a.holder.start - b.holder.start);
  return stores;
});

/** Whether a name, as `reader` sees it, is the variable of `owner`. */
function meansVariableOf(reader: Scope, name: string, owner: Scope): boolean {
  for (let scope: Scope | null = reader; scope !== null; scope = scope.parent) {
    if (scope === owner) return true;
    if ((scope.symbols.get(name)?.flags ?? 0) & (PlaceFlags.Local | PlaceFlags.Global)) return false;
  }
  return false;
}

/** Into a variable of `owner`, from its own unit. */
export function storesIntoName(owner: Scope, name: string): readonly Store[] {
  const stores = storesOfUnit.get(owner.unit).get(name);
  return stores?.filter(({ scope }) => meansVariableOf(scope, name, owner)) ?? NO_TYPES;
}

/** Into an attribute of the method's first parameter. */
export function storesIntoAttribute(method: Scope, name: string): readonly Store[] {
  const isOnReceiver = ({ scope, holder }: Store) =>
    holder.kind === NodeKind.Attribute &&
    holder.value.kind === NodeKind.Name &&
    methodReceiving(scope, holder.value.name) === method.identity;
  return storesOfUnit.get(method.unit).get(`.${name}`)?.filter(isOnReceiver) ?? NO_TYPES;
}

const passedNames = new Attachment((scope: Scope) => {
  const names = new Set<string>();
  for (const { args, keywords } of scope.calls) {
    for (const each of args) if (each.kind === NodeKind.Name) names.add(each.name);
    for (const { name, value } of keywords) if (name !== null && value.kind === NodeKind.Name) names.add(value.name);
  }
  return names;
});

/** Whether the scope passes the variable to a call, which may write to it. */
export function escapes(scope: Scope, name: string): boolean {
  return passedNames.get(scope).has(name);
}

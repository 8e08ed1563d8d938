// What the text of a class body tells, without inference.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { type Scope, ScopeKind } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { NodeKind } from "../../../syntax/ast.js";
import type { PyClass } from "../../../types/kinds/classes.js";

const NO_NAMES: ReadonlySet<string> = new Set();

export const namesInBody = new Query(
  "bodyNames",
  (cls: PyClass): ReadonlySet<string> => {
    const scope = cls.identity.kind === IdentityKind.Class ? scopeWithIdentity(cls.identity) : null;
    if (scope === null) return NO_NAMES;
    const names = new Set<string>();
    for (const [name, place] of scope.symbols) if (place.definitions.length > 0) names.add(name);
    return names;
  },
  { equals: (before, after) => sameItems([...before], [...after]) },
);

/** The names that the class body binds or declares, reachably or not. Most lookups end here, with no query of their own. */
export function bodyNames(cls: PyClass): ReadonlySet<string> {
  return namesInBody.get(cls);
}

/** The method whose first parameter a name stands for, seen from that method or from a scope that runs at once in it. */
export function methodReceiving(scope: Scope, name: string): Identity | null {
  for (let current: Scope | null = scope; current !== null; current = current.parent) {
    const { node, identity } = current;
    if (node.kind === NodeKind.FunctionBody)
      return node.parameterNames[0]?.name === name && identity.parent?.kind === IdentityKind.Class ? identity : null;
    if (current.kind === ScopeKind.Lambda || (current.symbols.get(name)?.definitions.length ?? 0) > 0) return null;
  }
  return null;
}

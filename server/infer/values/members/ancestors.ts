// Which classes of an MRO can have a name at all. Most have not, and a search need not ask them anything else.

import { IdentityKind } from "../../../binder/identity.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { specializeFor } from "../../../types/hierarchy.js";
import { ClassFlags, type Instance, type PyClass } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { bodyNames } from "../../declared/classes/body.js";
import { classKindFlags } from "../../declared/classes/hierarchy.js";
import { ClassMarker, hasMarker } from "../../declared/classes/markers.js";
import { mroOf } from "../../declared/classes/mro.js";
import { slotsOf } from "../classes/layout.js";
import { synthesizedMember } from "../special/hooks.js";
import { assigningMethods } from "./implicit.js";

type Names = ReadonlySet<string>;

function findNames(cls: PyClass): Names | null {
  const isGenerated = (classKindFlags(cls) & (ClassFlags.TypedDict | ClassFlags.NamedTuple | ClassFlags.Enum)) !== 0;
  if (isGenerated || cls.identity.kind !== IdentityKind.Class || hasMarker(cls, ClassMarker.TotalOrdering)) return null;
  if (synthesizedMember(cls, "__dataclass_fields__") !== null) return null;
  const elsewhere = [...assigningMethods(cls).keys(), ...(slotsOf(cls) ?? NO_TYPES)];
  return elsewhere.length === 0 ? bodyNames(cls) : new Set([...bodyNames(cls), ...elsewhere]);
}

/** Null for a class that has members which are not written out. */
const possibleNames = new Query("possibleNames", findNames, {
  initial: () => null,
  equals: (a, b) => a === b || (a !== null && b !== null && sameItems([...a], [...b])),
});

const namesAlongMro = new Query(
  "namesAlongMro",
  (cls: PyClass): readonly (Names | null)[] =>
    mroOf(cls).map((entry) => (entry.kind === TypeKind.Instance ? possibleNames.get(entry.cls) : null)),
  { initial: () => NO_TYPES, equals: sameItems },
);

/** The entries of the MRO from `start` on that may have the name, with the instance's type arguments applied. */
export function ancestorsWith(instance: Instance, name: string, start = 0): readonly Type[] {
  const mro = mroOf(instance.cls);
  // Any class below a frozen dataclass is given these two.
  const names = name === "__setattr__" || name === "__delattr__" ? NO_TYPES : namesAlongMro.get(instance.cls);
  let entries: Type[] | null = null;
  for (let index = start; index < mro.length; index++) {
    if (names[index]?.has(name) === false) continue;
    entries ??= [];
    entries.push(index === 0 ? instance : specializeFor(mro[index], instance));
  }
  return entries ?? NO_TYPES;
}

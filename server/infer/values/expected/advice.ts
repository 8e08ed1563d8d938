// What to do about a value that does not have the type expected of it, where a common slip explains that.

import { mapUnion } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { type Instance, instanceOf, type PyClass } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { KnownClass, knownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { awaitedType } from "../protocols/awaiting.js";

function adviceToAwait(given: Type, wanted: Type): string | null {
  const awaited = mapUnion(resolveAlias(given), (member) =>
    isAssignable(member, wanted) ? member : (awaitedType(member) ?? member),
  );
  return isAssignable(awaited, wanted) ? `Did you forget \`await\`? That would give ${quoted(awaited)}` : null;
}

const READ_ONLY_FORMS: ReadonlyMap<KnownClass, KnownClass> = new Map([
  [KnownClass.List, KnownClass.Sequence],
  [KnownClass.Dict, KnownClass.Mapping],
  [KnownClass.Set, KnownClass.AbstractSet],
]);

function readOnlyFormOf({ cls }: Instance): PyClass | null {
  const known = READ_ONLY_FORMS.get(cls.known);
  return known === undefined ? null : knownClass(known);
}

/** With read-only containers in the place of mutable ones, down to a depth. */
function readOnly(type: Type, depth: number): Type {
  if (depth === 0) return type;
  return mapUnion(type, (member) => {
    const form = member.kind === TypeKind.Instance ? readOnlyFormOf(member) : null;
    if (form === null || member.kind !== TypeKind.Instance) return member;
    // Only the last argument is covariant: the keys of a `Mapping` are not.
    return instanceOf(form, member.args.with(-1, readOnly(member.args[member.args.length - 1], depth - 1)));
  });
}

function adviceOnInvariance(given: Type, written: Type): readonly string[] {
  const wanted = resolveAlias(written);
  const containers = membersOf(wanted)
    .filter((member) => member.kind === TypeKind.Instance)
    .filter((member) => readOnlyFormOf(member) !== null);
  for (const container of containers) {
    // A tuple is a `Sequence` too, but what it lacks is not variance.
    const anyOfClass = instanceOf(
      container.cls,
      container.args.map(() => UNKNOWN),
    );
    const misfits = membersOf(resolveAlias(given)).filter((member) => !isAssignable(member, wanted));
    if (!misfits.every((member) => isAssignable(member, anyOfClass))) continue;
    for (let depth = 1; depth <= container.depth; depth++) {
      const relaxed = readOnly(container, depth);
      if (!misfits.every((member) => isAssignable(member, relaxed))) continue;
      return [
        `\`${container.cls.name}\` is invariant, since it can be written to. If it is only read, declare it as ${quoted(relaxed)}`,
      ];
    }
  }
  return NO_TYPES;
}

/** Notes for a finding that `given` is not assignable to `wanted`. */
export function adviceOnMismatch(given: Type, wanted: Type): string | readonly string[] {
  if (isAssignable(given, wanted)) return NO_TYPES;
  return adviceToAwait(given, wanted) ?? adviceOnInvariance(given, wanted);
}

// Members that a class inherits from several bases, where the one that wins cannot stand in for the others.

import type { ClassDefinition } from "../../../binder/model.js";
import {
  bodyNames,
  classOfObject,
  conflictingSpecializations,
  explicitBases,
  hasRoomFor,
  type Inference,
  isPrivateName,
  locateOwnMember,
  MemberForm,
  mroOf,
  textOf,
} from "../../../infer/index.js";
import { Origin } from "../../../project/model.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { derivesFrom, ownInstance } from "../../../types/hierarchy.js";
import type { Instance, PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import { type Breach, type Contract, compareContracts, contractOf } from "./contracts.js";
import { bindingStyle, CONSTRUCTOR_METHODS, isMethodType } from "./signatures.js";

function isLibrary(cls: PyClass): boolean {
  return cls.identity.file.origin === Origin.StandardLibrary;
}

function reasonOfConflict(winner: Contract, loser: Contract, name: string, instance: Instance): Breach | null {
  const areMethods = isMethodType(winner.lookup.type) && isMethodType(loser.lookup.type);
  if (!areMethods && (winner.form !== MemberForm.Variable || loser.form !== MemberForm.Variable)) return null;
  // A bare `Final` declares no type: it is only what its value happens to be.
  if ((winner.lookup.qualifiers & Qualifiers.Final) !== 0) return null;
  // A mixin with empty `__slots__` leaves the storage to the classes that use it.
  if (!areMethods && !hasRoomFor(winner.owner, name)) return null;
  const style = bindingStyle(winner.lookup.type);
  const otherStyle = bindingStyle(loser.lookup.type);
  if (!areMethods || style === otherStyle) return compareContracts(winner, loser, name, instance);
  const reason = `one is bound as a ${style} method and the other as a ${otherStyle} method`.replace(
    "a instance",
    "an instance",
  );
  return { rule: "incompatible-method-override", reason, explain: () => NO_TYPES };
}

export function checkInheritedConflicts(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const parents = explicitBases(cls).flatMap((base) => classOfObject(base) ?? []);
  if (parents.length < 2 || conflictingSpecializations(cls) !== null) return;
  const instance = ownInstance(cls);
  const winners = new Map<string, Instance>();
  const reported = new Set<string>();
  let isPastUnknown = false;
  for (const entry of mroOf(cls)) {
    isPastUnknown ||= entry.kind === TypeKind.Dynamic;
    if (entry.kind !== TypeKind.Instance || entry.cls.known === KnownClass.Object) continue;
    for (const name of bodyNames(entry.cls)) {
      const first = winners.get(name);
      if (first === undefined && !isPastUnknown) winners.set(name, entry);
      if (first === undefined || first.cls === cls || reported.has(name)) continue;
      if (CONSTRUCTOR_METHODS.has(name) || isPrivateName(name) || (isLibrary(first.cls) && isLibrary(entry.cls)))
        continue;
      // Where one parent has both, the conflict is that parent's.
      if (parents.some((parent) => derivesFrom(parent, first.cls) && derivesFrom(parent, entry.cls))) continue;
      const winner = contractOf(first, name);
      const loser = contractOf(entry, name);
      const breach = winner && loser && reasonOfConflict(winner, loser, name, instance);
      if (breach === null) continue;
      reported.add(name);
      cx.report(
        breach.rule,
        definition.node.header,
        () =>
          `\`${cls.name}\` inherits \`${name}\` from ${quoted(first, entry)}, where it cannot stand in for that of ${quoted(entry, first)}: ${textOf(breach.reason)}`,
      )
        .related(() => locateOwnMember(first.cls, name), "This one is used")
        .related(() => locateOwnMember(entry.cls, name), "This one is hidden")
        .info(breach.explain);
    }
  }
}

// Which definitions a value may come from. Only reachability is inferred, never the definitions' types.

import type { FlowNode } from "../../../binder/flow.js";
import { type Definition, DefinitionKind, type Place, PlaceFlags } from "../../../binder/model.js";
import { rootOf } from "../../../binder/place-of.js";
import { Track, type Value, ValueKind, valueAt, withoutNarrowing } from "../../../binder/values.js";
import { emptyList } from "../../../syntax/empty.js";
import type { Sources } from "../../machinery/questions.js";
import { Presence, starPresence } from "../names/exports.js";
import { sharedType } from "./evaluate.js";
import { operandsOf } from "./operands.js";

export const NO_SOURCES: Sources = { definitions: emptyList(), mayBeUnset: true, isShared: false };

/** With `unsetOnly`, looks no further than it takes to tell `mayBeUnset`. */
function search(root: Value, unsetOnly: boolean): Sources {
  const definitions: Definition[] = [];
  let mayBeUnset = false;
  let isShared = false;
  const values = new Set([root]);
  for (const value of values) {
    const { kind, node, parent } = value;
    if (unsetOnly && (mayBeUnset || !value.mayBeUnset)) continue;
    const definition = node?.definition ?? null;
    if (kind === ValueKind.Unset) mayBeUnset = true;
    else if (kind === ValueKind.Shared) isShared ||= sharedType(value) !== null;
    else if (kind === ValueKind.Join || kind === ValueKind.Loop) for (const each of operandsOf(value)) values.add(each);
    else if (definition !== null) {
      const presence =
        kind === ValueKind.Starred ? starPresence(definition, rootOf(value.place).name) : Presence.Always;
      if (presence !== Presence.Never && !definitions.includes(definition)) definitions.push(definition);
      if (presence === Presence.Always) continue;
    }
    if (parent !== null) values.add(parent);
  }
  return { definitions: definitions.sort((a, b) => a.target.start - b.target.start), mayBeUnset, isShared };
}

export function sourcesOf(value: Value): Sources {
  const plain = withoutNarrowing(value);
  if (plain.kind === ValueKind.Unset) return NO_SOURCES;
  if (plain.kind !== ValueKind.Defined || !plain.node?.definition) return search(plain, false);
  return { definitions: [plain.node.definition], mayBeUnset: false, isShared: false };
}

export function mayBeUnset(value: Value): boolean {
  return value.mayBeUnset && (value.kind === ValueKind.Unset || search(value, true).mayBeUnset);
}

/** Whether nothing at all has set it. */
export function isAlwaysUnset(value: Value): boolean {
  if (!value.mayBeUnset) return false;
  const sources = sourcesOf(value);
  return sources.mayBeUnset && sources.definitions.length === 0 && !sources.isShared;
}

export function declarationsAt(place: Place, node: FlowNode): Sources {
  return place.flags & PlaceFlags.Declared ? sourcesOf(valueAt(place, node, Track.Declarations)) : NO_SOURCES;
}

/** Whether a definition gives its place a value. A bare annotation does so only in a stub. */
export function isBinding(definition: Definition): boolean {
  if (definition.kind !== DefinitionKind.Annotated) return true;
  return definition.node.value !== null || definition.scope.unit.file.isStub;
}

// Which of the overloads that reject a call was most likely meant.

import { resolveAlias } from "../../../../types/hierarchy.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { mayAccept } from "./acceptance.js";
import type { Binding } from "./binding.js";
import { type Mismatch, MismatchKind } from "./matching.js";

function fitsInPart({ parameters, types }: Mismatch): boolean {
  const members = membersOf(resolveAlias(types[0]));
  return members.length > 1 && members.some((member) => mayAccept(parameters[0].type, member));
}

/** Measures of how far off a binding is, the weightiest first. */
function distanceOf({ mismatches, checked }: Binding): readonly number[] {
  const wrongTypes = mismatches.filter(({ kind }) => kind === MismatchKind.WrongType);
  const misplaced = mismatches.filter(({ kind }) => kind !== MismatchKind.WrongType);
  return [
    misplaced.reduce((count, { parameters }) => count + Math.max(1, parameters.length), 0),
    wrongTypes.filter((each) => !fitsInPart(each)).length,
    wrongTypes.length,
    // The first arguments usually tell the overloads apart, so one that gets past them is closer.
    -checked.findIndex(({ argument }) => argument === wrongTypes[0]?.argument),
  ];
}

/** The closest first. Those that are equally close keep their order. */
export function byCloseness(bindings: readonly Binding[]): readonly Binding[] {
  return bindings
    .map((binding) => ({ binding, distance: distanceOf(binding) }))
    .sort((a, b) => a.distance.map((measure, at) => measure - b.distance[at]).find((gap) => gap !== 0) ?? 0)
    .map(({ binding }) => binding);
}

// What meets at a join, once the paths that cannot be taken and the narrowings that add up to nothing are gone.

import { carriedValues, type Value, ValueKind, withoutNarrowing } from "../../../binder/values.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { compact } from "../../../syntax/empty.js";
import { NO_TYPES } from "../../../types/base.js";
import { takenInputs } from "./gates.js";

/** The value that a narrowed one comes from, seen through the joins that turn out to change nothing. */
function wider(value: Value): Value | null {
  if (value.kind === ValueKind.Narrowed) return value.parent;
  if (value.kind !== ValueKind.Join) return null;
  const operands = operandsOf(value);
  return operands.length === 1 ? operands[0] : null;
}

function positionOf(value: Value): number {
  return value.node?.id ?? 0;
}

function originOf(value: Value): number {
  return positionOf(withoutNarrowing(value));
}

function isComplement(a: Value, b: Value): boolean {
  return a.parent === b.parent && a.predicate === b.predicate && a.node?.flag !== b.node?.flag;
}

/** `since` is the id of the last node that all the paths share. Joins before it are left whole. */
function simplify(inputs: readonly Value[], since: number): Value[] {
  const operands: Value[] = [];
  const pending = inputs.slice().reverse();
  for (let current = pending.pop(); current !== undefined; current = pending.pop()) {
    if (operands.includes(current)) continue;
    if (current.kind === ValueKind.Join && positionOf(current) > since) {
      pending.push(...operandsOf(current).toReversed());
      continue;
    }
    let complement = current.predicate === null ? -1 : operands.length - 1;
    while (complement >= 0 && !isComplement(operands[complement], current)) complement--;
    if (complement < 0 || current.parent === null) operands.push(current);
    else {
      operands.splice(complement, 1);
      pending.push(current.parent);
    }
  }
  return operands;
}

function dropAbsorbed(operands: readonly Value[], absorbing: readonly Value[]): Value[] {
  const earliest = Math.min(...absorbing.map(positionOf));
  const present = new Set(absorbing);
  return operands.filter((operand) => {
    for (let each: Value | null = operand; each !== null && positionOf(each) > earliest; ) {
      each = wider(each);
      if (each !== null && present.has(each)) return false;
    }
    return true;
  });
}

const operandLists = new Query(
  "joinOperands",
  (value: Value): readonly Value[] => {
    const { node } = value;
    if (node === null) return NO_TYPES;
    if (value.kind === ValueKind.Loop) {
      const carried = simplify(takenInputs(node, carriedValues(value)), node.id).filter((each) => each !== value);
      return dropAbsorbed(carried, [...carried, value]);
    }
    const operands = simplify(takenInputs(node, value.inputs), node.dominator?.id ?? 0);
    if (operands.length < 2) return compact(operands);
    return compact(dropAbsorbed(operands, operands).sort((a, b) => originOf(a) - originOf(b)));
  },
  { equals: sameItems, initial: () => NO_TYPES },
);

/** For a join, the values that make it up. For a loop, those that a round can add. */
export function operandsOf(value: Value): readonly Value[] {
  return operandLists.get(value);
}

// Remembers the recent results of operations on types, which ordinary code asks for over and over.

import { Recent } from "../db/recent.js";
import { PerProgram } from "../project/current.js";
import type { Program } from "../project/model.js";
import { mix } from "./interning.js";
import type { Type } from "./model.js";
import { isInsideGuard } from "./recursion.js";

const CAPACITY = 1 << 12;

const memories = new PerProgram((): { clear(): void }[] => []);

/** Each program has its own, since the types that programs share combine into types that they do not. */
export function recentResults<B, V>(isSame: ((a: B, b: B) => boolean) | null = null): PerProgram<Recent<Type, B, V>> {
  return new PerProgram(() => {
    const recent = new Recent<Type, B, V>(CAPACITY, isSame);
    memories.get().push(recent);
    return recent;
  });
}

/** They hold on to types, and to all that was read for them. */
export function forgetRecentResults(program: Program): void {
  for (const memory of memories.get(program)) memory.clear();
}

/** One operation for each of a few variants, such as the operators. */
export class PairOperations<K, V> {
  private readonly operations = new Map<K, PairOperation<V>>();

  constructor(private readonly operate: (a: Type, variant: K, b: Type) => V) {}

  of(a: Type, variant: K, b: Type): V {
    let operation = this.operations.get(variant);
    if (operation === undefined) {
      operation = new PairOperation((first, second) => this.operate(first, variant, second));
      this.operations.set(variant, operation);
    }
    return operation.of(a, b);
  }
}

/** An operation on two types that depends on nothing but them and the queries that it reads. */
export class PairOperation<V> {
  private readonly results = recentResults<Type, V>();

  constructor(private readonly operate: (a: Type, b: Type) => V) {}

  of(a: Type, b: Type): V {
    if (isInsideGuard()) return this.operate(a, b);
    const results = this.results.get();
    const hash = mix(a.hash + 1, b.hash);
    return results.find(hash, a, b) ?? results.compute(hash, a, b, this.operate);
  }
}

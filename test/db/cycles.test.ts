// Fixed-point iteration, and random query graphs checked against recomputation from scratch.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Input } from "../../server/db/input.js";
import { Query } from "../../server/db/query.js";
import { Cancelled } from "../../server/db/runtime.js";
import { Snapshot } from "../../server/db/snapshot.js";
import { executed, newKey } from "./graph.js";

const fromZero = { initial: () => 0 };

test("a cycle iterates to its fixed point", () => {
  const count = new Query("count", (key) => Math.min(count.get(key) + 1, 5), fromZero);
  expect(count.get(newKey())).toBe(5);
});

test("a cycle with no initial value is an error that names the query", () => {
  const loop = new Query("loop", (key) => loop.get(key));
  expect(() => loop.get(newKey())).toThrow("loop depends on itself");
});

test("widening ends a cycle that would grow for ever", () => {
  const widen = (_before, after, round) => (round > 2 ? Number.POSITIVE_INFINITY : after);
  const count = new Query("count", (key) => count.get(key) + 1, { ...fromZero, widen });
  expect(count.get(newKey())).toBe(Number.POSITIVE_INFINITY);
});

test("a cycle that never settles still ends", () => {
  const flip = new Query("flip", (key) => 1 - flip.get(key), fromZero);
  expect([0, 1]).toContain(flip.get(newKey()));
});

test("nested cycles give the same values from either entry", () => {
  const outer = new Query("outer", (key) => Math.min(inner.get(key) + 1, 4), fromZero);
  const inner = new Query("inner", (key) => Math.max(outer.get(key), Math.min(inner.get(key) + 1, 2)), fromZero);
  for (const entry of [outer, inner]) {
    const key = newKey();
    entry.get(key);
    expect(executed(() => expect([outer.get(key), inner.get(key)]).toEqual([4, 4]))).toEqual([]);
  }
});

test("a cycle with two fixed points gives that of its first member, from either entry", () => {
  const ranked = (start) => ({ ...fromZero, rank: () => ({ group: "", start, end: start }) });
  const first = new Query("first", (key) => 1 - second.get(key), ranked(1));
  const second = new Query("second", (key) => 1 - first.get(key), ranked(2));
  for (const entry of [first, second]) {
    const key = newKey();
    entry.get(key);
    expect([first.get(key), second.get(key)]).toEqual([0, 1]);
  }
});

test("a cycle can appear and vanish with an edit", () => {
  const isLinked = new Input(false);
  const first = new Query("first", (key) => second.get(key) | 1, fromZero);
  const second = new Query("second", (key) => (isLinked.get() ? first.get(key) | 2 : 2), fromZero);
  const key = newKey();
  const both = () => [first.get(key), second.get(key)];
  expect(both()).toEqual([3, 2]);
  isLinked.set(true);
  expect(both()).toEqual([3, 3]);
  isLinked.set(false);
  expect(both()).toEqual([3, 2]);
  new Input(0).set(1);
  expect(executed(both)).toEqual([]);
});

test("an input read only in an early round is still a dependency", () => {
  const seed = new Input(1);
  const head = new Query("head", (key) => member.get(key), fromZero);
  const member = new Query("member", (key) => head.get(key) || seed.get(), fromZero);
  const key = newKey();
  expect(head.get(key)).toBe(1);
  seed.set(0);
  expect(head.get(key)).toBe(0);
});

test("an inner cycle that feeds on its own earlier value stays part of the outer one", () => {
  const seed = new Input(1);
  const outer = new Query("outer", (key) => seed.get() | inner.get(key), fromZero);
  const inner = new Query("inner", (key) => inner.get(key) || outer.get(key), fromZero);
  const key = newKey();
  expect([outer.get(key), inner.get(key)]).toEqual([1, 1]);
  seed.set(0);
  expect([outer.get(key), inner.get(key)]).toEqual([0, 0]);
});

const SIZE = 6;
const ALL = 3;
const index = fc.nat(SIZE - 1);
const edge = fc.record({ target: index, mask: fc.nat(ALL), needs: fc.constantFrom(0, 0, 0, 1, 2) });
const definition = fc.record({ bits: fc.constantFrom(0, 0, 1, 2), edges: fc.array(edge, { maxLength: 3 }) });
const step = fc.record({
  action: fc.constantFrom("get", "get", "set", "set", "evict", "cancel"),
  node: index,
  definition,
  polls: fc.nat(12),
});

/** Monotone, and what it reads depends on the values that it has seen. */
function evaluate({ bits, edges }, read) {
  let value = bits;
  for (const { target, mask, needs } of edges) {
    if (value !== ALL && (value & needs) === needs) value |= read(target) & (mask || ALL);
  }
  return value;
}

function leastFixedPoint(definitions) {
  let values = definitions.map(() => 0);
  for (let round = 0; round <= 2 * SIZE; round++)
    values = definitions.map((node) => evaluate(node, (at) => values[at]));
  return values;
}

test("random graphs agree with recomputation through edits, eviction and cancellation", () => {
  const graphs = fc.array(definition, { minLength: SIZE, maxLength: SIZE });
  const property = fc.property(graphs, fc.array(step, { minLength: 10, maxLength: 30 }), (definitions, steps) => {
    const nodes = definitions.map((initial) => ({ slots: null, input: new Input(initial) }));
    const query = new Query("node", (node) => evaluate(node.input.get(), (at) => query.get(nodes[at])), fromZero);
    for (const { action, node, definition, polls } of steps) {
      if (action === "set") nodes[node].input.set(definition);
      else if (action === "evict") query.evict(nodes[node]);
      else if (action === "cancel") runCancelled(polls, () => query.get(nodes[node]));
      else if (query.get(nodes[node]) !== leastFixedPoint(nodes.map(({ input }) => input.get()))[node]) return false;
    }
    expect(nodes.map((node) => query.get(node))).toEqual(leastFixedPoint(nodes.map(({ input }) => input.get())));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

function runCancelled(polls, work) {
  let left = polls;
  try {
    new Snapshot(() => left-- <= 0).run(work);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
}

// Results that are kept without a memo still count as reads of whoever is given them.

import { expect, test } from "vitest";
import { Input } from "../../server/db/input.js";
import { Query } from "../../server/db/query.js";
import { Recent } from "../../server/db/recent.js";
import { newKey } from "./graph.js";

function remembering(compute) {
  const recent = new Recent(4);
  return (number) => recent.find(number, number, null) ?? recent.compute(number, number, null, compute);
}

test("a reader of a reused result runs again when what it depends on changes", () => {
  const factor = new Input(2);
  let runs = 0;
  const scaled = remembering((number) => {
    runs++;
    return number * factor.get();
  });
  const first = new Query("first", () => factor.get() * 0 + scaled(3));
  const second = new Query("second", () => scaled(3));
  const key = newKey();
  expect([first.get(key), second.get(key), runs]).toEqual([6, 6, 1]);
  factor.set(5);
  expect([second.get(key), first.get(key), runs]).toEqual([15, 15, 2]);
});

test("a result from an unfinished cycle is not reused", () => {
  const key = newKey();
  const next = remembering((step) => Math.min(count.get(key) + step, 5));
  const count = new Query("count", () => next(1), { initial: () => 0 });
  expect(count.get(key)).toBe(5);
});

test("keys that fall on one place are told apart", () => {
  const doubled = remembering((number) => 2 * number);
  expect(new Query("all", () => [1, 5, 1].map(doubled)).get(newKey())).toEqual([2, 10, 2]);
});

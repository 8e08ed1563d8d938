// In a traced run, a result's trace leads to exactly the inputs that it depends on.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Input } from "../../server/db/input.js";
import { Query } from "../../server/db/query.js";
import { Recent } from "../../server/db/recent.js";
import { runtime } from "../../server/db/runtime.js";
import { startTracing } from "../../server/db/trace.js";
import { newKey } from "./graph.js";

function sourcesBehind(log, work) {
  const trace = new Query("whole", () => {
    work();
    return runtime.frame.readsSince(0);
  }).get(newKey());
  const met = new Set(trace === null ? [] : [trace]);
  for (const each of met)
    for (let index = 0; each > 0 && index < log.countOf(each); index++) met.add(log.readOf(each, index));
  return new Set([...met].filter((each) => each < 0).map((each) => log.sourceOf(each)));
}

const NODES = 12;
const step = fc.record({ kind: fc.constantFrom("input", "query", "recent"), to: fc.nat(NODES - 1) });
const graph = fc.array(fc.array(step, { maxLength: 4 }), { minLength: NODES, maxLength: NODES });

test("through queries, cycles and recent results, in any order of asking", () => {
  fc.assert(
    fc.property(graph, fc.array(fc.nat(NODES - 1)), (steps, order) => {
      const log = startTracing();
      const inputs = steps.map((_, index) => new Input(index));
      const keys = steps.map((_, index) => ({ slots: null, index }));
      const recent = new Recent(4);
      const both = (index) => inputs[index].get() + query.get(keys[index]);
      const take = ({ kind, to }) => {
        if (kind === "input") return inputs[to].get();
        return kind === "query"
          ? query.get(keys[to])
          : (recent.find(to, to, null) ?? recent.compute(to, to, null, both));
      };
      const query = new Query("node", ({ index }) => steps[index].map(take).length, { initial: () => 0 });
      for (const start of order) {
        const reached = new Set([start]);
        const expected = new Set();
        for (const index of reached)
          for (const { kind, to } of steps[index]) {
            if (kind !== "input") reached.add(to);
            if (kind !== "query") expected.add(inputs[to]);
          }
        expect(sourcesBehind(log, () => query.get(keys[start]))).toEqual(expected);
      }
    }),
    { numRuns: 1000 },
  );
});

test("with more reads than the log first has room for", () => {
  const log = startTracing();
  const inputs = Array.from({ length: 40_000 }, (_, index) => new Input(index));
  const pair = new Query("pair", ({ index }) => inputs[index].get() + inputs[index >> 1].get());
  const readAll = () => inputs.map((_, index) => pair.get({ slots: null, index }));
  expect(sourcesBehind(log, readAll).size).toBe(inputs.length);
});

test("a reader that catches an error depends on what led to it, and on nothing durable", () => {
  const log = startTracing();
  const [changing, durable] = [new Input(1), new Input(2, true)];
  const failing = new Query("failing", () => {
    throw new Error(`${changing.get() + durable.get()}`);
  });
  const sources = sourcesBehind(log, () => expect(() => failing.get(newKey())).toThrow("3"));
  expect([...sources]).toEqual([changing]);
});

test("a query that says what it depends on hides what it read", () => {
  const log = startTracing();
  const [whole, part] = [new Input("whole"), new Input("part")];
  const query = new Query("part", () => whole.get(), { tracedAs: () => part });
  expect([...sourcesBehind(log, () => query.get(newKey()))]).toEqual([part]);
});

// A job that is interrupted again and again inside one slow query still gets past it.

import { expect, test } from "vitest";
import { StarvationGuard } from "../../server/lsp/worker/starvation-guard.js";

/** Runs that are asked to stop from their start, and whose queries each take so long. Gives how many ran. */
function interruptedRuns() {
  let time = 0;
  const guard = new StarvationGuard(() => time);
  const run = (job, queryTime) => {
    guard.begin(job);
    for (let queries = 0; ; queries++) {
      time += queryTime;
      if (guard.shouldStop(true)) return queries;
    }
  };
  return { guard, run };
}

test("a stalled job gets twice as long each time, and other jobs do not", () => {
  const { run } = interruptedRuns();
  expect([run("check", 100), run("hover", 1), run("check", 100), run("check", 100)]).toEqual([0, 0, 1, 3]);
});

test("it yields again once its queries flow", () => {
  const { run } = interruptedRuns();
  expect([run("check", 100), run("check", 0.01), run("check", 0.01)]).toEqual([0, 299, 0]);
});

test("a change ends the allowance", () => {
  const { guard, run } = interruptedRuns();
  run("check", 100);
  guard.forget();
  expect(run("check", 100)).toBe(0);
});

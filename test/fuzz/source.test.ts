// A short, seeded run of the source fuzzer.

import { expect, test } from "vitest";
import { fuzzSource } from "./source-fuzzer.mjs";

test("mutated fixtures cause no fault, hang or mismatch", { timeout: 300_000 }, async () => {
  const finds = [];
  await fuzzSource({ seed: 1, goesOn: (count) => count < 100, onFind: (find) => finds.push(find) });
  expect(finds).toEqual([]);
});

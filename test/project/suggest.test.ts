import { expect, test } from "vitest";
import { nearestName } from "../../server/project/config/suggest.js";

test.each([
  ["a swap", "szie", "size"],
  ["a swap at the start", "isze", "size"],
  ["a missing letter", "siz", "size"],
  ["an extra letter", "sizes", "size"],
  ["another case", "SIZE", "size"],
  ["two slips in a long name", "lenghts", "length"],
  ["two slips in a short name", "isez", null],
  ["nothing", "", null],
])("the nearest name after %s", (_, written, expected) => {
  expect(nearestName(written, ["side_effect", "length", "size"])).toBe(expected);
});

// Declares a test for each case in `fixtures/types`. Every mode of the engine has to pass them all.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { mismatches, readCases } from "./markdown.js";

const FOLDER = join(__dirname, "../../fixtures/types");

/** `open` takes a case's files and settings, and gives a function that checks one of them. */
export function testFixtures(open) {
  for (const name of readdirSync(FOLDER, { recursive: true }).filter((each) => each.endsWith(".md"))) {
    describe(name, () => {
      for (const { title, files, toml } of readCases(readFileSync(join(FOLDER, name), "utf8"))) {
        test(title, () => {
          const check = open(files, toml);
          const sources = Object.keys(files).filter((path) => /\.pyi?$/.test(path));
          const wrong = sources.flatMap((path) => mismatches(files[path], check(path)));
          expect(wrong, wrong.join("\n")).toEqual([]);
        });
      }
    });
  }
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { memoryProject } from "../support/project.js";
import { mismatches, readCases } from "./markdown.js";

const FOLDER = join(__dirname, "../../fixtures/types");

for (const name of readdirSync(FOLDER, { recursive: true }).filter((each) => each.endsWith(".md"))) {
  describe(name, () => {
    for (const { title, files, toml } of readCases(readFileSync(join(FOLDER, name), "utf8"))) {
      test(title, () => {
        const { check } = memoryProject(files, toml);
        const sources = Object.keys(files).filter((path) => /\.pyi?$/.test(path));
        expect(sources.flatMap((path) => mismatches(files[path], check(path)))).toEqual([]);
      });
    }
  });
}

test("the runner notices a wrong type, a missing error and an unexpected one", () => {
  const source = "reveal_type(1)  # revealed: str\nx = 1  # error: [invalid-assignment]\nmissing\n";
  expect(mismatches(source, memoryProject({ "main.py": source }).check("main.py"))).toHaveLength(4);
});

// The check of layers and tiers passes on the source, and names each kind of import that breaks them.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const check = (root) => spawnSync(process.execPath, ["scripts/check-layers.mjs", root], { encoding: "utf8" });

test("the source follows them", () => expect(check("server").status).toBe(0));

test.each([
  ["infer/declared/a.ts", 'import { b } from "../values/b.js";', "comes after `declared`"],
  ["infer/machinery/a.ts", 'import type { B } from "../index.js";', "comes after `machinery`"],
  ["infer/code/a.ts", 'export { b } from "../../frameworks/index.js";', "does not come before `infer`"],
  ["rules/a.ts", 'import { b } from "../infer/code/b.js";', "use the facade"],
  ["ide/a.ts", 'import "../infer/index.js";', "side effect"],
  ["cli/a.ts", 'const b = await import("../lsp/b.js");', "does not come before `cli`"],
  ["ide/a.ts", 'import { b } from "vscode-uri";', "only `lsp`"],
  ["infer/other/a.ts", "", "in no tier"],
])("%s: %s", (name, text, message) => {
  const root = mkdtempSync(join(tmpdir(), "tyto-layers-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), text);
  expect(check(root)).toMatchObject({ status: 1, stdout: expect.stringContaining(message) });
});

// Texts on which the source fuzzer once found a fault or a mismatch.

import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import finds from "./finds.json";
import { Trial } from "./trial.js";

const root = realpathSync(mkdtempSync(join(tmpdir(), "tyto-finds-")));
const trial = new Trial(root);
afterAll(() => rmSync(root, { recursive: true }));

test.each(finds)("$cause", ({ name, texts }) => {
  expect(() => trial.play(name, texts)).not.toThrow();
});

// Runs each scenario in Windows' own Node under Wine, where it drives the built program.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, cpSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SCENARIOS } from "./scenarios.mjs";
import { DRIVE, WINE_ENV } from "./tools.mjs";

const folder = mkdtempSync(join(DRIVE, "Run-"));

beforeAll(() => {
  cpSync("dist", join(folder, "dist"), { recursive: true });
  const contents = `import { runScenario } from "./scenarios.mjs"; runScenario(process.argv[2], __dirname);`;
  buildSync({
    stdin: { contents, resolveDir: "test/windows" },
    bundle: true,
    platform: "node",
    outfile: join(folder, "driver.js"),
  });
  writeFileSync(join(folder, "input"), "");
});

afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

test.each(Object.keys(SCENARIOS))("%s", async (name) => {
  // Under Wine, the outermost process needs real files as its streams.
  const [input, output] = [openSync(join(folder, "input"), "r"), openSync(join(folder, "output"), "w")];
  const args = ["C:\\node.exe", `C:\\${basename(folder)}\\driver.js`, name];
  const [status] = await once(
    spawn("wine", args, { cwd: folder, env: WINE_ENV, stdio: [input, output, output] }),
    "exit",
  );
  for (const descriptor of [input, output]) closeSync(descriptor);
  expect([status, readFileSync(join(folder, "output"), "utf8")]).toEqual([0, "Passed on win32\n"]);
});

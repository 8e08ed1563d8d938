// Compares the parser with CPython's, and measures its speed.
//
//   node bench/parser.mjs [--python python3] [--every 1] [--mutants 0] [--speed] FOLDER...

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const folder = fileURLToPath(new URL("parser", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "tyto-parser-"));
const outfile = join(scratch, "main.cjs");
try {
  buildSync({ entryPoints: [join(folder, "main.ts")], bundle: true, platform: "node", outfile });
  const args = [outfile, "--oracle", join(folder, "oracle.py"), ...process.argv.slice(2)];
  process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
} finally {
  rmSync(scratch, { recursive: true });
}

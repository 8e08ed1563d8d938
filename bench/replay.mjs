// Replays the differences between releases of a package file by file. After each, the cached output has to be the same
// as that of a check without the cache. Prints the median share of files that were checked again.
//
//   node bench/replay.mjs PACKAGE VERSION VERSION... [--changes 50]

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { changes: { type: "string", default: "50" } },
});
const [name, ...versions] = positionals;
if (versions.length < 2) {
  console.error("Usage: node bench/replay.mjs PACKAGE VERSION VERSION... [--changes N]");
  process.exit(2);
}
const TYTO = fileURLToPath(new URL("../dist/tyto.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "tyto-replay-"));
const project = join(scratch, "project");

function release(version) {
  const folder = join(scratch, version);
  execFileSync("python3", [
    "-m",
    "pip",
    "install",
    "-q",
    "--no-deps",
    "--no-compile",
    "--target",
    folder,
    `${name}==${version}`,
  ]);
  return folder;
}

const sourcesOf = (folder) => readdirSync(folder, { recursive: true }).filter((path) => /\.pyi?$/.test(path));
const textOf = (path) => (existsSync(path) ? readFileSync(path, "utf8") : null);

function check(...flags) {
  const args = [TYTO, "check", "-v", "--cache-dir", join(scratch, "cache"), ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: "utf8", maxBuffer: 2 ** 30 });
  const [, checked, total] = /Checked (\d+) of (\d+)/.exec(stderr);
  return { stdout, share: checked / total };
}

function* changes() {
  for (const version of versions.slice(1)) {
    const next = release(version);
    for (const path of [...new Set([...sourcesOf(next), ...sourcesOf(project)])].sort()) {
      if (textOf(join(next, path)) === textOf(join(project, path))) continue;
      if (existsSync(join(next, path))) cpSync(join(next, path), join(project, path));
      else rmSync(join(project, path));
      yield `${version} ${path}`;
    }
  }
}

cpSync(release(versions[0]), project, { recursive: true });
check();
const shares = [];
for (const change of changes()) {
  const { stdout, share } = check();
  const isSame = stdout === check("--no-cache").stdout;
  console.log(`${change}: ${(100 * share).toFixed(1)}%${isSame ? "" : ", and THE OUTPUT DIFFERS"}`);
  if (!isSame) process.exitCode = 1;
  if (shares.push(share) === Number(values.changes)) break;
}
shares.sort((a, b) => a - b);
console.log(
  `${shares.length} changes; the median share checked again is ${(100 * shares[shares.length >> 1]).toFixed(1)}%`,
);
rmSync(scratch, { recursive: true });

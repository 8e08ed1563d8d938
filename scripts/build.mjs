// Builds `dist/`: the launcher, one bundle for each kind of thread, the packed stubs and V8's code caches.
// With `--dev`, the bundles stay readable and no code cache is made.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");
const dist = join(root, "dist");
const isDev = process.argv.includes("--dev");
const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  logLevel: "error",
};

const BUNDLES = {
  cli: "server/cli/main.ts",
  "check-worker": "server/cli/worker.ts",
  "live-worker": "server/cli/live/worker.ts",
  server: "server/lsp/main.ts",
  "server-worker": "server/lsp/worker/main.ts",
};

function newestIn(folder) {
  return Math.max(...readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)).mtimeMs));
}

function packStubs() {
  const pack = join(dist, "typeshed.pack");
  const sources = Math.max(newestIn(join(root, "typeshed")), statSync(join(root, "package-lock.json")).mtimeMs);
  if (existsSync(pack) && statSync(pack).mtimeMs > sources) return;
  const { outputFiles } = buildSync({ ...common, entryPoints: ["typeshed/pack.ts"], write: false });
  const module = { exports: {} };
  new Function("require", "module", outputFiles[0].text)(createRequire(import.meta.url), module);
  module.exports.packTypeshed(dist, root);
}

function bundle() {
  buildSync({
    ...common,
    entryPoints: { tyto: "server/cli/launcher.ts" },
    outdir: dist,
    banner: { js: "#!/usr/bin/env node" },
  });
  buildSync({
    ...common,
    entryPoints: Object.fromEntries(Object.entries(BUNDLES).filter(([, entry]) => existsSync(join(root, entry)))),
    outdir: dist,
    minifySyntax: !isDev,
    minifyWhitespace: !isDev,
    legalComments: "none",
    // The launcher runs each bundle as a function.
    banner: { js: "(function (require, module, __dirname, loadBundle) {" },
    footer: { js: "})" },
  });
}

function writeCodeCaches() {
  for (const name of Object.keys(BUNDLES)) rmSync(join(dist, `${name}.cache`), { force: true });
  if (isDev) return;
  const env = { ...process.env, TYTO_WRITE_CODE_CACHE: "1" };
  spawnSync(process.execPath, [join(dist, "tyto.js"), "check", "fixtures/warm-up"], { cwd: root, env });
  spawnSync(process.execPath, ["scripts/warm-up-server.mjs"], { cwd: root, env, timeout: 60_000 });
}

mkdirSync(dist, { recursive: true });
packStubs();
bundle();
writeCodeCaches();

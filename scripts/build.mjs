// Builds `dist/`: the launcher, one bundle for each kind of thread, the packed stubs and V8's code caches.
// With `--dev`, the bundles stay readable and no code cache is made.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { buildSync } from "esbuild";
import { characterNameNotices, writeNotices } from "../packaging/notices.mjs";
import { writeCharacterNames } from "./character-names.mjs";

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
  "check-worker": "server/batch/worker.ts",
  "cache-filler": "server/lsp/cache/filler.ts",
  "live-worker": "server/cli/live/worker.ts",
  "tools-worker": "server/cli/tools/worker.ts",
  server: "server/lsp/main.ts",
  "server-worker": "server/lsp/worker/main.ts",
  "iconv-lite": "node_modules/iconv-lite/lib/index.js",
};

function newestIn(folder) {
  return Math.max(...readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)).mtimeMs));
}

function packData() {
  const pack = join(dist, "typeshed.pack");
  const sources = Math.max(
    newestIn(join(root, "typeshed")),
    newestIn(join(root, "server/project/vocabulary")),
    statSync(join(root, "package-lock.json")).mtimeMs,
    statSync(join(root, "scripts/character-names.mjs")).mtimeMs,
  );
  if (existsSync(pack) && statSync(pack).mtimeMs > sources) return;
  writeCharacterNames(join(dist, "character-names.txt"));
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
  const { metafile } = buildSync({
    ...common,
    metafile: true,
    entryPoints: BUNDLES,
    external: ["iconv-lite"],
    outdir: dist,
    minifySyntax: !isDev,
    minifyWhitespace: !isDev,
    legalComments: "none",
    // The launcher runs each bundle as a function.
    banner: { js: "(function (require, module, __dirname) {" },
    footer: { js: "return module.exports;\n})" },
  });
  writeNotices(metafile, root, dist, characterNameNotices(root));
}

/** Cached results are good only for the code and the stubs that made them. */
function writeBuildId() {
  const hash = createHash("sha256");
  for (const name of ["cli.js", "check-worker.js", "server-worker.js", "typeshed.pack"])
    hash.update(readFileSync(join(dist, name)));
  writeFileSync(join(dist, "build-id"), hash.digest("hex"));
}

/** Compiles every function of each bundle, so that a run compiles none. */
function writeCodeCaches() {
  for (const name of readdirSync(dist)) if (name.endsWith(".cache")) rmSync(join(dist, name));
  if (isDev) return;
  const runtime = `${process.versions.v8}-${process.platform}-${process.arch}`;
  for (const name of Object.keys(BUNDLES)) {
    const [filename, cache] = [join(dist, `${name}.js`), join(dist, `${name}.${runtime}.cache`)];
    setFlagsFromString("--no-lazy");
    const script = new Script(readFileSync(filename, "latin1"), { filename });
    // A cache is accepted only under the flags that were set when it was written.
    setFlagsFromString("--lazy");
    writeFileSync(cache, script.createCachedData());
  }
}

mkdirSync(dist, { recursive: true });
packData();
bundle();
writeBuildId();
writeCodeCaches();

// Builds the site into `playground/site/`, from the source and the stubs that the main build has packed.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { characterNameNotices, writeNotices } from "../../packaging/notices.mjs";
import { NODE_STAND_INS } from "./node-stand-ins.mjs";
import { SITE } from "./site.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const common = {
  absWorkingDir: root,
  bundle: true,
  target: "es2022",
  minify: !process.argv.includes("--dev"),
  legalComments: "none",
  logLevel: "error",
  metafile: true,
  outdir: SITE,
  // A host may cache for long, and must never pair an old engine with a new page.
  entryNames: "[name]-[hash]",
};

/** Hosts compress only the kinds of file that they know, so the stubs come compressed. */
function writeData(name) {
  const bytes = gzipSync(readFileSync(join(root, "dist", name)), { level: 9 });
  const file = `${parse(name).name}-${createHash("sha256").update(bytes).digest("hex").slice(0, 8)}.bin`;
  writeFileSync(join(SITE, file), bytes);
  return file;
}

async function bundle(name, entry, options) {
  const { metafile } = await build({ ...common, entryPoints: { [name]: `playground/${entry}` }, ...options });
  return { file: basename(Object.keys(metafile.outputs)[0]), inputs: metafile.inputs };
}

const defining = (assets) => ({
  define: Object.fromEntries(Object.entries(assets).map(([name, file]) => [name, JSON.stringify(file)])),
});

rmSync(SITE, { recursive: true, force: true });
mkdirSync(SITE);
const engine = await bundle("engine", "src/engine/worker.ts", {
  ...NODE_STAND_INS,
  ...defining({
    THIRD_PARTY_STUBS_URL: writeData("third-party.pack"),
    CHARACTER_NAMES_URL: writeData("character-names.txt"),
  }),
});
const assets = defining({ ENGINE_URL: engine.file, STUBS_URL: writeData("typeshed.pack") });
const early = await bundle("early", "src/early.ts", assets);
const page = await bundle("page", "src/main.ts", { ...NODE_STAND_INS, ...assets });
const style = await bundle("style", "style.css");

const template = readFileSync(join(root, "playground/index.html"), "utf8");
const parts = { early, page, style };
writeFileSync(
  join(SITE, "index.html"),
  template.replace(/\{(early|page|style)\}/g, (_, name) => parts[name].file),
);
writeNotices({ inputs: { ...engine.inputs, ...page.inputs } }, root, SITE, characterNameNotices(root));
copyFileSync(join(root, "dist/typeshed.LICENSE"), join(SITE, "typeshed.LICENSE.txt"));
copyFileSync(join(root, "playground/icon.svg"), join(SITE, "icon.svg"));

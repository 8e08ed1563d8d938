// Builds `editors/vscode/dist`, the extension as VS Code loads it. The server must have been built first.

import { execSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { writeNotices } from "../../../packaging/notices.mjs";

export const SOURCE = join(dirname(fileURLToPath(import.meta.url)), "..");
export const OUTPUT = join(SOURCE, "dist");
const REPOSITORY = join(SOURCE, "../..");

const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), "utf8"));
const { devDependencies, ...manifest } = readJson(SOURCE, "package.json");

function installDependencies() {
  const isInstalled = ([name, version]) => {
    const path = join(SOURCE, "node_modules", name, "package.json");
    return existsSync(path) && readJson(path).version === version;
  };
  if (Object.entries(devDependencies).every(isInstalled)) return;
  // The install scripts build the tools for signing and publishing, which packaging does not use.
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: SOURCE, stdio: ["ignore", 2, 2] });
}

function bundle() {
  const { metafile } = buildSync({
    absWorkingDir: SOURCE,
    entryPoints: ["src/extension.ts"],
    outdir: OUTPUT,
    bundle: true,
    external: ["vscode"],
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    sourcemap: "linked",
    metafile: true,
    logLevel: "error",
  });
  writeNotices(metafile, SOURCE, OUTPUT);
}

/** The version is the server's, and the settings come from the protocol's declaration. */
function writeManifest() {
  const { configuration } = manifest.contributes;
  const { properties } = readJson(REPOSITORY, "protocol/settings.schema.json");
  const complete = {
    ...manifest,
    version: readJson(REPOSITORY, "package.json").version,
    contributes: {
      ...manifest.contributes,
      configuration: { ...configuration, properties: { ...properties, ...configuration.properties } },
    },
  };
  writeFileSync(join(OUTPUT, "package.json"), `${JSON.stringify(complete, null, 2)}\n`);
}

if (!existsSync(join(REPOSITORY, "dist/tyto.js"))) {
  console.error("The server is not built. Run `npm run setup` first.");
  process.exit(1);
}
installDependencies();
rmSync(OUTPUT, { recursive: true, force: true });
bundle();
writeManifest();
cpSync(join(REPOSITORY, "dist"), join(OUTPUT, "server"), { recursive: true });
cpSync(join(REPOSITORY, "LICENSE"), join(OUTPUT, "LICENSE"));
for (const name of ["README.md", ".vscodeignore"]) cpSync(join(SOURCE, name), join(OUTPUT, name));

// Builds `editors/vscode/dist`, the extension as VS Code loads it. The server must have been built first.

import { execSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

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

/** Returns the folders of the packages that went into the bundle. */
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
  const folders = Object.keys(metafile.inputs).map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return [...new Set(folders)].filter(Boolean).map((folder) => join(SOURCE, folder));
}

function writeNotices(packageFolders) {
  const notices = packageFolders.map((folder) => {
    const { name, version, license } = readJson(folder, "package.json");
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  writeFileSync(join(OUTPUT, "THIRD-PARTY-NOTICES.txt"), notices.sort().join("\n\n"));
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
writeNotices(bundle());
writeManifest();
cpSync(join(REPOSITORY, "dist"), join(OUTPUT, "server"), { recursive: true });
cpSync(join(REPOSITORY, "LICENSE"), join(OUTPUT, "LICENSE"));
for (const name of ["README.md", ".vscodeignore"]) cpSync(join(SOURCE, name), join(OUTPUT, name));

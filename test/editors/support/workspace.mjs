// Temporary projects for an editor to open.

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export function temporaryFolder() {
  return realpathSync(mkdtempSync(join(tmpdir(), "tyto-editor-")));
}

/** A text that starts with `#!` becomes an executable. */
export function writeFiles(root, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

/** A project named `shop`, removed when the test ends. */
export function createProject(files) {
  const parent = temporaryFolder();
  onTestFinished(() => rmSync(parent, { recursive: true, force: true, maxRetries: 5 }));
  const root = join(parent, "shop");
  writeFiles(root, { "pyproject.toml": '[project]\nname = "shop"\n', ...files });
  return root;
}

/** The files of a virtual environment that holds the given modules. */
export function environmentFiles(folder, version, modules = {}) {
  const packages = Object.entries({ "placeholder.txt": "", ...modules });
  return {
    [`${folder}/pyvenv.cfg`]: `version = ${version}.0\n`,
    [`${folder}/bin/python`]: "",
    ...Object.fromEntries(
      packages.map(([name, text]) => [`${folder}/lib/python${version}/site-packages/${name}`, text]),
    ),
  };
}

/** Variables that keep an editor, and the server under it, away from the user's own files and environments. */
export function isolatedVariables(home, path) {
  return { HOME: home, PATH: path, LANG: "C.UTF-8" };
}

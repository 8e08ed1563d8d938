// Temporary projects on the real disk.

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { onTestFinished } from "vitest";
import { FileSystem } from "../../server/project/files/file-system.js";
import { Project } from "../../server/project/project.js";
import { ProjectTree } from "../../server/project/tree.js";
import { startEngine } from "../../server/rules/engine.js";

startEngine();

/** A name that ends in `/` is a folder. `$ROOT` in a text stands for the temporary folder. */
export function folderWith(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tyto-project-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!name.endsWith("/"))
      writeFileSync(path, typeof content === "string" ? content.replaceAll("$ROOT", root) : content);
  }
}

export function empty(...names) {
  return Object.fromEntries(names.map((name) => [name, ""]));
}

export const SITE = ".venv/lib/python3.12/site-packages";

export function venv(prefix = ".venv", version = "3.12") {
  return {
    [`${prefix}/pyvenv.cfg`]: `version = ${version}.1\n`,
    [`${prefix}/lib/python${version}/site-packages/`]: "",
  };
}

export function open(files, request = {}, mode = "batch") {
  return openAt(folderWith(files), request, mode);
}

export function openAt(root, request = {}, mode = "batch") {
  const expanded = JSON.parse(JSON.stringify(request).replaceAll("$ROOT", root));
  const tree = new ProjectTree({ cwd: root, env: {}, ...expanded });
  const fs = new FileSystem(mode);
  // As a worker would get them.
  const settings = structuredClone(tree.root);
  const project = new Project(settings, fs);
  const at = (name) => join(root, name);
  const short = (path) => (path.startsWith(root) ? relative(root, path) : path);
  const file = (name) => project.file(at(name));
  const show = (module) => {
    if (module === null) return null;
    return module.file === null ? (module.isCompiled ? "compiled" : "namespace") : short(module.file.path);
  };
  const find = (name, importer) =>
    show(
      importer ? file(importer).program.resolveModule(name, file(importer)) : project.program.resolveModule(name, null),
    );
  const found = (...paths) => tree.discover(paths).groups.flatMap((group) => group.files.map(short));
  return { root, tree, fs, settings, project, program: project.program, at, short, file, show, find, found };
}

export function marked({ location }) {
  return location.text.slice(location.start, location.end);
}

// Where a function's fixtures come from, nearest first: its classes, its module, each `conftest.py` above, and plugins.

import { dirname } from "node:path";
import { type Identity, IdentityKind, moduleIdentity } from "../../../binder/identity.js";
import { moduleUnit } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { ancestry, childPath } from "../../../project/files/paths.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { Program, SourceFile } from "../../../project/model.js";
import { classWithIdentity } from "../../../types/kinds/classes.js";
import { isLibraryClass, lineageOf } from "../../special/class-body.js";
import { displayElements } from "../../special/factories.js";
import { writtenString, writtenValue } from "../library.js";

const BUILT_IN_PLUGINS: readonly string[] = [
  "tmpdir",
  "monkeypatch",
  "capture",
  "logging",
  "recwarn",
  "fixtures",
  "cacheprovider",
  "legacypath",
  "pytester",
  "junitxml",
  "doctest",
  "subtests",
];

function filesOfModules(
  program: Program,
  names: readonly string[],
  importer: SourceFile | null,
): readonly SourceFile[] {
  return names.flatMap((name) => program.resolveModule(name, importer)?.file ?? []);
}

const installedPlugins = new Query(
  "pytestPlugins",
  (program: Program) =>
    filesOfModules(
      program,
      [...program.entryPoints("pytest11"), ...BUILT_IN_PLUGINS.map((name) => `_pytest.${name}`)],
      null,
    ),
  { equals: sameItems },
);

/** The modules that a `pytest_plugins` variable names. */
function requestedPlugins(file: SourceFile): readonly SourceFile[] {
  const value = writtenValue(moduleUnit(file).root, "pytest_plugins");
  const items = value === null ? [] : (displayElements(value) ?? [value]);
  return filesOfModules(
    file.program,
    items.flatMap((item) => writtenString(item) ?? []),
    file,
  );
}

const hasText = new Query("hasText", (file: SourceFile) => file.text() !== "");

function conftestsAbove({ path, program }: SourceFile): readonly SourceFile[] {
  const files: SourceFile[] = [];
  for (const folder of ancestry(dirname(path))) {
    const conftest = program.file(childPath(folder, "conftest.py"));
    if (hasText.get(conftest)) files.push(conftest);
    if (folder === program.projectRoot) break;
  }
  return files;
}

const visibleModules = new Query(
  "pytestVisibleModules",
  (file: SourceFile): readonly SourceFile[] => {
    const files = new Set([file, ...(isLibrary(file.origin) ? [] : conftestsAbove(file))]);
    for (const each of files) for (const plugin of requestedPlugins(each)) files.add(plugin);
    return [...files];
  },
  { equals: sameItems },
);

/** The classes and modules to search for a function's fixtures. With a name, plugins that never mention it are left out. */
export function fixtureOwners(fn: Identity, name: string | null): readonly Identity[] {
  const classes: Identity[] = [];
  for (let owner = fn.parent; owner?.kind === IdentityKind.Class; owner = owner.parent)
    classes.push(
      ...lineageOf(classWithIdentity(owner)).flatMap(({ cls }) => (isLibraryClass(cls) ? [] : cls.identity)),
    );
  const mayDeclare = (file: SourceFile) => name === null || file.isPackage || file.text().includes(name);
  const plugins = installedPlugins.get(fn.file.program).filter(mayDeclare);
  return [...classes, ...[...visibleModules.get(fn.file), ...plugins].map(moduleIdentity)];
}

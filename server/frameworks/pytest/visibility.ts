// Where a function's fixtures come from, nearest first: its classes, its module, each `conftest.py` above, and plugins.

import { basename, dirname } from "node:path";
import { type Identity, IdentityKind, moduleIdentity } from "../../binder/identity.js";
import { contains } from "../../binder/parts.js";
import { moduleScope } from "../../binder/units.js";
import { sameItems } from "../../db/equality.js";
import { flatMapped } from "../../db/flat-map.js";
import { Query, TableQuery } from "../../db/query.js";
import { displayElements, isLibraryClass, lineageOf, type Provider } from "../../infer/index.js";
import { ancestry, childPath, isWithin } from "../../project/files/paths.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { Program, SourceFile } from "../../project/model.js";
import { Role } from "../../project/vocabulary/words.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { writtenString, writtenValue } from "../library.js";
import { declaredFixtures, PROVIDER_LIST } from "./declarations.js";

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
  const value = writtenValue(moduleScope(file), "pytest_plugins");
  const items = value === null ? [] : (displayElements(value) ?? [value]);
  return filesOfModules(
    file.program,
    items.flatMap((item) => writtenString(item) ?? []),
    file,
  );
}

function conftestsAbove({ path, program }: SourceFile): readonly SourceFile[] {
  const files: SourceFile[] = [];
  for (const folder of ancestry(dirname(path))) {
    const conftest = program.file(childPath(folder, "conftest.py"));
    if (contains(conftest, "")) files.push(conftest);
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

function classFixtures(fn: Identity): readonly Provider[] {
  const fixtures: Provider[] = [];
  for (let owner = fn.parent; owner?.kind === IdentityKind.Class; owner = owner.parent)
    for (const { cls } of lineageOf(classWithIdentity(owner)))
      if (!isLibraryClass(cls)) fixtures.push(...declaredFixtures(cls.identity));
  return fixtures;
}

function moduleFixtures(files: readonly SourceFile[]): readonly Provider[] {
  return flatMapped(files, (file) => declaredFixtures(moduleIdentity(file)));
}

const projectFixtures = new TableQuery(
  "pytestProjectFixtures",
  (file: SourceFile, name: string) => moduleFixtures(visibleModules.get(file)).filter((each) => each.name === name),
  PROVIDER_LIST,
);

/** A plugin that never mentions the name is not parsed for it. */
const pluginFixtures = new TableQuery(
  "pytestPluginFixtures",
  (program: Program, name: string) => {
    const files = installedPlugins.get(program).filter((file) => file.isPackage || file.text().includes(name));
    return moduleFixtures(files).filter((each) => each.name === name);
  },
  PROVIDER_LIST,
);

/** A fixture that asks for its own name gets the one that it overrides. */
export function nearestFixture(fn: Identity, name: string): Provider | null {
  const fits = (each: Provider) => each.name === name && each.origin !== fn;
  return (
    classFixtures(fn).find(fits) ??
    projectFixtures.get(fn.file, name).find(fits) ??
    pluginFixtures.get(fn.file.program, name).find(fits) ??
    null
  );
}

export function visibleFixtures(fn: Identity): readonly Provider[] {
  const files = [...visibleModules.get(fn.file), ...installedPlugins.get(fn.file.program)];
  return [...classFixtures(fn), ...moduleFixtures(files)].filter(({ origin }) => origin !== fn);
}

export function modulesVisibleFrom(file: SourceFile): readonly SourceFile[] {
  return visibleModules.get(file);
}

/** Whether a module that can use a `conftest.py`'s fixture has another fixture of this name, which that one is then given. */
export function isOverriddenBelow({ file }: Identity, name: string): boolean {
  if (basename(file.path) !== "conftest.py") return false;
  return file.program.vocabulary
    .filesWith(Role.Member, name)
    .some(
      (other) =>
        other !== file &&
        isWithin(dirname(file.path), other.path) &&
        moduleFixtures([other]).some((each) => each.name === name),
    );
}

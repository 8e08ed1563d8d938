// Finding the models that a program has, and the one that a label such as "shop.Order" stands for. Nothing is imported.

import { DefinitionKind } from "../../binder/model.js";
import { definitionsBy, moduleScope, scopeWithIdentity } from "../../binder/units.js";
import { sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import { bodyScopeOf, moduleImportedFrom } from "../../infer/index.js";
import { MAX_PACKAGE_DEPTH } from "../../limits.js";
import { isLibrary } from "../../project/files/source-file.js";
import { Origin, type Program, type SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import type { Expression } from "../../syntax/ast.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { ancestorNamed, isWrittenTrue, writtenString, writtenValue } from "../library.js";

export function isModel(cls: PyClass): boolean {
  return ancestorNamed(cls, "django.db.models.base", "Model") !== null;
}

/** An option in the model's own `class Meta`. */
export function metaOption(cls: PyClass, name: string): Expression | null {
  const meta = bodyScopeOf(cls)?.symbols.get("Meta")?.definitions.at(-1);
  return meta?.kind === DefinitionKind.Class ? writtenValue(scopeWithIdentity(meta.detail), name) : null;
}

const abstractModels = new Query(
  "isAbstractModel",
  (cls: PyClass) =>
    cls.identity.file.moduleName() === "django.db.models.base" || isWrittenTrue(metaOption(cls, "abstract")),
);

export function isAbstractModel(cls: PyClass): boolean {
  return abstractModels.get(cls);
}

const SKIPPED_PACKAGES: readonly string[] = [
  "migrations",
  "node_modules",
  "static",
  "templates",
  "locale",
  "site-packages",
];
const MODELS_OR_SETTINGS = /(?:^|[._])(?:models|settings)(?:$|[._])/;

function collectModules(program: Program, name: string, wanted: RegExp, depth: number, files: SourceFile[]): void {
  const module = program.resolveModule(name, null);
  if (module?.file && wanted.test(name)) files.push(module.file);
  if (!module?.isPackage || depth === MAX_PACKAGE_DEPTH) return;
  for (const child of wanted.test(name) ? program.listModules(module) : program.listModulesLike(module, wanted))
    if (!SKIPPED_PACKAGES.includes(child)) collectModules(program, `${name}.${child}`, wanted, depth + 1, files);
}

/** Of the installed packages, only those that look like Django's are worth a walk. */
function mayHoldApps(program: Program, name: string): boolean {
  const module = program.standardModule(name) === null ? program.resolveModule(name, null) : null;
  if (module === null) return false;
  if (module.file?.origin !== Origin.SitePackages) return !SKIPPED_PACKAGES.includes(name);
  const children = program.listModules(module);
  return children.includes("apps") || children.includes("migrations") || children.includes("templatetags");
}

const appModules = new Query(
  "djangoModules",
  (program: Program): readonly SourceFile[] => {
    const files: SourceFile[] = [];
    for (const name of program.listModulesLike(null, MODELS_OR_SETTINGS)) {
      const start = name === "django" ? "django.contrib" : name;
      if (name === "django" || mayHoldApps(program, name)) collectModules(program, start, MODELS_OR_SETTINGS, 0, files);
    }
    return files;
  },
  { equals: sameItems },
);

const classesOfModules = new Query(
  "moduleClasses",
  (file: SourceFile): readonly PyClass[] =>
    definitionsBy(file, "class").flatMap((each) =>
      each.kind === DefinitionKind.Class ? classWithIdentity(each.detail) : [],
    ),
  { equals: sameItems },
);

/** The modules of its own package from which a module imports names. */
const siblingImports = new Query(
  "siblingImports",
  (file: SourceFile): readonly SourceFile[] => {
    const top = topLevelOf(file.moduleName());
    const imported = definitionsBy(file, "from").flatMap((each) => {
      const isFrom = each.kind === DefinitionKind.ImportFrom || each.kind === DefinitionKind.StarImport;
      return (isFrom && moduleImportedFrom(file, each.node)?.file) || [];
    });
    return [...new Set(imported)].filter(
      (each) => each.origin === file.origin && topLevelOf(each.moduleName()) === top,
    );
  },
  { equals: sameItems },
);

/** Django finds a model in any module that an app's `models` imports. */
const modelModules = new Query(
  "djangoModelModules",
  (program: Program): readonly SourceFile[] => {
    const named = appModules.get(program).filter((file) => file.moduleName().includes("models"));
    const imported = named.flatMap((file) => (isLibrary(file.origin) ? [] : siblingImports.get(file)));
    return [...new Set([...named, ...imported])];
  },
  { equals: sameItems },
);

/** The classes of all `models` modules and of the file that asks, which need not be one. Not all of them are models. */
export function candidateModels(home: SourceFile): readonly PyClass[] {
  const files = modelModules.get(home.program).filter((file) => file !== home);
  return [home, ...files].flatMap((file) => classesOfModules.get(file));
}

/** The label that an `AppConfig` in a package's `apps` module sets. */
function configuredLabel(program: Program, app: string): string | null {
  const file = program.resolveModule(`${app}.apps`, null)?.file;
  const labels = file
    ? classesOfModules.get(file).flatMap((cls) => writtenString(writtenValue(bodyScopeOf(cls), "label")) ?? [])
    : [];
  return labels.at(0) ?? null;
}

const appLabels = new Query("djangoAppLabel", (cls: PyClass): string => {
  const { file } = cls.identity;
  const parts = file.moduleName().split(".");
  const app = parts.slice(0, parts.lastIndexOf("models"));
  return (
    writtenString(metaOption(cls, "app_label")) ?? configuredLabel(file.program, app.join(".")) ?? app.at(-1) ?? ""
  );
});

export function appLabelOf(cls: PyClass): string {
  return appLabels.get(cls);
}

/** What "Model" or "app.Model" means in a field of `owner`. Django ignores the case of the model's name. */
export function modelLabelled(owner: PyClass, label: string): PyClass | null {
  if (label === "self") return owner;
  const dot = label.lastIndexOf(".");
  const name = label.slice(dot + 1).toLowerCase();
  const app = dot < 0 ? appLabelOf(owner) : label.slice(0, dot);
  return modelOfApp(owner.identity.file, app, name);
}

function modelOfApp(file: SourceFile, app: string, name: string): PyClass | null {
  const fits = (cls: PyClass) => cls.name.toLowerCase() === name && appLabelOf(cls) === app && isModel(cls);
  const nearby = classesOfModules.get(file).find(fits);
  if (nearby !== undefined) return nearby;
  const matches = candidateModels(file).filter(fits);
  // A project may replace an installed app with one of its own under the same label.
  const own = matches.filter((cls) => !isLibrary(cls.identity.file.origin));
  const likeliest = own.length > 0 ? own : matches;
  return likeliest.length === 1 ? likeliest[0] : null;
}

export function settingsModules(program: Program): readonly SourceFile[] {
  return appModules.get(program).filter((file) => !isLibrary(file.origin) && file.moduleName().includes("settings"));
}

const userLabels = new Query("djangoUserLabel", (program: Program): string | null => {
  const scopes = settingsModules(program).map((file) => moduleScope(file));
  const values = scopes.flatMap((scope) => writtenValue(scope, "AUTH_USER_MODEL") ?? []);
  const labels = new Set(values.map(writtenString));
  if (labels.size > 0) return labels.size === 1 ? [...labels][0] : null;
  return scopes.some((scope) => scope.symbols.has("INSTALLED_APPS")) ? "auth.User" : null;
});

/** The label of the user model, if the text of the project's settings leaves no doubt. A reusable app has none. */
export function userModelLabel(program: Program): string | null {
  return userLabels.get(program);
}

const userModels = new Query(
  "djangoUserClass",
  (file: SourceFile): PyClass | null => {
    const [app, name] = userModelLabel(file.program)?.split(".") ?? [];
    return name === undefined ? null : modelOfApp(file, app, name.toLowerCase());
  },
  { initial: () => null },
);

export function userModel(caller: SourceFile): PyClass | null {
  return userModels.get(caller);
}

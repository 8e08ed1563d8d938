// The imports that could bind a name, and how likely each is to be the one that is meant.

import { Query } from "../../db/query.js";
import { importedModuleName, LookupPolicy, lookupMember } from "../../infer/index.js";
import { MAX_IMPORT_FIXES } from "../../limits.js";
import { childPath } from "../../project/files/paths.js";
import type { Program, SourceFile } from "../../project/model.js";
import { Origin } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { moduleType } from "../../types/kinds/values.js";
import type { Type } from "../../types/model.js";
import { kindOfVariable } from "../cursor/kinds.js";
import { submoduleNamed } from "../cursor/origins.js";
import type { SymbolKind, Workspace } from "../model.js";
import type { Habit } from "./habits.js";
import { type Habits, habitsOf } from "./habits.js";
import type { ImportRequest } from "./insertion.js";
import { compareText } from "./sorting.js";
import { packageOf, relativeName } from "./statements.js";
import type { Importable } from "./symbol-index.js";
import { findImportable, moduleDistance } from "./symbol-index.js";

export interface ImportChoice {
  /** The variable that it binds. */
  readonly bound: string;
  /** As it is written: relative where the file's own imports are. */
  readonly request: ImportRequest;
  /** The module that it comes from, or that it is. */
  readonly source: string;
  readonly kind: SymbolKind;
  readonly isDeprecated: boolean;
  readonly standing: Standing;
  /** Within a standing, the lower the likelier. */
  readonly distance: number;
}

/** Likeliest first. */
export enum Standing {
  /** The project imports it this way elsewhere, or everyone does. */
  Habit,
  Project,
  Standard,
  Dependency,
  Installed,
}

const CONVENTIONAL_ALIASES = Object.entries({
  np: "numpy",
  npt: "numpy.typing",
  pd: "pandas",
  plt: "matplotlib.pyplot",
  mpl: "matplotlib",
  sns: "seaborn",
  sp: "scipy",
  pl: "polars",
  pa: "pyarrow",
  xr: "xarray",
  nx: "networkx",
  tf: "tensorflow",
  jnp: "jax.numpy",
  px: "plotly.express",
  go: "plotly.graph_objects",
  alt: "altair",
  st: "streamlit",
  sm: "statsmodels.api",
  sa: "sqlalchemy",
  dd: "dask.dataframe",
  tk: "tkinter",
  dt: "datetime",
  mp: "multiprocessing",
  ET: "xml.etree.ElementTree",
});

/** Where the standard library has a name twice, the earlier module is the usual one. */
const USUAL_MODULES =
  `__future__ pathlib dataclasses time datetime collections collections.abc re contextlib typing enum abc functools
  itertools decimal io types copy os os.path operator math textwrap uuid urllib.parse unittest.mock threading logging json`.split(
    /\s+/,
  );

const MANIFESTS = ["pyproject.toml", "requirements.txt", "setup.cfg", "setup.py"];

const manifestWords = new Query("manifestWords", (program: Program): ReadonlySet<string> => {
  const texts = MANIFESTS.map((name) => program.file(childPath(program.projectRoot, name)).text().toLowerCase());
  return new Set(texts.flatMap((text) => text.replaceAll("-", "_").match(/\w+/g) ?? []));
});

/** How many folders lie between two files. */
function stepsBetween(a: SourceFile, b: SourceFile): number {
  const [first, second] = [a, b].map((file) =>
    file
      .moduleName()
      .split(".")
      .slice(0, file.isPackage ? undefined : -1),
  );
  const shared = first.findIndex((part, index) => part !== second[index]);
  return first.length + second.length - 2 * (shared < 0 ? first.length : shared);
}

export class ImportChoices {
  private readonly habits: Habits;
  /** How often the project imports from each module, and from each top-level package. */
  private readonly popularity = new Map<string, number>();
  private readonly usedHere = new Set<string>();
  private readonly prefersRelative: boolean;

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
  ) {
    this.habits = habitsOf(workspace, file.program);
    const own = file.parsed().module.statements.filter((each) => each.kind === NodeKind.ImportFrom);
    for (const node of own) this.usedHere.add(`${importedModuleName(file, node)}`);
    const top = topLevelOf(file.moduleName());
    this.prefersRelative =
      own.some(({ level }) => level > 0) &&
      !own.some(({ level, module }) => level === 0 && topLevelOf(module?.name ?? "") === top);
    for (const { module, name, users } of this.habits.all())
      for (const key of new Set([module ?? name, topLevelOf(module ?? name)]))
        this.popularity.set(key, (this.popularity.get(key) ?? 0) + users.length);
  }

  /** Those whose variable has the letters of `typed` and passes a test. */
  matching(typed: string, matches: (name: string) => boolean): ImportChoice[] {
    const { file } = this;
    const choices = new Map<string, ImportChoice>();
    const keyOf = ({ source, request }: ImportChoice) => `${request.module === null ? "" : source} ${request.name}`;
    const add = (choice: ImportChoice) => choices.has(keyOf(choice)) || choices.set(keyOf(choice), choice);
    for (const habit of this.habits.all()) if (matches(habit.bound) && this.isPossible(habit)) add(this.ofHabit(habit));
    for (const [bound, name] of CONVENTIONAL_ALIASES)
      if (matches(bound) && file.program.resolveModule(name, file) !== null)
        add(this.ofHabit({ module: null, name, bound, users: [] }));
    for (const each of findImportable(this.workspace, file, typed, matches)) {
      const choice = this.ofImportable(each);
      const twin = choices.get(keyOf(choice));
      choices.set(
        keyOf(choice),
        twin === undefined ? choice : { ...twin, kind: each.kind, isDeprecated: each.isDeprecated },
      );
    }
    return [...choices.values()];
  }

  /** A file cannot import from itself, nor from the `__init__` that imports it, unless its neighbours do. */
  private isPossible({ module, name, users }: Habit): boolean {
    const { file } = this;
    const own = file.moduleName();
    if (module === own || `${module}.${name}` === own || file.program.resolveModule(module ?? name, file) === null)
      return false;
    // How a package imports its own parts says nothing of how others should.
    const top = topLevelOf(module ?? name);
    if (top !== topLevelOf(own) && users.every((each) => topLevelOf(each.moduleName()) === top)) return false;
    if (module === null || !own.startsWith(`${module}.`)) return true;
    return (
      users.some((each) => each.moduleName().startsWith(`${module}.`)) ||
      file.program.resolveModule(`${module}.${name}`, file) !== null
    );
  }

  private request(module: string | null, name: string): ImportRequest {
    return {
      module: module !== null && this.prefersRelative ? relativeName(module, packageOf(this.file)) : module,
      name,
    };
  }

  private ofHabit({ module, name, bound, users }: Habit): ImportChoice {
    const weight = users.reduce((sum, each) => sum + 1 / (1 + stepsBetween(each, this.file)) ** 2, 0);
    const isAliased = bound !== topLevelOf(name);
    return {
      bound,
      request: this.request(module, isAliased ? `${name} as ${bound}` : name),
      source: module ?? name,
      kind: module === null ? "module" : /^_*[A-Z].*[a-z]/.test(name) ? "class" : kindOfVariable(name, false),
      isDeprecated: false,
      standing: Standing.Habit,
      distance: -weight * (this.usedHere.has(module ?? "") ? 2 : 1),
    };
  }

  private ofImportable({ name, module, origin, kind, isDeprecated }: Importable): ImportChoice {
    const source = module ?? name;
    const top = topLevelOf(source);
    const isDeclared = () => this.popularity.has(top) || manifestWords.get(this.file.program).has(top.toLowerCase());
    const standing =
      origin === Origin.FirstParty || (origin !== Origin.StandardLibrary && this.usedHere.has(source))
        ? Standing.Project
        : origin === Origin.StandardLibrary
          ? Standing.Standard
          : isDeclared()
            ? Standing.Dependency
            : Standing.Installed;
    const usual = USUAL_MODULES.indexOf(source);
    const distance =
      (module === null ? -50 : moduleDistance(module)) +
      (this.usedHere.has(source) ? -20 : 0) +
      (usual < 0 ? 0 : usual / USUAL_MODULES.length - 5) +
      (source === "typing_extensions" || /(?:^|\.)(?:tests?|test_\w+|conftest)(?:\.|$)/.test(source) ? 30 : 0) -
      Math.min(3, Math.log1p(this.popularity.get(source) ?? 0) / 2);
    return { bound: name, request: this.request(module, name), source, kind, isDeprecated, standing, distance };
  }

  /** The value that a choice would bind. */
  private boundValue({ request, source }: ImportChoice): Type {
    const { file } = this;
    const [name, , alias] = request.name.split(" ");
    const module = file.program.resolveModule(
      request.module === null && alias === undefined ? topLevelOf(source) : source,
      file,
    );
    if (module === null) return UNKNOWN;
    const submodule = request.module === null ? module : submoduleNamed(module, name, file);
    const member = request.module === null ? undefined : lookupMember(moduleType(module, file), name)?.type;
    return member ?? (submodule === null ? UNKNOWN : moduleType(submodule, file));
  }

  /** Whether it suits the attribute or the call that is written after an offset. Null if that tells nothing. */
  suits(choice: ImportChoice, offset: number): boolean | null {
    const after = /^(?:\.(\w+)|[([])/.exec(this.file.text().slice(offset, offset + 100));
    if (after === null) return null;
    const value = this.boundValue(choice);
    const [, attribute] = after;
    if (value.kind === TypeKind.Dynamic) return null;
    if (attribute === undefined) return value.kind === TypeKind.Module ? false : null;
    const isDotted = choice.request.module === null && choice.request.name.startsWith(`${choice.bound}.`);
    if (isDotted && choice.source.split(".")[1] === attribute) return true;
    const has = lookupMember(value, attribute, LookupPolicy.NoGetattr) !== null;
    return has && isDotted ? null : has;
  }

  /** The choices for exactly this name, best first. */
  forName(name: string, end: number): { readonly choice: ImportChoice; readonly suits: boolean | null }[] {
    const all = this.matching(name, (each) => each === name).sort(compareChoices);
    const judged = all.slice(0, MAX_IMPORT_FIXES * 2).map((choice) => ({ choice, suits: this.suits(choice, end) }));
    const rank = (suits: boolean | null) => (suits === null ? 1 : suits ? 0 : 2);
    return [
      ...judged.sort((a, b) => rank(a.suits) - rank(b.suits)),
      ...all.slice(judged.length).map((choice) => ({ choice, suits: null })),
    ];
  }
}

function compareChoices(a: ImportChoice, b: ImportChoice): number {
  return (
    Number(a.isDeprecated) - Number(b.isDeprecated) ||
    a.standing - b.standing ||
    a.distance - b.distance ||
    compareText(a.source, b.source)
  );
}

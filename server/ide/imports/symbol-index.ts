// The names that could be imported: from the project, the standard library and installed packages.
//
// This folder finds what could be imported, from syntax alone, and writes import statements.

import { Attachment, Query } from "../../db/query.js";
import { checkCancelled } from "../../db/runtime.js";
import { MAX_NAMESPACE_DEPTH } from "../../limits.js";
import { lettersOf } from "../../project/config/suggest.js";
import { isLibrary } from "../../project/files/source-file.js";
import { Origin, type Program, type PythonModule, type SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { isIdentifier } from "../../syntax/identifier.js";
import type { Workspace } from "../model.js";
import { type Exported, isDefinedIn, publicNames } from "./exports.js";
import { habitsOf } from "./habits.js";

export interface Importable extends Exported {
  readonly name: string;
  /** Null where the name is that of a top-level module. */
  readonly module: string | null;
  readonly origin: Origin;
}

/** How many modules of installed packages one request adds to the index. Idle time does the rest. */
const MODULES_PER_REQUEST = 100;
const UNLISTED_MODULES = /^(?:_.*|tests?|test_.*|conftest|setup|node_modules|ty_extensions)$/;

function publicSubmodules(program: Program, parent: PythonModule | null): PythonModule[] {
  if (parent !== null && parent.file === null && parent.name.split(".").length > MAX_NAMESPACE_DEPTH) return [];
  return program.listModules(parent).flatMap((name) => {
    const isListed = !UNLISTED_MODULES.test(name) || (parent === null && name === "__future__");
    return (isListed && program.resolveModule(parent === null ? name : `${parent.name}.${name}`, null)) || [];
  });
}

/** A search of libraries, shallow modules first, that can stop at any point and go on later. */
class Crawl {
  readonly modules: PythonModule[] = [];
  private readonly known = new Set<PythonModule>();
  private done = 0;

  add(module: PythonModule): void {
    if (this.known.has(module) || (module.file !== null && !isLibrary(module.file.origin))) return;
    this.known.add(module);
    this.modules.push(module);
  }

  /** The modules that are indexed once up to `limit` more have been. */
  advance(program: Program, limit: number): PythonModule[] {
    for (let left = limit; left > 0 && this.done < this.modules.length; left--) {
      checkCancelled();
      const module = this.modules[this.done];
      offers.get(module);
      for (const each of publicSubmodules(program, module)) this.add(each);
      this.done++;
    }
    return this.modules.slice(0, this.done);
  }

  get isComplete(): boolean {
    return this.done === this.modules.length;
  }
}

const crawls = new Attachment((_program: Program) => ({ standard: new Crawl(), installed: new Crawl() }));

function withSubmodules(program: Program, module: PythonModule): PythonModule[] {
  return [module, ...publicSubmodules(program, module).flatMap((each) => withSubmodules(program, each))];
}

function indexedModules(program: Program, workspace: Workspace | null, limit: number): PythonModule[] {
  const { standard, installed } = crawls.get(program);
  const changing = new Set<PythonModule>();
  for (const module of publicSubmodules(program, null)) {
    const origin = module.file?.origin;
    if (origin === Origin.Editable || origin === Origin.ExtraPath)
      for (const each of withSubmodules(program, module)) changing.add(each);
    else (origin === Origin.StandardLibrary ? standard : installed).add(module);
  }
  for (const file of workspace?.files() ?? []) {
    const module = file.program === program && !isLibrary(file.origin) ? file.module() : null;
    if (module !== null) changing.add(module);
  }
  return [...changing, ...standard.advance(program, Infinity), ...installed.advance(program, limit)];
}

/** Builds the whole index. When it is cancelled, the next call goes on from there. */
export function buildSymbolIndex(program: Program, workspace: Workspace | null): void {
  for (const module of indexedModules(program, workspace, Infinity)) offers.get(module);
  if (workspace !== null) habitsOf(workspace, program);
}

export function isSymbolIndexComplete(program: Program): boolean {
  return crawls.get(program).installed.isComplete;
}

/** Public modules come before private ones, and shallow before deep. */
export function moduleDistance(name: string): number {
  return name.split(".").length + (/(?:^|\.)_(?!_)/.test(name) ? 100 : 0);
}

/** Where a package passes on what its own modules define, only the best of them is offered. */
function bestRoutes(routes: readonly Importable[]): Importable[] {
  const byPackage = new Map<string, Importable>();
  for (const route of routes) {
    const key = `${topLevelOf(route.module ?? "")} ${route.name}`;
    const known = byPackage.get(key);
    if (known === undefined || moduleDistance(route.module ?? "") < moduleDistance(known.module ?? ""))
      byPackage.set(key, route);
  }
  return [...byPackage.values()];
}

/** What importing a module can give: the module itself, then its names. Most are ruled out by their letters alone. */
interface Offer {
  readonly items: readonly Importable[];
  readonly letters: Int32Array;
  readonly sources: readonly (Exported | null)[];
}

const offers = new Query("importOffer", ({ name: module, file }: PythonModule): Offer => {
  const items: Importable[] = [];
  const sources: (Exported | null)[] = [null];
  if (file !== null && module.split(".").every(isIdentifier)) {
    const { origin } = file;
    const dot = module.lastIndexOf(".");
    items.push({
      kind: "module",
      isDeprecated: false,
      name: module.slice(dot + 1),
      module: dot < 0 ? null : module.slice(0, dot),
      origin,
    });
    for (const [name, source] of module === "builtins" ? [] : publicNames(file)) {
      items.push({ kind: source.kind, isDeprecated: source.isDeprecated, name, module, origin });
      sources.push(source);
    }
  }
  return { items, letters: Int32Array.from(items, ({ name }) => lettersOf(name)), sources };
});

/** The names and modules that `importer` could import, that have the letters of `typed` and pass a test. */
export function findImportable(
  workspace: Workspace,
  importer: SourceFile,
  typed: string,
  matches: (name: string) => boolean,
): Importable[] {
  const wanted = lettersOf(typed);
  const own = importer.moduleName();
  const routes = new Map<Exported, Importable[]>();
  const found: Importable[] = [];
  for (const module of indexedModules(importer.program, workspace, MODULES_PER_REQUEST)) {
    const { file, name } = module;
    if (file === null || file.path === importer.path) continue;
    // A package should not import its own names back from the `__init__` that imports it.
    const isAround = own[name.length] === "." && own.startsWith(name);
    const { items, letters, sources } = offers.get(module);
    for (let index = 0; index < letters.length; index++) {
      if ((letters[index] & wanted) !== wanted || !matches(items[index].name)) continue;
      const source = sources[index];
      if (source === null) found.push(items[index]);
      else if (isAround && !isDefinedIn(file, items[index].name)) continue;
      else if (routes.has(source)) routes.get(source)?.push(items[index]);
      else routes.set(source, [items[index]]);
    }
  }
  for (const each of routes.values()) found.push(...(each.length === 1 ? each : bestRoutes(each)));
  return found;
}

/** The project first, then the standard library, then installed packages. */
export function originRank(origin: Origin): number {
  return origin === Origin.FirstParty ? 0 : origin === Origin.StandardLibrary ? 1 : 2;
}

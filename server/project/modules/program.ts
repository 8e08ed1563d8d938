// A program: its files, and the modules that names resolve to in it.
//
// This folder resolves module names to files. It assumes fixed search paths: other ones make another program.

import { basename, dirname } from "node:path";
import { sameItems } from "../../db/equality.js";
import { TableQuery } from "../../db/query.js";
import type { Slot } from "../../db/slots.js";
import type { Module } from "../../syntax/ast.js";
import { parseModule } from "../../syntax/parse.js";
import type { PythonVersion } from "../../syntax/parsed.js";
import { isBundledPath, THIRD_PARTY_ROOT, virtualPathOf } from "../files/bundled.js";
import { digestOf } from "../files/digest.js";
import type { FileSystem } from "../files/file-system.js";
import { isWithin } from "../files/paths.js";
import { type FileOwner, isLibrary, ProgramFile } from "../files/source-file.js";
import { stampOf } from "../files/stamps.js";
import { type AnalysisSettings, Origin, type PythonModule, RelativeImportProblem, type SourceFile } from "../model.js";
import type { ProgramSettings, ProjectSettings } from "../settings.js";
import { Vocabulary } from "../vocabulary/vocabulary.js";
import { Distributions } from "./distributions.js";
import { entryPointsIn } from "./entry-points.js";
import { foldersToImportFrom, foldersToNameFrom } from "./fallback.js";
import { findPortions, leadingPortion, type Search } from "./finder.js";
import { importableNames, isUnshadowable, mayProvide, nameUnder, packageAbove, topLevelOf } from "./names.js";
import { SearchRoot } from "./search-root.js";
import { missingStubs } from "./stub-packages.js";
import { explainUnresolved } from "./unresolved.js";

class FoundModule implements PythonModule {
  slots: Slot | null = null;

  constructor(
    readonly name: string,
    readonly file: SourceFile | null,
    readonly isPackage: boolean,
    readonly isCompiled: boolean,
    /** The search that first found it, which also finds its submodules. */
    readonly search: ModuleSearch,
  ) {}
}

/** One way to search, with its results. */
class ModuleSearch implements Search {
  slots: Slot | null = null;
  readonly version: PythonVersion;
  readonly bundledStubs: SearchRoot | null;

  constructor(
    readonly program: ProjectProgram,
    readonly roots: readonly SearchRoot[],
    readonly withStubs: boolean,
    /** The one folder that a last-resort search looks in. */
    readonly folder: string | null = null,
  ) {
    this.version = program.pythonVersion;
    this.bundledStubs = withStubs ? program.bundledStubs : null;
  }

  find(name: string): FoundModule | null {
    return foundModule.get(this, name);
  }
}

/** The searches for stubs and source, or for source alone. */
interface Searches {
  readonly everywhere: ModuleSearch;
  readonly libraries: ModuleSearch;
  readonly standard: ModuleSearch;
  /** By folder, for the last resort. */
  readonly ancestors: Map<string, ModuleSearch>;
}

const foundModule = new TableQuery("resolveModule", (search: ModuleSearch, name: string) =>
  search.program.findModule(search, name),
);

const moduleNames = new TableQuery("listModules", listNames, { equals: sameItems });

const fallbackFolders = new TableQuery(
  "fallbackFolders",
  (program: ProjectProgram, path: string) => foldersToImportFrom(program.fileSystem, path, program.projectRoot),
  { equals: sameItems },
);

export class ProjectProgram implements FileOwner {
  slots: Slot | null = null;
  readonly pythonVersion: PythonVersion;
  readonly pythonVersionSource: string;
  readonly pythonPlatform: string | null;
  readonly bundledStubs: SearchRoot | null;
  private readonly roots: readonly SearchRoot[];
  private readonly changingRoots: readonly SearchRoot[];
  private readonly sourceLibrary: readonly SearchRoot[];
  private readonly stubSearches: Searches;
  private readonly sourceSearches: Searches;
  private readonly files = new Map<string, ProgramFile>();
  private readonly modules = new Map<string, FoundModule>();
  /** Top-level names that were resolved on the assumption that only libraries provide them. */
  private readonly libraryNames = new Set<string>();
  private seenOverlayChanges = 0;
  private stubPackages: ReadonlyMap<string, string> | null = null;
  private distributions: Distributions | null = null;
  readonly isBatch: boolean;
  readonly recordsReads: boolean;
  readonly settings: ProgramSettings;
  readonly vocabulary: Vocabulary;

  constructor(
    private readonly project: ProjectSettings,
    readonly projectRoot: string,
    readonly fileSystem: FileSystem,
    readonly analysisFor: (path: string) => AnalysisSettings,
  ) {
    const settings = project.program;
    this.settings = settings;
    this.vocabulary = new Vocabulary(project, fileSystem, this);
    this.isBatch = fileSystem.isBatch;
    this.recordsReads = fileSystem.recordsReads;
    this.pythonVersion = settings.pythonVersion;
    this.pythonVersionSource = settings.pythonVersionSource;
    this.pythonPlatform = settings.pythonPlatform;
    this.roots = settings.searchPaths.map((path) => new SearchRoot(path, fileSystem));
    this.bundledStubs = settings.usesThirdPartyStubs
      ? new SearchRoot({ path: THIRD_PARTY_ROOT, origin: Origin.SitePackages, mappedName: null }, fileSystem)
      : null;
    this.changingRoots = this.roots.filter((root) => !root.isDurable);
    const path = settings.environment?.standardLibrary ?? null;
    this.sourceLibrary =
      path === null ? [] : [new SearchRoot({ path, origin: Origin.StandardLibrary, mappedName: null }, fileSystem)];
    this.stubSearches = this.searchesOver(this.roots, true);
    const sourceRoots = this.roots.flatMap((root) => (isStandard(root) ? this.sourceLibrary : root));
    this.sourceSearches = this.searchesOver(sourceRoots, false);
  }

  file(path: string): ProgramFile {
    let file = this.files.get(path);
    if (file === undefined) {
      const virtual = virtualPathOf(path);
      const origin = this.rootsHolding(path)[0]?.origin ?? Origin.FirstParty;
      file = virtual === path ? new ProgramFile(this, path, origin) : this.file(virtual);
      this.files.set(path, file);
    }
    return file;
  }

  resolveModule(name: string, importer: SourceFile | null): PythonModule | null {
    const module = this.resolve(this.stubSearches, name, importer);
    const file = this.isBatch ? module?.file : null;
    if (file && !file.isImportedFromAfar && importer !== null)
      file.isImportedFromAfar = !isWithin(dirname(file.path), importer.path);
    return module;
  }

  resolveSourceModule(name: string, importer: SourceFile | null): PythonModule | null {
    return this.resolve(this.sourceSearches, name, importer);
  }

  standardModule(name: string): PythonModule | null {
    return this.stubSearches.standard.find(name);
  }

  absoluteModuleName(importer: SourceFile, level: number, name: string | null): string | RelativeImportProblem {
    if (level === 0) return name ?? "";
    const own = importer.module()?.name;
    if (own === undefined) return RelativeImportProblem.UnknownCurrentModule;
    const base = packageAbove(own, level, importer.isPackage) ?? this.packageUnderOuterRoot(importer, level);
    if (base === null) return RelativeImportProblem.TooManyDots;
    return name === null || name === "" ? base : `${base}.${name}`;
  }

  /** A file under two search paths has two names, and its relative imports show which one it is run under. */
  private packageUnderOuterRoot(file: SourceFile, level: number): string | null {
    const names = this.rootsHolding(file.path).flatMap((root) => nameUnder(root, file.path) ?? []);
    return names.map((name) => packageAbove(name, level, file.isPackage)).find((base) => base !== null) ?? null;
  }

  listModules(parent: PythonModule | null): readonly string[] {
    if (parent === null) return moduleNames.get(this.stubSearches.everywhere, "");
    return parent instanceof FoundModule && parent.isPackage ? moduleNames.get(parent.search, parent.name) : [];
  }

  listModulesLike(parent: PythonModule | null, names: RegExp): readonly string[] {
    if (parent === null) return moduleNames.get(this.stubSearches.everywhere, ` ${names.source}`);
    const isPackage = parent instanceof FoundModule && parent.isPackage;
    return isPackage ? moduleNames.get(parent.search, `${parent.name} ${names.source}`) : [];
  }

  remember<V>(name: string, file: SourceFile, compute: (module: Module, text: string) => V): V {
    const { fileSystem } = this;
    if (fileSystem.overlayOf(file.path) !== undefined || file.isNotebook)
      return compute(file.parsed().module, file.text());
    const shelf = fileSystem.storage.shelf(this.project, name);
    const own = isLibrary(file.origin) ? null : file.text();
    const stamp = own !== null ? digestOf(own) : isBundledPath(file.path) ? "" : stampOf(file.path);
    const version = `${file.moduleName()} ${stamp}`;
    const json = stamp === null ? undefined : shelf?.get(file.path, version);
    if (json !== undefined) return JSON.parse(json);
    // Most files are wanted for nothing else, so their trees are not kept.
    const { module, text } = parseModule(own ?? fileSystem.glanceAtContent(file.path).text);
    const value = compute(module, text);
    if (stamp !== null) shelf?.put(file.path, version, JSON.stringify(value));
    return value;
  }

  entryPoints(group: string): readonly string[] {
    return this.roots
      .filter((root) => root.origin === Origin.SitePackages)
      .flatMap((root) => entryPointsIn(root, group));
  }

  stubsFor(topLevel: string): string | null {
    this.stubPackages ??= missingStubs(this.settings, (path) => this.fileSystem.glanceAtListing(path));
    return this.stubPackages.get(topLevel) ?? null;
  }

  explainUnresolved(name: string): readonly string[] {
    return explainUnresolved(name, this.settings, this.roots.find(isStandard)?.versions() ?? null);
  }

  get declaresDependencies(): boolean {
    return this.settings.dependencies !== null;
  }

  undeclaredDistribution(name: string, importer: SourceFile): string | null {
    const { dependencies } = this.settings;
    // A compiled module is known by the stub that comes with it.
    const file = this.resolveSourceModule(name, importer)?.file ?? this.resolveModule(name, importer)?.file;
    if (dependencies === null || file?.origin !== Origin.SitePackages || /-stubs[\\/]/.test(file.path)) return null;
    this.distributions ??= new Distributions(this.roots);
    return this.distributions.undeclaredOwner(file.path, importer, dependencies);
  }

  /** Whether something that was taken never to change has changed. */
  isOutdated(): boolean {
    for (const name of this.libraryNames) if (this.mayChange(name)) return true;
    if (this.fileSystem.overlaidSince(this.seenOverlayChanges).some((path) => this.files.get(path)?.isStale()))
      return true;
    this.seenOverlayChanges = this.fileSystem.overlayChanges;
    return false;
  }

  findModule(search: ModuleSearch, name: string): FoundModule | null {
    const portion = leadingPortion(findPortions(search, name));
    if (portion === null) return null;
    // Namespace packages of one name differ only where they were found as a last resort.
    const place = portion.file ?? (portion.isCompiled ? "compiled" : search.folder);
    const key = `${name} ${portion.isPackage} ${place}`;
    let module = this.modules.get(key);
    if (module === undefined) {
      const file = portion.file === null ? null : this.file(portion.file);
      module = new FoundModule(
        name,
        file,
        portion.isPackage,
        portion.isCompiled,
        this.searchOfSubmodules(search, name),
      );
      this.modules.set(key, module);
    }
    return module;
  }

  moduleOf(file: SourceFile): PythonModule | null {
    for (const root of this.rootsHolding(file.path)) {
      const name = nameUnder(root, file.path);
      if (name === null) continue;
      const module = this.moduleFor(file, name, (searches) => this.searchFor(searches, name, file));
      if (module !== null) return module;
    }
    if (isLibrary(file.origin)) return null;
    for (const folder of foldersToNameFrom(this.fileSystem, file.path, this.projectRoot)) {
      const name = nameUnder({ path: folder, mappedName: null }, file.path);
      const module =
        name === null ? null : this.moduleFor(file, name, (searches) => this.searchOfFolder(searches, folder));
      if (module !== null) return module;
    }
    return null;
  }

  moduleNameOf(file: SourceFile): string {
    const name = file.module()?.name ?? this.rootsHolding(file.path).map((root) => nameUnder(root, file.path))[0];
    return name ?? basename(file.isPackage ? dirname(file.path) : file.path).replace(/\.(?:pyi?|ipynb)$/, "");
  }

  private resolve(searches: Searches, name: string, importer: SourceFile | null): FoundModule | null {
    const module =
      this.nearestConftest(searches, name, importer) ??
      this.withinOwnPackage(searches, name, importer) ??
      this.searchFor(searches, name, importer).find(name);
    if (module !== null || importer === null || importer.origin === Origin.SitePackages) return module;
    if (importer.origin === Origin.StandardLibrary) return this.resolve(searches, name, null);
    for (const folder of fallbackFolders.get(this, importer.path)) {
      const nearby = this.searchOfFolder(searches, folder).find(name);
      if (nearby !== null) return nearby;
    }
    return null;
  }

  /** pytest puts a test's own folder first, and a project has many files of this name. */
  private nearestConftest(searches: Searches, name: string, importer: SourceFile | null): FoundModule | null {
    if (name !== "conftest" || importer === null || isLibrary(importer.origin)) return null;
    const found = fallbackFolders
      .get(this, importer.path)
      .map((folder) => this.searchOfFolder(searches, folder).find(name));
    return found.find((module) => module !== null) ?? null;
  }

  /** A package that is off the search path still imports itself, not a namesake that is on it. */
  private withinOwnPackage(searches: Searches, name: string, importer: SourceFile | null): FoundModule | null {
    const own = importer === null || isLibrary(importer.origin) ? null : importer.module();
    if (!(own instanceof FoundModule) || own.search.folder === null) return null;
    const topLevel = topLevelOf(name);
    if (topLevel !== topLevelOf(own.name) || this.standardModule(topLevel) !== null) return null;
    const search = this.searchOfFolder(searches, own.search.folder);
    const top = search.find(topLevel);
    return top?.isPackage && top.file !== null ? search.find(name) : null;
  }

  /** Picks a search that reads nothing changeable where it can, so that what libraries import stays durable. */
  private searchFor(searches: Searches, name: string, importer: SourceFile | null): ModuleSearch {
    const topLevel = topLevelOf(name);
    const isStandardOnly =
      isUnshadowable(topLevel) && (searches === this.stubSearches || topLevel !== "typing_extensions");
    if (isStandardOnly || importer?.origin === Origin.StandardLibrary) return searches.standard;
    if (!this.fileSystem.recordsReads) return searches.everywhere;
    if (this.libraryNames.has(topLevel)) return searches.libraries;
    if (searches.libraries.find(topLevel) === null || this.mayChange(topLevel)) return searches.everywhere;
    this.libraryNames.add(topLevel);
    return searches.libraries;
  }

  private mayChange(topLevel: string): boolean {
    return this.changingRoots.some((root) =>
      root.mappedName === null
        ? mayProvide(this.fileSystem.peekListing(root.path), topLevel)
        : topLevelOf(root.mappedName) === topLevel,
    );
  }

  /** A source file is its module even where a stub stands in for it. */
  private moduleFor(file: SourceFile, name: string, pick: (searches: Searches) => ModuleSearch): PythonModule | null {
    const module = pick(this.stubSearches).find(name);
    if (module?.file === file) return module;
    const source = file.isStub ? null : pick(this.sourceSearches).find(name);
    return source?.file === file ? source : null;
  }

  private searchOfSubmodules(search: ModuleSearch, name: string): ModuleSearch {
    if (search !== this.sourceSearches.everywhere && search !== this.sourceSearches.libraries) return search;
    return this.searchFor(this.stubSearches, name, null);
  }

  private searchesOver(roots: readonly SearchRoot[], withStubs: boolean): Searches {
    const durable = roots.filter((root) => root.isDurable);
    return {
      everywhere: new ModuleSearch(this, roots, withStubs),
      libraries: new ModuleSearch(this, durable, withStubs),
      standard: new ModuleSearch(this, roots.filter(isStandard), withStubs),
      ancestors: new Map(),
    };
  }

  private searchOfFolder(searches: Searches, path: string): ModuleSearch {
    let search = searches.ancestors.get(path);
    if (search === undefined) {
      const root = new SearchRoot({ path, origin: Origin.FirstParty, mappedName: null }, this.fileSystem);
      search = new ModuleSearch(this, [root], searches.everywhere.withStubs, path);
      searches.ancestors.set(path, search);
    }
    return search;
  }

  /** Libraries come first, innermost first, since an environment often lies inside the project. */
  private rootsHolding(path: string): SearchRoot[] {
    const holds = (root: SearchRoot) =>
      isWithin(root.path, root.mappedName === null ? path : path.replace(/\.pyi?$/, ""));
    const libraries = this.roots
      .concat(this.sourceLibrary, this.bundledStubs ?? [])
      .filter((root) => root.isDurable && holds(root) && !this.isProjectWithin(root, path));
    if (libraries.length > 0) return libraries.sort((a, b) => b.path.length - a.path.length);
    // The nearest search path names a file, unless that would cut a package open.
    const depth = (root: SearchRoot) =>
      root.mappedName === null && this.fileSystem.peekListing(root.path).hasFile("__init__.py") ? 0 : root.path.length;
    return this.changingRoots.filter(holds).sort((a, b) => depth(b) - depth(a));
  }

  /** Someone who opens a folder of a library as the project means to edit it. */
  private isProjectWithin(library: SearchRoot, path: string): boolean {
    return this.changingRoots.some(
      (root) => root.origin === Origin.FirstParty && root.path === library.path && isWithin(root.path, path),
    );
  }
}

function isStandard(root: SearchRoot): boolean {
  return root.origin === Origin.StandardLibrary;
}

/** The modules in a package, or with an empty name, at the top level. After a space may come a pattern for the files. */
function listNames(search: ModuleSearch, request: string): readonly string[] {
  const [parent, pattern] = request.split(" ");
  const prefix = parent === "" ? "" : `${parent}.`;
  const places =
    parent === ""
      ? search.roots.map((root) => ({ root, directory: root.mappedName === null ? root.path : null }))
      : findPortions(search, parent);
  const names = new Set<string>();
  for (const { root, directory } of places) {
    if (directory === null) continue;
    const listing = root.listing(directory);
    for (const name of importableNames(pattern === undefined ? listing : listing.narrowedTo(new RegExp(pattern)))) {
      if (root.versions()?.has(prefix + name, search.version) !== false) names.add(name);
    }
  }
  for (const { mappedName } of search.roots) {
    if (mappedName?.startsWith(prefix)) names.add(topLevelOf(mappedName.slice(prefix.length)));
  }
  return [...names].sort();
}

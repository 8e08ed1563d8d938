// What the checker sees of a project: files, modules and settings. Every method records what it read.

import type { Keyed } from "../db/query.js";
import type { Module } from "../syntax/ast.js";
import type { NotebookSource } from "../syntax/notebook.js";
import type { ParsedFile, PythonVersion } from "../syntax/parsed.js";
import type { SourceEncoding } from "./files/content.js";
import type { OtherChecker } from "./settings.js";
import type { Vocabulary } from "./vocabulary/vocabulary.js";

export enum Origin {
  FirstParty,
  ExtraPath,
  StandardLibrary,
  SitePackages,
  Editable,
}

/** One object per path and program, whether or not the file still exists. */
export interface SourceFile extends Keyed {
  readonly program: Program;
  /** Absolute. A bundled stub has a virtual path. */
  readonly path: string;
  readonly origin: Origin;
  readonly isStub: boolean;
  readonly isNotebook: boolean;
  /** Whether it is an `__init__` file. */
  readonly isPackage: boolean;
  /** In a batch: whether a file outside its folder has imported it so far. */
  isImportedFromAfar: boolean;
  /** The Python source; empty if the file cannot be read. */
  text(): string;
  /** The same, unknown to the cache: for reading within a node, which the reader already depends on. */
  untracedText(): string;
  /** Why the file cannot be read or decoded. */
  readProblem(): string | null;
  /** Where each cell lies in `text()`; null for other files. */
  notebook(): NotebookSource | null;
  /** How the text was stored, for writing it back. */
  encoding(): SourceEncoding;
  /** Changes with every edit, but unchanged units keep their nodes. */
  parsed(): ParsedFile;
  /** With every body, also where `parsed` has skimmed the file or bodies have been freed. */
  parsedInFull(): ParsedFile;
  /** Frees the tree and all results that are stored on the file. See `dropResults`. */
  release(): void;
  /** The module that importing this file's name gives, if any does. */
  module(): PythonModule | null;
  /** The file's dotted name, as well as it can be told; for display and for recognizing library symbols. */
  moduleName(): string;
  settings(): AnalysisSettings;
}

/** One object per name, file and program, so `===` compares modules. */
export interface PythonModule extends Keyed {
  readonly name: string;
  /** Null for a namespace package and for a compiled module without stubs. */
  readonly file: SourceFile | null;
  readonly isPackage: boolean;
  /** An extension module without stubs: it has every member, of unknown type. */
  readonly isCompiled: boolean;
}

export interface AnalysisSettings {
  readonly reportUnannotatedFunctions: boolean;
  readonly ignoreErrors: boolean;
  readonly implicitOptional: boolean;
  readonly reportHarmless: boolean;
  readonly functionAttributes: boolean;
  readonly implicitReexports: boolean;
  readonly respectTypeIgnoreComments: boolean;
  /** Another checker may need a `# type: ignore` or a `cast` that does nothing here. */
  readonly usedWithOtherChecker: boolean;
  readonly respectCommentsOf: readonly OtherChecker[];
  readonly inferReturnTypes: boolean;
  readonly strictInferredTypes: boolean;
  readonly strictInferredStores: boolean;
  /** `isinstance` narrows to the top materialization of a generic class, not to one with `Unknown` arguments. */
  readonly strictGenericNarrowing: boolean;
  /** `==`, `in` and value patterns allow for subclasses that override `__eq__`. */
  readonly strictEqualitySemantics: boolean;
  allowsUnresolvedImport(moduleName: string): boolean;
  replacesImportWithAny(moduleName: string): boolean;
}

export enum RelativeImportProblem {
  TooManyDots,
  UnknownCurrentModule,
}

/** A set of files that share one Python version and one search path. Changing either makes a new program. */
export interface Program extends Keyed {
  readonly pythonVersion: PythonVersion;
  /** A phrase that says where the version came from. */
  readonly pythonVersionSource: string;
  /** The value of `sys.platform`; null stands for all platforms. */
  readonly pythonPlatform: string | null;
  /** Whether it serves a single run, in which no file changes. */
  readonly isBatch: boolean;
  /** False in a batch that is not traced for the cache. */
  readonly recordsReads: boolean;
  /** The highest folder that belongs to the project. */
  readonly projectRoot: string;
  readonly vocabulary: Vocabulary;
  file(path: string): SourceFile;
  /** Stubs win over source. The importer's ancestors are the last resort. */
  resolveModule(name: string, importer: SourceFile | null): PythonModule | null;
  /** The standard library's module of that name, even where a project's file hides it. */
  standardModule(name: string): PythonModule | null;
  /** Like `resolveModule`, ignoring stubs. */
  resolveSourceModule(name: string, importer: SourceFile | null): PythonModule | null;
  /** The absolute name for `from <level dots><name> import`. */
  absoluteModuleName(importer: SourceFile, level: number, name: string | null): string | RelativeImportProblem;
  /** The names of a package's submodules, or with null, of all top-level modules. */
  listModules(parent: PythonModule | null): readonly string[];
  /** The packages among them, and the plain modules whose files' names match. Other files may come and go unnoticed. */
  listModulesLike(parent: PythonModule | null, names: RegExp): readonly string[];
  /** What follows from a file's syntax alone, as plain data. It is kept between runs under `name`, unless the file is open. */
  remember<V>(name: string, file: SourceFile, compute: (module: Module, text: string) => V): V;
  /** The modules that installed distributions advertise under a group of entry points. */
  entryPoints(group: string): readonly string[];
  /** The package of stubs that a top-level library lacks, if one is known. */
  stubsFor(topLevel: string): string | null;
  /** Sentences that say why a module was not found: the search paths, or the versions that have it. */
  explainUnresolved(name: string): readonly string[];
  /** Whether imports are to be held against a list of dependencies. */
  readonly declaresDependencies: boolean;
  /** The installed distribution that provides a module, if it is not among those that the importer may use. */
  undeclaredDistribution(name: string, importer: SourceFile): string | null;
}

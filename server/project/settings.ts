// Resolved settings. They are plain data, so the thread that reads configuration can hand them to workers.

import type { PythonVersion } from "../syntax/parsed.js";
import type { Layer } from "./config/layer.js";
import type { Origin } from "./model.js";

/** A span of a configuration file, with the text that it refers to. */
export interface ConfigLocation {
  readonly path: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Something wrong with the configuration, the environment or the files on disk. Checking goes on without it. */
export interface ProjectProblem {
  readonly id: "invalid-configuration" | "invalid-environment" | "invalid-script-metadata" | "io" | ProjectWarningId;
  /** `fatal` means that the run is not the one that was asked for: the exit code is 2. */
  readonly severity: "fatal" | "error" | "warning" | "info";
  readonly message: string;
  readonly help: string | null;
  /** The file or folder that it is about, if any. */
  readonly path: string | null;
  readonly location: ConfigLocation | null;
}

export type ProjectWarningId =
  | "empty-include"
  | "unsupported-setting"
  | "unnecessary-overrides-section"
  | "useless-overrides-section"
  | "unsupported-python-version";

export type RuleLevel = "ignore" | "warn" | "error";

/** The checkers whose settings and comments can be read. */
export const OTHER_CHECKERS = ["mypy", "pyright"] as const;
export type OtherChecker = (typeof OTHER_CHECKERS)[number];

export const PRESET_NAMES = ["tyto", "ty", ...OTHER_CHECKERS, "strict"] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export interface RuleSetting {
  /** As written: a rule's name, an earlier name, `all` or a mistake. */
  readonly name: string;
  readonly level: RuleLevel;
  /** Where the name is written; null on the command line. */
  readonly location: ConfigLocation | null;
  /** Of `all`, the rules that it does not turn on. */
  readonly except?: readonly string[];
}

export interface AnalysisOptions {
  readonly reportUnannotatedFunctions?: boolean;
  readonly ignoreErrors?: boolean;
  readonly implicitOptional?: boolean;
  readonly reportHarmless?: boolean;
  readonly functionAttributes?: boolean;
  readonly implicitReexports?: boolean;
  readonly usedWithOtherChecker?: boolean;
  readonly respectCommentsOf?: readonly OtherChecker[];
  readonly respectTypeIgnoreComments?: boolean;
  readonly inferReturnTypes?: boolean;
  readonly strictInferredTypes?: boolean;
  readonly strictInferredStores?: boolean;
  readonly strictGenericNarrowing?: boolean;
  readonly strictEqualitySemantics?: boolean;
  readonly allowedUnresolvedImports?: readonly Pattern[];
  readonly replaceImportsWithAny?: readonly Pattern[];
}

/** In a list of patterns, the last one that matches decides. */
export interface Pattern {
  readonly regex: RegExp;
  readonly isNegated: boolean;
}

/** Matches absolute paths that are written with forward slashes. */
export interface PathPattern extends Pattern {
  /** As the user wrote it. */
  readonly text: string;
  readonly onlyDirectories: boolean;
  /** The absolute path before the first wildcard. */
  readonly base: string;
  readonly isLiteral: boolean;
  /** The regex is searched in the path from `base`, in which a folder ends with a slash. */
  readonly isRelative?: true;
}

export interface PathFilter {
  /** Null includes everything. */
  readonly include: readonly PathPattern[] | null;
  readonly exclude: readonly PathPattern[];
}

export interface Override {
  readonly filter: PathFilter;
  /** Null matches every module. */
  readonly modules: readonly Pattern[] | null;
  readonly rules: readonly RuleSetting[];
  readonly analysis: AnalysisOptions;
}

export interface SearchPath {
  readonly path: string;
  readonly origin: Origin;
  /** Why it is searched. */
  readonly reason: string;
  /** Set where an import hook maps one dotted name to `path`, which is then the module's own, without a suffix. */
  readonly mappedName: string | null;
}

export interface PythonEnvironment {
  /** The value of `sys.prefix`. */
  readonly prefix: string;
  readonly isVirtual: boolean;
  readonly reason: string;
  readonly version: PythonVersion | null;
  /** A phrase that says where `version` was read. */
  readonly versionSource: string;
  readonly sitePackages: readonly string[];
  /** The source of the interpreter's own standard library. */
  readonly standardLibrary: string | null;
}

/** The names are those of distributions, normalized. */
export interface DeclaredDependencies {
  /** The project's own. */
  readonly name: string | null;
  readonly runtime: readonly string[];
  readonly development: readonly string[];
}

export interface ProgramSettings {
  readonly pythonVersion: PythonVersion;
  readonly pythonVersionSource: string;
  /** Null stands for all platforms. */
  readonly pythonPlatform: string | null;
  readonly pythonPlatformSource: string;
  /** In the order of search, the standard library included. */
  readonly searchPaths: readonly SearchPath[];
  readonly usesThirdPartyStubs: boolean;
  readonly environment: PythonEnvironment | null;
  /** The places where an environment was sought in vain, as sentences. */
  readonly environmentTrail: readonly string[];
  /** Null unless `project-manager` asks for imports to be held against them. */
  readonly dependencies: DeclaredDependencies | null;
}

export interface SourceSettings {
  readonly filter: PathFilter;
  readonly respectIgnoreFiles: boolean;
  readonly excludeScripts: boolean;
  readonly excludeNotebooks: boolean;
  readonly excludeStubbed: boolean;
  readonly pathsOverrideInclude: boolean;
  readonly forceExclude: boolean;
}

export const OUTPUT_FORMATS = ["full", "concise", "github", "gitlab", "junit", "sarif", "json"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** What the command line or the editor asks for. Relative paths start at `cwd`. */
export interface ProjectRequest {
  readonly cwd: string;
  /** The environment variables. */
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Where the search for the project starts; `cwd` by default. */
  readonly project?: string;
  readonly configFile?: string;
  /** The arguments of `--config`, each a line of TOML. */
  readonly configOverrides?: readonly string[];
  /** Settings from the editor, in the shape of `tyto.toml`. */
  readonly inlineConfiguration?: unknown;
  readonly python?: string;
  /** The editor's selected interpreter, used unless a setting names another. */
  readonly fallbackPython?: string;
  readonly pythonVersion?: string;
  readonly pythonPlatform?: string;
  readonly typeshed?: string;
  readonly extraSearchPaths?: readonly string[];
  /** `--error`, `--warn` and `--ignore`, in the order given. */
  readonly rules?: readonly { readonly name: string; readonly level: RuleLevel }[];
  readonly exclude?: readonly string[];
  readonly respectIgnoreFiles?: boolean;
  readonly excludeScripts?: boolean;
  readonly forceExclude?: boolean;
  readonly outputFormat?: OutputFormat;
  readonly errorOnWarning?: boolean;
  readonly baseline?: string;
  readonly preset?: string;
}

export interface ProjectSettings {
  readonly request: ProjectRequest;
  readonly root: string;
  readonly rootReason: string;
  /** Where the settings came from, weakest first. */
  readonly layers: readonly Layer[];
  readonly preset: PresetName;
  readonly presetReason: string;
  readonly program: ProgramSettings;
  /** Weakest first, those of the command line included: apply them in order. */
  readonly rules: readonly RuleSetting[];
  readonly analysis: AnalysisOptions;
  readonly overrides: readonly Override[];
  readonly source: SourceSettings;
  readonly outputFormat: OutputFormat;
  readonly errorOnWarning: boolean;
  /** Absolute. */
  readonly baseline: string | null;
  readonly problems: readonly ProjectProblem[];
}

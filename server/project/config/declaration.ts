// Every setting, declared once. Validation, the JSON schema and the reference in the docs all come from here.

import { OTHER_CHECKERS, OUTPUT_FORMATS, PRESET_NAMES } from "../settings.js";
import { FLAG, type Kind, listOf, oneOf, TEXT, TEXT_LIST } from "./kinds.js";

export interface Setting<T> {
  /** Dotted, as in `src.include`. */
  readonly name: string;
  /** An earlier name that still works. */
  readonly alias?: string;
  readonly kind: Kind<T>;
  readonly default: string;
  /** A value, in TOML. */
  readonly example: string;
  readonly doc: string;
}

export const OLDEST_VERSION = 7;
export const NEWEST_VERSION = 15;
const VERSIONS = Array.from({ length: NEWEST_VERSION - OLDEST_VERSION + 1 }, (_, step) => `3.${OLDEST_VERSION + step}`);

export const RULE_LEVEL = oneOf(["ignore", "warn", "error"]);
const MANAGER = oneOf(["none", "uv"]);

export const SECTIONS: Readonly<Record<string, string>> = {
  environment: "The Python version and platform to check for, and where imports are found.",
  src: "Which files are checked. Files that are left out can still be imported.",
  rules:
    "The level of each rule, by name: `ignore`, `warn` or `error`. `all` sets every rule; a rule named beside it wins.",
  analysis: "How code is understood.",
  terminal: "What `tyto check` prints and how it exits.",
  overrides:
    "Other `rules` and `analysis` settings for some files. Every entry that matches a file applies, and later entries win.",
  "project-manager":
    "Tyto runs no other program: it reads environments and declared dependencies from disk, and installs nothing.",
};

export const SETTINGS = {
  preset: {
    name: "preset",
    kind: oneOf(PRESET_NAMES),
    default: "the baseline's, else that of the checker whose settings the project has, else `tyto`",
    example: '"tyto"',
    doc: "The rule levels and `analysis` settings to start from.",
  },
  importSettings: {
    name: "import-settings",
    kind: oneOf([...OTHER_CHECKERS, "none"]),
    default: "the preset's checker, else `none`",
    example: '"none"',
    doc: "The checker whose configuration is read, beneath these settings.",
  },
  baseline: {
    name: "baseline",
    kind: TEXT,
    default: "none",
    example: '"baseline.json"',
    doc: "A file of known diagnostics, which are then not reported. `tyto check --update-baseline` writes it.",
  },
  python: {
    name: "environment.python",
    kind: TEXT,
    default: "found automatically",
    example: '".venv"',
    doc: "The environment that provides third-party packages: an interpreter, a virtual environment or a `sys.prefix`.",
  },
  pythonVersion: {
    name: "environment.python-version",
    kind: oneOf(VERSIONS),
    default: `the lower bound of \`requires-python\`, else the environment's version, else 3.${NEWEST_VERSION}`,
    example: '"3.12"',
    doc: "The Python version that decides which syntax and which parts of the standard library exist.",
  },
  respectRequiresPython: {
    name: "environment.respect-requires-python",
    kind: FLAG,
    default: "`true`, or `false` in the `mypy` and `pyright` presets",
    example: "false",
    doc: "Whether `requires-python` comes before the environment's version.",
  },
  pythonPlatform: {
    name: "environment.python-platform",
    kind: TEXT,
    default: "the platform that Tyto runs on",
    example: '"win32"',
    doc: "The value of `sys.platform`, such as `linux`, `darwin` or `win32`. With `all`, no platform is assumed.",
  },
  root: {
    name: "environment.root",
    kind: TEXT_LIST,
    default: "`src`, the folder named after the project, `python` (each where it exists and is no package), then `.`",
    example: '["lib", "."]',
    doc: "The folders that hold the project's top-level modules, in the order of search.",
  },
  extraPaths: {
    name: "environment.extra-paths",
    kind: TEXT_LIST,
    default: "none",
    example: '["stubs"]',
    doc: "Folders that are searched before all others, like `stubPath` or `MYPYPATH` in other checkers.",
  },
  typeshed: {
    name: "environment.typeshed",
    kind: TEXT,
    default: "the bundled stubs",
    example: '"vendor/typeshed"',
    doc: "A checkout of typeshed, whose `stdlib` folder replaces the bundled stubs.",
  },
  thirdPartyStubs: {
    name: "environment.third-party-stubs",
    kind: FLAG,
    default: "`true`",
    example: "false",
    doc: "Whether an installed package that brings no types is read through the stubs that ship with Tyto.",
  },
  include: {
    name: "src.include",
    kind: TEXT_LIST,
    default: "the whole project",
    example: '["src", "tests"]',
    doc: "Patterns for the files and folders to check. `exclude` wins where both match.",
  },
  exclude: {
    name: "src.exclude",
    kind: TEXT_LIST,
    default: "the folders of version control, environments, caches and build output",
    example: '["**/generated", "!**/dist/"]',
    doc: "Patterns for files and folders to leave out, added to the default. A leading `!` takes a match back in.",
  },
  excludeRegex: {
    name: "src.exclude-regex",
    kind: TEXT_LIST,
    default: "none",
    example: '["_pb2[.]py$"]',
    doc: "Python regular expressions for what to leave out, searched in the path from the project's root. A folder's path ends with `/`.",
  },
  excludeStubbed: {
    name: "src.exclude-stubbed",
    kind: FLAG,
    default: "`false`, or `true` in the `mypy` preset",
    example: "true",
    doc: "Whether to leave out a `.py` file that has a `.pyi` file beside it.",
  },
  excludeNotebooks: {
    name: "src.exclude-notebooks",
    kind: FLAG,
    default: "`false`, or `true` in the `mypy` and `pyright` presets",
    example: "true",
    doc: "Whether to leave out notebooks, unless they are named on the command line or open in the editor.",
  },
  pathsOverrideInclude: {
    name: "src.paths-override-include",
    kind: FLAG,
    default: "`false`, or `true` in the `mypy` and `pyright` presets",
    example: "true",
    doc: "Whether a folder on the command line, or a file that is open in the editor, is checked even where `include` does not match.",
  },
  respectIgnoreFiles: {
    name: "src.respect-ignore-files",
    kind: FLAG,
    default: "`true`",
    example: "false",
    doc: "Whether to leave out what `.ignore` files and, inside a Git repository, Git's ignore files name.",
  },
  excludeScripts: {
    name: "src.exclude-scripts",
    kind: FLAG,
    default: "`false`",
    example: "true",
    doc: "Whether to leave out files with PEP 723 metadata, unless they are named on the command line.",
  },
  reportUnannotatedFunctions: {
    name: "analysis.report-unannotated-functions",
    kind: FLAG,
    default: "`true`, or `false` in the `mypy` preset",
    example: "false",
    doc: "Whether mistakes are reported in the body of a function that has no annotation at all.",
  },
  ignoreErrors: {
    name: "analysis.ignore-errors",
    kind: FLAG,
    default: "`false`",
    example: "true",
    doc: "Whether only syntax errors are reported. The code still gives its types to its importers.",
  },
  implicitOptional: {
    name: "analysis.implicit-optional",
    kind: FLAG,
    default: "`false`",
    example: "true",
    doc: "Whether a parameter whose default is `None` takes `None`, whatever its annotation says.",
  },
  implicitReexports: {
    name: "analysis.implicit-reexports",
    kind: FLAG,
    default: "`false`, or `true` in the `mypy` preset",
    example: "true",
    doc: "Whether a module offers the names that it merely imports, so that `implicit-reexport` does not apply to them.",
  },
  functionAttributes: {
    name: "analysis.function-attributes",
    kind: FLAG,
    default: "`false`",
    example: "true",
    doc: "Whether any attribute may be read from a function or a `Callable`, and assigned to it.",
  },
  reportHarmless: {
    name: "analysis.report-harmless",
    kind: FLAG,
    default: "`false` in the `tyto` preset, else `true`",
    example: "true",
    doc: "Whether to report what the code around it shows to be harmless, such as a failure that it catches by name.",
  },
  returnTypeInference: {
    name: "analysis.return-type-inference",
    kind: oneOf(["never", "always"]),
    default: "`always`, or `never` in the `ty` and `mypy` presets",
    example: '"never"',
    doc: "Whether diagnostics use the inferred return types of unannotated functions. Editor features always do.",
  },
  strictInferredTypes: {
    name: "analysis.strict-inferred-types",
    kind: FLAG,
    default: "`false`, or `true` in the `ty` preset",
    example: "true",
    doc: "Whether an attribute or a collection without an annotation is held to its inferred type as if that were declared.",
  },
  strictInferredStores: {
    name: "analysis.strict-inferred-stores",
    kind: FLAG,
    default: "that of `strict-inferred-types`, or `true` in the `mypy` and `pyright` presets",
    example: "true",
    doc: "The half of `strict-inferred-types` that is about writing: whether it is an error to store another type in such an attribute or collection, or to add an attribute from outside its class.",
  },
  strictGenericNarrowing: {
    name: "analysis.strict-generic-narrowing",
    kind: FLAG,
    default: "`false`",
    example: "true",
    doc: "Whether `isinstance(x, list)` narrows to `Top[list[Unknown]]`, any list at all, instead of `list[Unknown]`.",
  },
  strictEqualitySemantics: {
    name: "analysis.strict-equality-semantics",
    alias: "analysis.strict-literal-narrowing",
    kind: FLAG,
    default: "`false`",
    example: "true",
    doc: 'Whether narrowing allows for subclasses with their own `__eq__`, so that `s == "a"` leaves `s` a `str`.',
  },
  respectTypeIgnoreComments: {
    name: "analysis.respect-type-ignore-comments",
    kind: FLAG,
    default: "`true`",
    example: "false",
    doc: "Whether `# type: ignore` suppresses diagnostics. `# tyto: ignore` and `# ty: ignore` always do.",
  },
  usedWithOtherChecker: {
    name: "analysis.used-with-other-checker",
    kind: FLAG,
    default: "`true` if the project has settings for mypy or Pyright",
    example: "true",
    doc: "Whether another checker may need a bare `# type: ignore`, or a `cast` of an inferred value, so that these are never reported as needless or removed.",
  },
  respectCommentsOf: {
    name: "analysis.respect-comments-of",
    kind: listOf(OTHER_CHECKERS),
    default: "the preset's checker",
    example: '["mypy"]',
    doc: "The checkers whose comments count, such as `# mypy: ignore-errors` and `# pyright: ignore`.",
  },
  allowedUnresolvedImports: {
    name: "analysis.allowed-unresolved-imports",
    kind: TEXT_LIST,
    default: "none",
    example: '["optional.**", "!optional.core"]',
    doc: "Patterns for modules that may be missing without a diagnostic.",
  },
  replaceImportsWithAny: {
    name: "analysis.replace-imports-with-any",
    kind: TEXT_LIST,
    default: "none",
    example: '["legacy.**"]',
    doc: "Patterns for modules whose contents are all `Any`, whether or not the module is found.",
  },
  outputFormat: {
    name: "terminal.output-format",
    kind: oneOf(OUTPUT_FORMATS),
    default: "`full`",
    example: '"concise"',
    doc: "The format of diagnostics.",
  },
  errorOnWarning: {
    name: "terminal.error-on-warning",
    kind: FLAG,
    default: "`true`",
    example: "false",
    doc: "Whether warnings alone make the exit code 1.",
  },
  projectManager: {
    name: "project-manager.project",
    kind: MANAGER,
    default: "`none`",
    example: '"uv"',
    doc: "The tool that manages the project's environment. With `uv`, the rule `missing-direct-dependency` applies.",
  },
  scriptManager: {
    name: "project-manager.script",
    kind: MANAGER,
    default: "`none`",
    example: '"uv"',
    doc: "The tool that manages the environments of scripts. With `uv`, the rule `missing-direct-dependency` applies to them.",
  },
} satisfies Record<string, Setting<unknown>>;

/** The settings of an `[[overrides]]` entry, beside its `rules` and `analysis`. */
export const OVERRIDE_SETTINGS = {
  include: {
    name: "include",
    kind: TEXT_LIST,
    default: "all files",
    example: '["tests"]',
    doc: "Patterns for the files that the entry applies to.",
  },
  modules: {
    name: "modules",
    kind: TEXT_LIST,
    default: "all modules",
    example: '["app.legacy.**"]',
    doc: "Patterns for the dotted names of the modules that the entry applies to.",
  },
  exclude: {
    name: "exclude",
    kind: TEXT_LIST,
    default: "none",
    example: '["tests/typed"]',
    doc: "Patterns for the files that it does not apply to, even if they are included.",
  },
} satisfies Record<string, Setting<unknown>>;

export function topLevelSettings(): Setting<unknown>[] {
  return Object.values(SETTINGS);
}

export function overrideSettings(): Setting<unknown>[] {
  return [
    ...Object.values(OVERRIDE_SETTINGS),
    ...topLevelSettings().filter(({ name }) => name.startsWith("analysis.")),
  ];
}

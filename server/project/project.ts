// A project as the checker's thread holds it: its program, and the settings that apply to each file.
//
// This folder finds the settings, the files, the environment and the module behind each import. It never runs the
// project's code, and gives problems as data.

import { dirname } from "node:path";
import { moduleNamesOf } from "./config/module-names.js";
import { resolveScript } from "./config/resolve.js";
import { findScriptBlock } from "./config/script-block.js";
import type { FileSystem } from "./files/file-system.js";
import { isLibrary } from "./files/source-file.js";
import type { AnalysisSettings, Program, SourceFile } from "./model.js";
import { ProjectProgram } from "./modules/program.js";
import { matchesName, passesFilter } from "./patterns.js";
import type { AnalysisOptions, ProjectProblem, ProjectSettings, RuleSetting } from "./settings.js";

interface FileSettings {
  readonly rules: readonly RuleSetting[];
  readonly analysis: AnalysisSettings;
}

/** A file with PEP 723 metadata, which is a project of its own. */
interface Script {
  /** The file's text up to the end of the metadata. */
  readonly header: string;
  readonly project: Project;
}

export class Project {
  private readonly ownProgram: ProjectProgram;
  /** By which overrides match, so that files with the same settings share one object. */
  private readonly fileSettings = new Map<string, FileSettings>();
  private readonly scripts = new Map<string, Script>();

  constructor(
    readonly settings: ProjectSettings,
    readonly fileSystem: FileSystem,
    /** The highest folder in which an import is sought as a last resort. */
    boundary = settings.root,
  ) {
    const analysisFor = (path: string) => this.settingsAt(path).analysis;
    this.ownProgram = new ProjectProgram(settings, boundary, fileSystem, analysisFor);
  }

  get program(): Program {
    return this.ownProgram;
  }

  /** The file to check or to answer questions about. A script's belongs to a program of its own. */
  file(path: string): SourceFile {
    const file = this.ownProgram.file(path);
    if (isLibrary(file.origin) || file.isNotebook) return file;
    const text = file.text();
    const block = findScriptBlock(text);
    if (block === null) {
      this.scripts.delete(path);
      return file;
    }
    const header = text.slice(0, block.end);
    let script = this.scripts.get(path);
    if (script?.header !== header) {
      const settings = resolveScript(this.settings, path, text, block);
      script = { header, project: new Project(settings, this.fileSystem, dirname(path)) };
      this.scripts.set(path, script);
    }
    return script.project.program.file(path);
  }

  /** Weakest first. Files with the same rules get the same array. */
  rulesFor(file: SourceFile): readonly RuleSetting[] {
    return this.ownerOf(file).settingsAt(file.path).rules;
  }

  settingsOf(file: SourceFile): ProjectSettings {
    return this.ownerOf(file).settings;
  }

  /** What is wrong with a script's metadata. */
  problemsOf(file: SourceFile): readonly ProjectProblem[] {
    const owner = this.ownerOf(file);
    return owner === this ? [] : owner.settings.problems;
  }

  /** Whether a change has hidden or edited a library's module. Only a new project takes that in. */
  isOutdated(): boolean {
    return this.ownProgram.isOutdated() || [...this.scripts.values()].some(({ project }) => project.isOutdated());
  }

  private ownerOf(file: SourceFile): Project {
    const script = this.scripts.get(file.path)?.project;
    return script?.program === file.program ? script : this;
  }

  private settingsAt(path: string): FileSettings {
    const { overrides, root, rules, analysis, program } = this.settings;
    const names = overrides.some(({ modules }) => modules !== null) ? moduleNamesOf(path, program.searchPaths) : [];
    const matches = overrides.map(
      ({ filter, modules }) =>
        passesFilter(filter, root, path) && (modules === null || names.some((name) => matchesName(modules, name))),
    );
    const key = matches.join();
    let settings = this.fileSettings.get(key);
    if (settings === undefined) {
      const matching = overrides.filter((_, index) => matches[index]);
      settings = {
        rules: matching.length === 0 ? rules : [...rules, ...matching.flatMap((override) => override.rules)],
        analysis: analysisSettings([analysis, ...matching.map((override) => override.analysis)]),
      };
      this.fileSettings.set(key, settings);
    }
    return settings;
  }
}

/** The layers go from weakest to strongest. */
function analysisSettings(layers: readonly AnalysisOptions[]): AnalysisSettings {
  const strongest = <K extends keyof AnalysisOptions>(key: K) =>
    layers.findLast((layer) => layer[key] !== undefined)?.[key];
  const allowed = layers.flatMap((layer) => layer.allowedUnresolvedImports ?? []);
  const replaced = layers.flatMap((layer) => layer.replaceImportsWithAny ?? []);
  return {
    reportUnannotatedFunctions: strongest("reportUnannotatedFunctions") ?? true,
    ignoreErrors: strongest("ignoreErrors") ?? false,
    implicitReexports: strongest("implicitReexports") ?? false,
    reportHarmless: strongest("reportHarmless") ?? false,
    functionAttributes: strongest("functionAttributes") ?? false,
    implicitOptional: strongest("implicitOptional") ?? false,
    usedWithOtherChecker: strongest("usedWithOtherChecker") ?? false,
    respectCommentsOf: strongest("respectCommentsOf") ?? [],
    respectTypeIgnoreComments: strongest("respectTypeIgnoreComments") ?? true,
    inferReturnTypes: strongest("inferReturnTypes") ?? true,
    strictInferredTypes: strongest("strictInferredTypes") ?? false,
    strictInferredStores: strongest("strictInferredStores") ?? strongest("strictInferredTypes") ?? false,
    strictGenericNarrowing: strongest("strictGenericNarrowing") ?? false,
    strictEqualitySemantics: strongest("strictEqualitySemantics") ?? false,
    allowsUnresolvedImport: (name) => matchesName(allowed, name),
    replacesImportWithAny: (name) => matchesName(replaced, name),
  };
}

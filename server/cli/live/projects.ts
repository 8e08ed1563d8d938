// The projects of a run, kept up to date with the disk so that only what a change touches is checked again.

import { TableQuery } from "../../db/query.js";
import { withProgram } from "../../project/current.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { SourceFile } from "../../project/model.js";
import { Project } from "../../project/project.js";
import type { ProjectSettings } from "../../project/settings.js";
import type { ProjectTree } from "../../project/tree.js";
import { checkFile } from "../../rules/check-file.js";
import { type Diagnostic, problemDiagnostic } from "../../rules/diagnostic.js";
import { type RuleLevels, ruleLevels } from "../../rules/levels.js";

export class LiveProjects {
  readonly fileSystem = new FileSystem("live");
  /** The files that have been checked since this was last cleared. */
  readonly checked = new Set<string>();
  private readonly projects = new Map<ProjectSettings, Project>();

  private readonly diagnostics = new TableQuery("diagnostics", (file: SourceFile, levels: RuleLevels) => {
    this.checked.add(file.path);
    const diagnostics = checkFile(file, levels);
    // Offsets in other files move with edits that change nothing else.
    for (const { secondary } of diagnostics) for (const { path } of secondary) file.program.file(path).text();
    return diagnostics;
  });

  constructor(readonly tree: ProjectTree) {}

  projectFor(path: string): Project {
    const settings = this.tree.projectFor(path);
    const project = this.projects.get(settings) ?? new Project(settings, this.fileSystem);
    this.projects.set(settings, project);
    return project;
  }

  applyChanges(paths: readonly string[]): void {
    this.fileSystem.applyChanges(paths);
    for (const [settings, project] of this.projects) if (project.isOutdated()) this.projects.delete(settings);
  }

  check(path: string): Diagnostic[] {
    const project = this.projectFor(path);
    const file = project.file(path);
    const found = withProgram(file.program, () => this.diagnostics.get(file, ruleLevels(project.rulesFor(file))));
    return [...project.problemsOf(file).map(problemDiagnostic), ...found];
  }
}

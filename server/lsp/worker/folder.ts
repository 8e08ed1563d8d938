// One workspace folder in the engine: its projects, which are made anew when their configuration changes.

import type { SettingValues } from "../../../protocol/settings.js";
import type { FileSystem } from "../../project/files/file-system.js";
import { isWithin } from "../../project/files/paths.js";
import { DiskSurvey } from "../../project/files/survey.js";
import { Project } from "../../project/project.js";
import type { ProjectSettings } from "../../project/settings.js";
import { ProjectTree } from "../../project/tree.js";
import { Baselines } from "../../rules/baseline/baselines.js";
import { requestFor } from "../cache/request.js";

/** A file system's clock may be coarser than ours. */
const CLOCK_MARGIN_MS = 2000;

export class Folder {
  private loadedTree: ProjectTree | null = null;
  private loadedBaselines: Baselines | null = null;
  private readonly projects = new Map<ProjectSettings, Project>();
  private discovered: readonly string[] | null = null;
  private loadedSurvey: DiskSurvey | null = null;

  constructor(
    readonly path: string,
    public settings: SettingValues,
    private readonly fileSystem: FileSystem,
  ) {}

  get tree(): ProjectTree {
    this.loadedTree ??= new ProjectTree(requestFor(this.path, this.settings));
    return this.loadedTree;
  }

  get baselines(): Baselines {
    this.loadedBaselines ??= new Baselines(this.tree);
    return this.loadedBaselines;
  }

  get survey(): DiskSurvey {
    this.loadedSurvey ??= new DiskSurvey(this.tree.root, performance.timeOrigin - CLOCK_MARGIN_MS);
    return this.loadedSurvey;
  }

  /** What has been inferred is kept, unless the new settings bear on it. */
  configure(settings: SettingValues): void {
    const isSame =
      JSON.stringify(requestFor(this.path, settings)) === JSON.stringify(requestFor(this.path, this.settings));
    this.settings = settings;
    if (!isSame) this.reload();
  }

  /** Whether the changes made it load its configuration again. */
  filesChanged(paths: readonly string[]): boolean {
    const tree = this.loadedTree;
    if (tree === null) return false;
    if (paths.some((path) => tree.isAffectedBy(path))) {
      this.reload();
      return true;
    }
    if (this.loadedBaselines?.paths().some((file) => paths.some((path) => isWithin(path, file))))
      this.loadedBaselines = null;
    if (paths.some((path) => isWithin(tree.root.root, path))) this.discovered = null;
    return false;
  }

  /** Whether there were any. */
  dropOutdatedProjects(): boolean {
    const count = this.projects.size;
    for (const [settings, project] of this.projects) if (project.isOutdated()) this.projects.delete(settings);
    return this.projects.size < count;
  }

  project(settings: ProjectSettings): Project {
    let project = this.projects.get(settings);
    if (project === undefined) {
      project = new Project(settings, this.fileSystem);
      this.projects.set(settings, project);
    }
    return project;
  }

  /** The files on disk of the whole project, of which the folder may be only a part. */
  files(): readonly string[] {
    this.discovered ??= this.tree.discover([]).groups.flatMap((group) => group.files);
    return this.discovered;
  }

  private reload(): void {
    this.loadedBaselines = null;
    this.loadedTree = null;
    this.loadedSurvey = null;
    this.discovered = null;
    this.projects.clear();
  }
}

// The database in which a thread checks a run of files. Between unrelated packages the thread starts another, which
// keeps the memory of a large repository near that of its largest package.

import { basename, dirname, join } from "node:path";
import { startTracing } from "../db/trace.js";
import { readContent } from "../project/files/content.js";
import { isFile } from "../project/files/disk.js";
import { FileSystem } from "../project/files/file-system.js";
import { isWithin, pathBelow } from "../project/files/paths.js";
import type { Storage } from "../project/files/storage.js";
import type { SourceFile } from "../project/model.js";
import { Project } from "../project/project.js";
import type { ProjectSettings } from "../project/settings.js";
import { checkProjectFile } from "../rules/check-file.js";
import { releaseWhole } from "../rules/checks/release.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { Recorder } from "./cache/recorder.js";
import { RecordingFileSystem } from "./cache/recording-file-system.js";
import type { CheckOrder, CheckResult, UnsavedTexts } from "./pool.js";

type Task = CheckOrder["files"][number];

/** Below this many characters of source, what is held costs less than reading the stubs again. */
const WORTH_FORGETTING = 2_000_000;
/** How many files of a package are looked at to tell what it imports. */
const SAMPLES = 12;

export class BatchDatabase {
  private readonly log = startTracing();
  private readonly fileSystem: FileSystem;
  private readonly projects: Project[] = [];
  private readonly recorders = new Map<number, Recorder>();
  /** For each folder, the outermost package that it is in, or else the folder itself. */
  private readonly outermost = new Map<string, string>();
  private readonly packages = new Set<string>();
  /** The files that have been checked in the present folder and in those around it. */
  private held: { readonly file: SourceFile; readonly project: number }[] = [];
  /** The characters checked so far. */
  private size = 0;

  constructor(
    private readonly settings: readonly ProjectSettings[],
    subjects: ReadonlySet<string>,
    isForCache: boolean,
    storage: Storage,
    unsaved: UnsavedTexts,
  ) {
    this.fileSystem = isForCache ? new RecordingFileSystem(subjects) : new FileSystem("batch", subjects);
    this.fileSystem.storage = storage;
    for (const [path, text] of unsaved) this.fileSystem.setOverlay(path, text);
  }

  check(task: Task): readonly Diagnostic[] {
    const { path } = task;
    return this.visit(
      task,
      (project) => this.recorders.get(task.project)?.check(path) ?? checkProjectFile(project, path),
    );
  }

  /** Does some work on a file, and frees the folders that have been left behind. */
  visit<R>({ path, project: index }: Task, work: (project: Project) => R): R {
    const { fileSystem, projects, recorders } = this;
    if (projects[index] === undefined) {
      projects[index] = new Project(this.settings[index], fileSystem);
      if (fileSystem instanceof RecordingFileSystem)
        recorders.set(index, new Recorder(projects[index], fileSystem, this.log));
    }
    this.leaveFoldersFor(path);
    const result = work(projects[index]);
    this.packages.add(this.packageOf(dirname(path)));
    const file = projects[index].program.file(path);
    this.size += file.text().length;
    this.held.push({ file, project: index });
    return result;
  }

  /** Whether much has been checked, and the file begins a package that seems to import none of it. */
  endsBefore(files: readonly Task[], index: number): boolean {
    if (this.size < WORTH_FORGETTING) return false;
    const next = this.packageOf(dirname(files[index].path));
    if (this.packages.has(next) || [...this.packages].some((each) => pathBelow(each, next) !== null)) return false;
    const names = new Set([...this.packages].map((each) => basename(each)).filter((name) => name !== basename(next)));
    const inside = files.filter(({ path }) => pathBelow(next, path) !== null);
    const step = Math.ceil(inside.length / SAMPLES);
    return !inside.some(
      ({ path }, at) =>
        at % step === 0 &&
        [...readContent(path).text.matchAll(/^ *(?:from|import) +(\w+)/gm)].some((match) => names.has(match[1])),
    );
  }

  finish(): CheckResult["batches"] {
    return [...this.recorders].flatMap(([project, recorder]) => {
      const batch = recorder.finish();
      return batch === null ? [] : { project, batch };
    });
  }

  /** Most modules are imported by their neighbours alone. One that is wanted after all is worked out again. */
  private leaveFoldersFor(path: string): void {
    const folder = dirname(path);
    if (this.held.length === 0 || dirname(this.held[this.held.length - 1].file.path) === folder) return;
    this.held = this.held.filter(({ file, project }) => {
      if (isWithin(dirname(file.path), path)) return true;
      if (!file.isImportedFromAfar) {
        this.recorders.get(project)?.beforeFreeing(file);
        releaseWhole(file);
      }
      return false;
    });
  }

  private packageOf(folder: string): string {
    let found = this.outermost.get(folder);
    if (found === undefined) {
      const parent = dirname(folder);
      const isNested = parent !== folder && isFile(join(parent, "__init__.py"));
      found = isNested ? this.packageOf(parent) : folder;
      this.outermost.set(folder, found);
    }
    return found;
  }
}

// `--fix` and `--add-ignore`: edits a file in memory, round after round, and saves it once if it still parses.

import { causeOf } from "../../project/files/disk.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { Baselines } from "../../rules/baseline/baselines.js";
import { type Diagnostic, plainDiagnostic } from "../../rules/diagnostic.js";
import { applyEdits, compatibleFixes, type Fix } from "../../rules/fixes/edits.js";
import { editNotebook } from "../../rules/fixes/notebook.js";
import { ignoreFixes } from "../../rules/suppressions/add.js";
import type { RewriteMode } from "../options.js";
import type { FileChange } from "../rewrite/diff.js";
import { StoredFile } from "../rewrite/stored-file.js";
import type { LiveProjects } from "./projects.js";

/** One fix can uncover another, as with nested casts. */
const MAX_ROUNDS = 10;

export class Rewriter {
  appliedFixes = 0;
  readonly skipped: { readonly path: string; readonly reason: string }[] = [];
  readonly failures: Diagnostic[] = [];
  readonly changes: FileChange[] = [];
  private readonly baselines: Baselines;

  constructor(
    private readonly projects: LiveProjects,
    private readonly mode: RewriteMode,
    private readonly isDryRun: boolean,
  ) {
    this.baselines = new Baselines(projects.tree);
  }

  rewrite(path: string): void {
    if (this.fixesFor(path).length === 0) return;
    if (this.isBroken(path)) this.skipped.push({ path, reason: "it has syntax errors" });
    else if (isLibrary(this.file(path).origin))
      this.skipped.push({ path, reason: "it belongs to an installed package" });
    else {
      try {
        this.appliedFixes += this.editAndSave(new StoredFile(path), path);
      } catch (error) {
        this.failures.push(plainDiagnostic("io", "error", `The file was left as it is: ${causeOf(error)}`, path));
      }
      this.projects.fileSystem.setOverlay(path, null);
    }
  }

  private editAndSave(stored: StoredFile, path: string): number {
    const { fileSystem } = this.projects;
    let { text } = stored;
    let count = 0;
    fileSystem.setOverlay(path, text);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const fixes = compatibleFixes(this.fixesFor(path));
      if (fixes.length === 0) break;
      const edits = fixes.flatMap((fix) => fix.edits);
      const notebook = this.file(path).notebook();
      text = notebook === null ? applyEdits(text, edits) : editNotebook(text, notebook, edits);
      fileSystem.setOverlay(path, text);
      if (this.isBroken(path)) throw new Error("the edited text would not parse");
      count += fixes.length;
    }
    if (this.isDryRun) this.changes.push({ path, before: stored.text, after: text });
    else if (text !== stored.text) stored.replace(text);
    return count;
  }

  private file(path: string): SourceFile {
    return this.projects.projectFor(path).file(path);
  }

  private isBroken(path: string): boolean {
    return this.projects.check(path).some(({ code }) => code === "invalid-syntax" || code === "io");
  }

  private fixesFor(path: string): Fix[] {
    const file = this.file(path);
    const all = this.projects.check(path);
    const accepted = this.baselines.accepted(path, all, () => file.text());
    const shown = all.filter((diagnostic) => !accepted.has(diagnostic));
    if (this.mode === "fix") return shown.flatMap(({ fix }) => (fix?.isSafe ? [fix] : []));
    return ignoreFixes(file, this.projects.tree.projectFor(path), shown);
  }
}

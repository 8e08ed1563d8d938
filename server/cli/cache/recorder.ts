// Checks files, and boils the database's dependency graph down to what the cache needs.
//
// Most traces serve one file alone, and are flattened into that file's node. Those that a second file reaches become
// nodes themselves. A trace's mark is zero at first, then minus the number of its file, then one more than a reference.

import { FilePart } from "../../binder/parts.js";
import { type Keyed, Query } from "../../db/query.js";
import { type Dependency, runtime } from "../../db/runtime.js";
import { Trace } from "../../db/trace.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Project } from "../../project/project.js";
import { checkProjectFile } from "../../rules/check-file.js";
import { releaseChecked } from "../../rules/checks/release.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { type Batch, type Entry, type Reference, withPaths } from "./batch.js";
import { portablePath } from "./digests.js";
import { Graph } from "./graph.js";
import type { RecordingFileSystem } from "./recording-file-system.js";

interface Check extends Keyed {
  readonly project: Project;
  readonly path: string;
}

const checks = new Query("cachedCheck", ({ project, path }: Check) => ({
  diagnostics: checkProjectFile(project, path),
  reads: runtime.frame.readsSince(0) ?? [],
}));

export class Recorder {
  private readonly graph: Graph;
  private readonly entries: { readonly rests: Reference; readonly entry: Omit<Entry, "node"> }[] = [];

  constructor(
    private readonly project: Project,
    fileSystem: RecordingFileSystem,
  ) {
    runtime.isTracing = true;
    this.graph = new Graph(project.settings.root, fileSystem);
  }

  check(path: string): readonly Diagnostic[] {
    const { project } = this;
    const { diagnostics, reads } = checks.get({ project, path, slots: null });
    const file = project.file(path);
    // A script's settings come from reads that nothing records, and a fault may be down to the machine.
    if (file.program !== project.program || diagnostics.some(({ severity }) => severity === "fatal"))
      return diagnostics;
    const portable = (other: string) => portablePath(project.settings.root, other);
    withProgram(file.program, () => {
      const references = this.flatten(reads, file);
      for (const span of diagnostics.flatMap(({ secondary }) => secondary)) {
        const other = file.program.file(span.path);
        if (other !== file && !isLibrary(other.origin))
          for (const each of this.graph.span(other, span)) references.add(each);
      }
      this.entries.push({
        rests: this.graph.node(references),
        entry: { path: portable(path), diagnostics: diagnostics.map((each) => withPaths(each, portable)) },
      });
      // The outline sums up the bodies, so it is taken while they are there.
      if (!isLibrary(file.origin)) this.graph.outline(file);
      releaseChecked(file);
    });
    return diagnostics;
  }

  finish(): Batch {
    return this.graph.finish(this.entries);
  }

  /** All that a file's check rests on. That includes its own whole text, and so none of its parts. */
  private flatten(reads: readonly Dependency[], file: SourceFile): Set<Reference> {
    const owner = -1 - this.entries.length;
    const references = new Set<Reference>();
    const pending = [reads];
    for (let list = pending.pop(); list !== undefined; list = pending.pop()) {
      for (let index = 0; index < list.length; index++) {
        const read = list[index];
        if (!(read instanceof Trace)) {
          if (!(read instanceof FilePart && read.file === file)) references.add(this.share(read));
        } else if (read.mark === 0) {
          read.mark = owner;
          pending.push(read.reads);
        } else if (read.mark !== owner) references.add(this.share(read));
      }
    }
    return references;
  }

  private share(read: Dependency): Reference {
    if (read instanceof Trace) {
      if (read.mark <= 0) read.mark = 1 + this.graph.node(read.reads.map((each) => this.share(each)));
    } else if (read instanceof FilePart)
      read.mark ||= 1 + (read.fn === null ? this.graph.outline(read.file) : this.graph.body(read.fn));
    else return this.graph.input(read);
    return read.mark - 1;
  }
}

// Checks files, and boils the database's dependency graph down to what the cache needs.
//
// Most traces serve one file alone, and are flattened into that file's node. Those that a second file reaches become
// nodes themselves. A trace's mark is zero at first, then minus the number of its file, then one more than a reference.

import { FilePart } from "../../binder/parts.js";
import { type Keyed, Query } from "../../db/query.js";
import { runtime } from "../../db/runtime.js";
import type { TraceLog } from "../../db/trace.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Project } from "../../project/project.js";
import { checkProjectFile } from "../../rules/check-file.js";
import { releaseChecked } from "../../rules/checks/release.js";
import type { Annotation, Diagnostic } from "../../rules/diagnostic.js";
import type { Reference } from "./batch.js";
import { Graph } from "./graph.js";
import type { Packed } from "./packed.js";
import { pack } from "./packed.js";
import type { RecordingFileSystem } from "./recording-file-system.js";

interface Check extends Keyed {
  readonly project: Project;
  readonly path: string;
}

const checks = new Query("cachedCheck", ({ project, path }: Check) => ({
  diagnostics: checkProjectFile(project, path),
  reads: runtime.frame.readsSince(0),
}));

const MET = 1 << 12;

export class Recorder {
  /** Some of the traces that the present walk has met, which is quicker to ask than their marks. */
  private readonly met = new Int32Array(MET);
  private readonly graph: Graph;
  private count = 0;

  constructor(
    private readonly project: Project,
    fileSystem: RecordingFileSystem,
    private readonly log: TraceLog,
  ) {
    this.graph = new Graph(project, fileSystem);
  }

  check(path: string): readonly Diagnostic[] {
    const { project } = this;
    const { diagnostics, reads } = checks.get({ project, path, slots: null });
    const file = project.file(path);
    // A script's settings come from reads that nothing records, and a fault may be down to the machine.
    if (file.program !== project.program || diagnostics.some(({ severity }) => severity === "fatal"))
      return diagnostics;
    withProgram(file.program, () => {
      const references = typeof reads === "number" ? this.flatten(reads, file) : new Set<Reference>();
      const anchored = (span: Annotation) => {
        const other = file.program.file(span.path);
        return other === file || isLibrary(other.origin) ? span : this.graph.anchored(span, other, references);
      };
      const stored = diagnostics.map((each) => ({ ...each, secondary: each.secondary.map(anchored) }));
      this.graph.addEntry(path, references, stored);
      releaseChecked(file);
    });
    return diagnostics;
  }

  beforeFreeing(file: SourceFile): void {
    this.graph.answerFactsAbout(file);
  }

  /** Null if no result can be stored. */
  finish(): Packed | null {
    if (this.graph.isEmpty) return null;
    const batch = this.graph.finish();
    return pack(batch, batch.paths);
  }

  /** All that a file's check depends on. That includes its own whole text, and so none of its parts. */
  private flatten(whole: number, file: SourceFile): Set<Reference> {
    const { log } = this;
    const owner = -++this.count;
    const references = new Set<Reference>();
    const pending = [whole];
    for (let trace = pending.pop(); trace !== undefined; trace = pending.pop()) {
      if (this.met[trace & (MET - 1)] === trace) continue;
      this.met[trace & (MET - 1)] = trace;
      if (trace < 0) {
        const source = log.sourceOf(trace);
        if (!(source instanceof FilePart && source.file === file)) references.add(this.share(trace));
      } else if (log.markOf(trace) === 0) {
        log.setMark(trace, owner);
        for (let index = log.countOf(trace) - 1; index >= 0; index--) pending.push(log.readOf(trace, index));
      } else if (log.markOf(trace) !== owner) references.add(this.share(trace));
    }
    this.met.fill(0);
    return references;
  }

  private share(trace: number): Reference {
    const { log, graph } = this;
    if (trace < 0) return graph.factOf(log.sourceOf(trace));
    if (log.markOf(trace) <= 0) {
      const count = log.countOf(trace);
      // The nodes that it depends on come first.
      for (let index = 0; index < count; index++) this.share(log.readOf(trace, index));
      for (let index = 0; index < count; index++) graph.addEdge(this.share(log.readOf(trace, index)));
      log.setMark(trace, 1 + graph.endNode());
    }
    return log.markOf(trace) - 1;
  }
}

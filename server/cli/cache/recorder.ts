// Checks files, and boils the database's dependency graph down to what the cache needs.
//
// Most memos serve one file alone, and are flattened into that file's node. Those that a second file reaches become
// nodes themselves. A memo's mark is zero at first, then minus the number of its file, then one more than a reference.

import { Identity, IdentityKind } from "../../binder/identity.js";
import { Memo } from "../../db/memo.js";
import { type Keyed, Query } from "../../db/query.js";
import type { Dependency } from "../../db/runtime.js";
import { withProgram } from "../../project/current.js";
import { isLibrary, ProgramFile } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Project } from "../../project/project.js";
import { checkProjectFile } from "../../rules/check-file.js";
import { releaseCheckedBodies } from "../../rules/checks/findings.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { type Batch, type Entry, type Reference, withPaths } from "./batch.js";
import { portablePath } from "./digests.js";
import { Graph } from "./graph.js";
import type { RecordingFileSystem } from "./recording-file-system.js";

/** The binder's queries that read a whole file, though their results follow from just a part of it. */
const PART_QUERIES = new Map<string, "outline" | "body">([
  ["moduleNode", "outline"],
  ["globalsOfBodies", "outline"],
  ["importedSubmodules", "outline"],
  ["attributesAssignedIn", "outline"],
  ["bodyNode", "body"],
  ["bodyUnit", "body"],
]);

/** The members of a cycle share one list of reads. One this long is worth going through only once. */
const LONG_LIST = 16;

interface Check extends Keyed {
  readonly project: Project;
  readonly path: string;
}

const checks = new Query("cachedCheck", ({ project, path }: Check) => checkProjectFile(project, path));

function fileOf(key: unknown): SourceFile | null {
  return key instanceof Identity ? key.file : key instanceof ProgramFile ? key : null;
}

function isInFunction({ parent }: Identity): boolean {
  return parent !== null && (parent.kind === IdentityKind.Function || isInFunction(parent));
}

export class Recorder {
  private readonly graph: Graph;
  private readonly entries: { readonly rests: Reference; readonly entry: Omit<Entry, "node"> }[] = [];
  private readonly sharedLists = new Map<readonly Dependency[], Reference>();

  constructor(
    private readonly project: Project,
    fileSystem: RecordingFileSystem,
  ) {
    this.graph = new Graph(project.settings.root, fileSystem);
  }

  check(path: string): readonly Diagnostic[] {
    const { project } = this;
    const check: Check = { project, path, slots: null };
    const diagnostics = checks.get(check);
    const file = project.file(path);
    // A script's settings come from reads that nothing records, and a fault may be down to the machine.
    if (file.program !== project.program || diagnostics.some(({ severity }) => severity === "fatal"))
      return diagnostics;
    const portable = (other: string) => portablePath(project.settings.root, other);
    withProgram(file.program, () => {
      const reads = check.slots instanceof Memo ? check.slots.reads : null;
      const references = this.flatten(reads ?? [], file);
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
      releaseCheckedBodies(file);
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
    const seenLists = new Set<readonly Dependency[]>();
    const pending = [reads];
    for (let list = pending.pop(); list !== undefined; list = pending.pop()) {
      if (list.length >= LONG_LIST && seenLists.size === seenLists.add(list).size) continue;
      for (const read of list) {
        if (!(read instanceof Memo)) references.add(this.graph.input(read));
        else if (read.mark === owner) continue;
        else if (read.mark > 0) references.add(read.mark - 1);
        else if (PART_QUERIES.has(read.recipe.name)) {
          if (fileOf(read.key) === file) read.mark = owner;
          else references.add(this.share(read));
        } else if (read.mark < 0 || read.reads === null) references.add(this.share(read));
        else {
          read.mark = owner;
          pending.push(read.reads);
        }
      }
    }
    return references;
  }

  private share(read: Dependency): Reference {
    if (!(read instanceof Memo)) return this.graph.input(read);
    if (read.mark <= 0) read.mark = 1 + (this.partFor(read.recipe.name, read.key) ?? this.shareList(read.reads));
    return read.mark - 1;
  }

  private shareList(reads: readonly Dependency[] | null): Reference {
    // A memo that was recorded as a read, and has none of its own, has been evicted.
    if (reads === null) return this.graph.unknown();
    if (reads.length === 1) return this.share(reads[0]);
    let reference = reads.length >= LONG_LIST ? this.sharedLists.get(reads) : undefined;
    if (reference === undefined) {
      const references = [...new Set(reads.map((read) => this.share(read)))];
      reference = references.length === 1 ? references[0] : this.graph.node(references);
      if (reads.length >= LONG_LIST) this.sharedLists.set(reads, reference);
    }
    return reference;
  }

  private partFor(query: string, key: unknown): Reference | null {
    const part = PART_QUERIES.get(query);
    const file = part === undefined ? null : fileOf(key);
    if (file === null) return null;
    return key instanceof Identity && (part === "body" || isInFunction(key))
      ? this.graph.body(key)
      : this.graph.outline(file);
  }
}

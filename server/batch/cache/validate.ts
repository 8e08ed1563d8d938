// Finds out which results of a batch still hold. It looks only at the facts that the wanted ones depend on.

import type { Annotation, Diagnostic } from "../../rules/diagnostic.js";
import type { Batch, StoredAnnotation, StoredDiagnostic } from "./batch.js";
import { BEFORE_ANSWER, OFFSET, SourceKind, withPaths } from "./batch.js";
import { type Places, replacer } from "./places.js";
import type { Present } from "./present.js";

enum Verdict {
  Unknown,
  Holds,
  Fails,
}

export class Validator {
  private readonly entries: ReadonlyMap<string, number>;
  private readonly nodes: Uint8Array;
  private readonly facts: Uint8Array;
  private readonly sources: Uint8Array;
  private version = 0;
  private readonly relocate: ((diagnostic: Diagnostic) => Diagnostic | null) | null;

  constructor(
    private readonly batch: Batch,
    private readonly places: Places,
    private readonly present: Present,
    versionSource: string,
  ) {
    this.entries = new Map(batch.paths.map((path, entry) => [path, entry]));
    this.nodes = new Uint8Array(batch.starts.length);
    this.facts = new Uint8Array(batch.factSources.length);
    this.sources = new Uint8Array(batch.sourcePaths.length);
    this.relocate = relocator([...batch.folders, batch.versionSource], [...places.folders, versionSource]);
  }

  /** Null unless the batch has the file, and its result holds. */
  recall(portable: string): Diagnostic[] | null {
    const entry = this.entries.get(portable);
    if (entry === undefined) return null;
    if (this.version !== this.present.version)
      for (const each of [this.nodes, this.facts, this.sources]) each.fill(Verdict.Unknown);
    this.version = this.present.version;
    if (!this.nodeHolds(this.batch.nodes[entry])) return null;
    const stored: readonly StoredDiagnostic[] = JSON.parse(this.batch.diagnostics[entry]);
    const diagnostics: Diagnostic[] = [];
    for (const each of stored) {
      const local = withPaths(each, (path) => this.places.local(path));
      const moved = { ...local, secondary: local.secondary.map((span) => this.moved(span)) };
      const diagnostic = this.relocate === null ? moved : this.relocate(moved);
      if (diagnostic === null) return null;
      diagnostics.push(diagnostic);
    }
    return diagnostics;
  }

  private moved({ anchors, ...span }: StoredAnnotation): Annotation {
    if (anchors === undefined) return span;
    const source = { kind: SourceKind.File, path: span.path, digest: anchors.digest };
    if (this.present.isSame(source)) return span;
    const [start, end] = [anchors.start, anchors.end].map((anchor) =>
      Number(this.present.answer(source, OFFSET + anchor)),
    );
    return { ...span, start, end };
  }

  /** Without recursion, as the graph may be very deep. */
  private nodeHolds(root: number): boolean {
    const {
      nodes,
      facts,
      batch: { starts, edges },
    } = this;
    const [path, resumeAt] = [[root], [starts[root]]];
    while (nodes[root] === Verdict.Unknown) {
      const node = path[path.length - 1];
      let verdict: Verdict = Verdict.Holds;
      let edge = resumeAt[path.length - 1];
      for (const end = starts[node + 1]; edge < end; edge++) {
        const index = edges[edge] >> 1;
        verdict = edges[edge] & 1 ? facts[index] || this.judgeFact(index) : nodes[index];
        if (verdict !== Verdict.Holds) break;
      }
      if (verdict === Verdict.Unknown) {
        resumeAt[path.length - 1] = edge;
        path.push(edges[edge] >> 1);
        resumeAt.push(starts[edges[edge] >> 1]);
      } else {
        nodes[node] = verdict;
        path.pop();
        resumeAt.pop();
      }
    }
    return nodes[root] === Verdict.Holds;
  }

  private judgeFact(fact: number): Verdict {
    const { batch, present, sources } = this;
    const index = batch.factSources[fact];
    let holds = sources[index] === Verdict.Holds;
    if (!holds) {
      const source = {
        kind: batch.sourceKinds[index],
        path: this.places.local(batch.sourcePaths[index]),
        digest: batch.sourceDigests[index],
      };
      sources[index] ||= present.isSame(source) ? Verdict.Holds : Verdict.Fails;
      const text = batch.facts.slice(batch.factStarts[fact], batch.factStarts[fact + 1]);
      const cut = text.lastIndexOf(BEFORE_ANSWER);
      holds = sources[index] === Verdict.Holds || present.answer(source, text.slice(0, cut)) === text.slice(cut + 1);
    }
    this.facts[fact] = holds ? Verdict.Holds : Verdict.Fails;
    return this.facts[fact];
  }
}

/**
 * The notes on an import that was not found list the search paths, and are rewritten after a move. Any other message
 * that names an old place may be quoting the program, so it gives null. The result is null if nothing has moved.
 */
function relocator(
  before: readonly string[],
  after: readonly string[],
): ((diagnostic: Diagnostic) => Diagnostic | null) | null {
  const gone = before.filter((place, index) => place !== after[index]);
  if (gone.length === 0) return null;
  const replace = replacer(before, after);
  return (diagnostic) => {
    const { code, message, primary, secondary, notes } = diagnostic;
    if (code === "import-not-found")
      return { ...diagnostic, notes: notes.map((note) => ({ ...note, text: replace(note.text) })) };
    const texts = [message, primary?.label, ...secondary.map(({ label }) => label), ...notes.map(({ text }) => text)];
    return texts.some((text) => gone.some((place) => text?.includes(place))) ? null : diagnostic;
  };
}

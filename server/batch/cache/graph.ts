// The facts and nodes of a batch, as they are gathered.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import { FilePart } from "../../binder/parts.js";
import { summaryOf } from "../../binder/summaries.js";
import type { Dependency } from "../../db/frame.js";
import type { Content } from "../../project/files/content.js";
import type { SourceFile } from "../../project/model.js";
import type { Project } from "../../project/project.js";
import { WordAnswer } from "../../project/vocabulary/question.js";
import type { Annotation } from "../../rules/diagnostic.js";
import type { Batch, Reference, Source, StoredAnnotation, StoredDiagnostic } from "./batch.js";
import { AROUND, BEFORE_ANSWER, SourceKind, WHOLE_TEXT, withPaths } from "./batch.js";
import { answerAboutFolder, censusDigest, contentDigest, digestOfWordAnswer, listingDigest } from "./digests.js";
import { Outline } from "./outline.js";
import { Places } from "./places.js";
import { FolderRead, type RecordingFileSystem } from "./recording-file-system.js";

/** The outermost function around an identity, with the classes around that. */
function dottedNameOf(fn: Identity): string {
  const chain: Identity[] = [];
  for (let each = fn; each.parent !== null; each = each.parent) chain.unshift(each);
  const outermost = chain.findIndex(({ kind }) => kind === IdentityKind.Function);
  return chain
    .slice(0, outermost + 1)
    .map(({ name }) => name)
    .join(".");
}

export class Graph {
  readonly places: Places;
  private readonly sources: Source[] = [];
  private readonly sourcePlaces = new Map<unknown, number>();
  private readonly factSources: number[] = [];
  private readonly facts: string[] = [];
  private readonly starts = [0];
  private edges = new Uint32Array(1 << 12);
  private edgeCount = 0;
  private readonly known = new Map<Dependency, Reference>();
  /** The facts about each file's parts. They are answered late, when its own check has parsed its methods anyway. */
  private readonly unanswered = new Map<SourceFile, number[]>();
  /** Diagnostics point into the same few files again and again. */
  private readonly outlines = new Map<SourceFile, Outline>();
  private readonly entries: { readonly path: string; readonly reads: Reference; readonly diagnostics: string }[] = [];

  constructor(
    private readonly project: Project,
    private readonly fileSystem: RecordingFileSystem,
  ) {
    this.places = new Places(project.settings);
  }

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  node(references: Iterable<Reference>): Reference {
    for (const reference of references) this.addEdge(reference);
    return this.endNode();
  }

  /** To the node that is ended next. */
  addEdge(reference: Reference): void {
    if (this.edgeCount === this.edges.length) {
      const edges = new Uint32Array(2 * this.edgeCount);
      edges.set(this.edges);
      this.edges = edges;
    }
    this.edges[this.edgeCount++] = reference;
  }

  endNode(): Reference {
    return 2 * (this.starts.push(this.edgeCount) - 2);
  }

  factOf(read: Dependency): Reference {
    if (read instanceof FilePart) {
      const { file, kind, subject } = read;
      read.mark ||= this.partOf(file, kind + (typeof subject === "string" ? subject : dottedNameOf(subject)));
      return read.mark;
    }
    let reference = this.known.get(read);
    if (reference === undefined) {
      reference = this.newFactOf(read);
      this.known.set(read, reference);
    }
    return reference;
  }

  /** Adds to `references` what has to stay the same for a span in another file to be found again. */
  anchored(span: Annotation, file: SourceFile, references: Set<Reference>): StoredAnnotation {
    if (span.end === 0) return span;
    const [start, end] = [span.start, span.end].map((offset) => this.outlineOf(file).anchorOf(offset));
    if (start === null || end === null) {
      references.add(this.factOf(this.fileSystem.content(file.path)));
      return span;
    }
    references.add(this.partOf(file, AROUND + start)).add(this.partOf(file, AROUND + end));
    const { digest } = this.sources[this.fileSource(file.path, this.fileSystem.content(file.path).get())];
    return { ...span, anchors: { digest, start, end } };
  }

  addEntry(path: string, references: Iterable<Reference>, diagnostics: readonly StoredDiagnostic[]): void {
    const portable = diagnostics.map((each) => withPaths(each, (other) => this.places.portable(other)));
    this.entries.push({
      path: this.places.portable(path),
      reads: this.node(references),
      diagnostics: JSON.stringify(portable),
    });
  }

  /** Call it before the file is freed, or it is parsed again in the end. */
  answerFactsAbout(file: SourceFile): void {
    const open = this.unanswered.get(file) ?? [];
    for (const fact of open) this.facts[fact] += this.outlineOf(file).answer(this.facts[fact].slice(0, -1));
    this.unanswered.delete(file);
    this.outlines.delete(file);
  }

  /** Every entry also depends on all that was read without a record. */
  finish(): Batch {
    for (const file of this.unanswered.keys()) this.answerFactsAbout(file);
    const { unrecordedContents, unrecordedFolderReads } = this.fileSystem;
    const unrecorded = this.node([
      ...unrecordedContents.map(([path, content]) => this.fact(this.fileSource(path, content), WHOLE_TEXT, "")),
      ...[...unrecordedFolderReads].map((read) => this.factOf(read)),
    ]);
    const { sources, facts, entries } = this;
    const nodes = Uint32Array.from(entries, ({ reads }) => this.node([reads, unrecorded]) >> 1);
    const factStarts = new Uint32Array(facts.length + 1);
    for (let index = 0; index < facts.length; index++) factStarts[index + 1] = factStarts[index] + facts[index].length;
    return {
      folders: this.places.folders,
      versionSource: this.project.settings.program.pythonVersionSource,
      sourceKinds: Uint8Array.from(sources, ({ kind }) => kind),
      sourcePaths: sources.map(({ path }) => this.places.portable(path)),
      sourceDigests: sources.map(({ digest }) => digest),
      factSources: new Uint32Array(this.factSources),
      facts: facts.join(""),
      factStarts,
      starts: new Uint32Array(this.starts),
      edges: this.edges.subarray(0, this.edgeCount),
      paths: entries.map(({ path }) => path),
      nodes,
      diagnostics: entries.map(({ diagnostics }) => diagnostics),
    };
  }

  private newFactOf(read: Dependency): Reference {
    const { places, project, fileSystem } = this;
    if (read instanceof FolderRead) {
      const { listing, question } = read;
      const source = this.source(listing, SourceKind.Folder, listing.path, () => listingDigest(listing));
      return this.fact(source, question, answerAboutFolder(listing, question));
    }
    const { index } = project.program.vocabulary;
    if (read instanceof WordAnswer && index !== null) {
      const source = this.source(index, SourceKind.Words, "", () => censusDigest(places, index.paths, index.versions));
      return this.fact(source, read.code, digestOfWordAnswer(places, read.answer));
    }
    const path = fileSystem.inputPaths.get(read);
    // What cannot be traced gets a fact that never holds.
    const source =
      path === undefined
        ? this.source(read, SourceKind.File, "", () => "")
        : this.fileSource(path, fileSystem.content(path).get());
    return this.fact(source, WHOLE_TEXT, "");
  }

  private outlineOf(file: SourceFile): Outline {
    const outline = this.outlines.get(file) ?? new Outline(file.parsed(), summaryOf(file), file.path);
    this.outlines.set(file, outline);
    return outline;
  }

  private partOf(file: SourceFile, question: string): Reference {
    const source = this.fileSource(file.path, this.fileSystem.content(file.path).get());
    const fact = this.fact(source, question, "");
    const open = this.unanswered.get(file);
    if (open === undefined) this.unanswered.set(file, [fact >> 1]);
    else open.push(fact >> 1);
    return fact;
  }

  private fileSource(path: string, content: Content): number {
    return this.source(content, SourceKind.File, path, () => contentDigest(content));
  }

  private source(key: unknown, kind: SourceKind, path: string, digest: () => string): number {
    let place = this.sourcePlaces.get(key);
    if (place === undefined) {
      place = this.sources.push({ kind, path, digest: digest() }) - 1;
      this.sourcePlaces.set(key, place);
    }
    return place;
  }

  private fact(source: number, question: string, answer: string): Reference {
    this.factSources.push(source);
    return 2 * this.facts.push(question + BEFORE_ANSWER + answer) - 1;
  }
}

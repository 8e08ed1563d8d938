// The facts and nodes of a batch, as they are gathered.

import type { Identity } from "../../binder/identity.js";
import { definitionWithIdentity } from "../../binder/units.js";
import type { Dependency } from "../../db/frame.js";
import { Input } from "../../db/input.js";
import { Listing } from "../../project/files/listing.js";
import type { SourceFile } from "../../project/model.js";
import { Asks, WordQuestion } from "../../project/vocabulary/question.js";
import type { Vocabulary } from "../../project/vocabulary/vocabulary.js";
import type { Span } from "../../syntax/ast.js";
import { type Batch, type Entry, type Fact, FactKind, type Reference } from "./batch.js";
import { contentDigest, listingDigest, portablePath } from "./digests.js";
import { Outline } from "./outline.js";
import type { RecordingFileSystem } from "./recording-file-system.js";
import { censusOf, HOLDS } from "./word-facts.js";

export class Graph {
  private readonly facts: Fact[] = [];
  private readonly starts = [0];
  private edges = new Uint32Array(1 << 12);
  private edgeCount = 0;
  private readonly inputs = new Map<Dependency, Reference>();
  private readonly outlines = new Map<SourceFile, { readonly outline: Outline; readonly fact: Reference }>();
  private readonly bodies = new Map<Identity, Reference>();

  constructor(
    private readonly root: string,
    private readonly fileSystem: RecordingFileSystem,
    private readonly vocabulary: Vocabulary,
  ) {}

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

  /** A fact that never holds, for what cannot be traced. */
  unknown(): Reference {
    return this.fact(FactKind.Listing, this.root, "");
  }

  input(input: Dependency): Reference {
    let reference = this.inputs.get(input);
    if (reference === undefined) {
      const path = this.fileSystem.inputPaths.get(input);
      const value: unknown = input instanceof Input ? input.get() : null;
      if (input instanceof WordQuestion) reference = this.words(input);
      else if (path !== undefined)
        reference = this.fact(FactKind.Text, path, contentDigest(this.fileSystem.content(path).get()));
      else reference = value instanceof Listing ? this.listing(value) : this.unknown();
      this.inputs.set(input, reference);
    }
    return reference;
  }

  outline(file: SourceFile): Reference {
    return this.outlined(file).fact;
  }

  /** Of an outermost function. For any other, all of its file. */
  body(fn: Identity): Reference {
    let reference = this.bodies.get(fn);
    if (reference === undefined) {
      const { outline, fact } = this.outlined(fn.file);
      const index = outline.indexOf(definitionWithIdentity(fn)?.node);
      reference =
        index < 0
          ? this.text(fn.file)
          : this.node([fact, this.part(FactKind.Body, fn.file, outline.bodyDigest(index), index)]);
      this.bodies.set(fn, reference);
    }
    return reference;
  }

  /** What has to stay the same for a span in the file to be found again after an edit. */
  span(file: SourceFile, { start, end }: Span): readonly Reference[] {
    const { outline, fact } = this.outlined(file);
    this.facts[fact >> 1].bodyBounds ??= outline.bodyBounds();
    const bodies = [...new Set([outline.indexAround(start), outline.indexAround(end)])].filter((index) => index >= 0);
    return [fact, ...bodies.map((index) => this.part(FactKind.Body, file, outline.bodyDigest(index), index))];
  }

  /** Every entry also depends on all that was read without a record. */
  finish(entries: readonly { readonly rests: Reference; readonly entry: Omit<Entry, "node"> }[]): Batch {
    const { unrecordedContents, unrecordedListings } = this.fileSystem;
    const unrecorded = this.node([
      ...unrecordedContents.map(([path, content]) => this.fact(FactKind.Text, path, contentDigest(content))),
      ...[...unrecordedListings].map((listing) => this.listing(listing)),
    ]);
    const placed = entries.map(({ rests, entry }) => ({ ...entry, node: this.node([rests, unrecorded]) >> 1 }));
    const { root, facts } = this;
    return {
      root,
      facts,
      starts: new Uint32Array(this.starts),
      edges: this.edges.subarray(0, this.edgeCount),
      entries: placed,
      census: facts.some(({ kind }) => kind === FactKind.NoOtherWord)
        ? censusOf(root, this.vocabulary.digests ?? [])
        : "",
    };
  }

  private outlined(file: SourceFile): { readonly outline: Outline; readonly fact: Reference } {
    let known = this.outlines.get(file);
    if (known === undefined) {
      const outline = new Outline(file);
      known = { outline, fact: this.part(FactKind.Outline, file, outline.digest) };
      this.outlines.set(file, known);
    }
    return known;
  }

  private text(file: SourceFile): Reference {
    return this.input(this.fileSystem.content(file.path));
  }

  private words(question: WordQuestion): Reference {
    const { asks, role, sightings } = question;
    const facts = sightings.map(({ name, path }) =>
      this.fact(FactKind.Word, path, WordQuestion.encode(Asks.Whether, role, name), this.vocabulary.digests?.get(path)),
    );
    if (asks === Asks.Whether && facts.length > 0) return facts[0];
    const answer = sightings.map(({ name, path }) => question.answerOf({ name, path: portablePath(this.root, path) }));
    const digest = [WordQuestion.encode(asks, role, question.name), ...answer].join("\0");
    return this.node([...facts, this.fact(FactKind.NoOtherWord, this.root, digest, HOLDS)]);
  }

  private listing(listing: Listing): Reference {
    return this.fact(FactKind.Listing, listing.path, listingDigest(listing));
  }

  private part(kind: FactKind, file: SourceFile, digest: string, index = 0): Reference {
    return this.fact(kind, file.path, digest, this.facts[this.text(file) >> 1].digest, index);
  }

  private fact(kind: FactKind, path: string, digest: string, seenIn = digest, index = 0): Reference {
    return (
      2 * this.facts.push({ kind, path: portablePath(this.root, path), index, digest, seenIn, bodyBounds: null }) - 1
    );
  }
}

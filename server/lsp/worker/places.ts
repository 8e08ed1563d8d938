// Converts between places in the checker's files and places in the client's documents and notebook cells.

import type { Location, Position, Range } from "vscode-languageserver";
import { materializeStub } from "../../project/files/bundled.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import type { OpenDocument } from "../engine/messages.js";
import { type Encoding, Positions } from "../support/positions.js";
import { uriOfPath } from "../support/uris.js";
import type { Workspace } from "./workspace.js";

/** One of the client's documents: a whole file, or the stretch of a notebook's source that is one cell. */
export class Part {
  private cachedPositions: Positions | null = null;

  constructor(
    readonly uri: string,
    readonly version: number | null,
    private readonly text: string,
    /** Where it starts in the file's text. */
    readonly start: number,
    private readonly encoding: Encoding,
  ) {}

  get end(): number {
    return this.start + this.text.length;
  }

  get positions(): Positions {
    this.cachedPositions ??= new Positions(this.text, this.encoding);
    return this.cachedPositions;
  }

  offsetAt(position: Position): number {
    return this.start + this.positions.offsetAt(position);
  }

  spanOf({ start, end }: Range): Span {
    const ends = [this.offsetAt(start), this.offsetAt(end)];
    return { start: Math.min(...ends), end: Math.max(...ends) };
  }

  positionAt(offset: number): Position {
    return this.positions.positionAt(offset - this.start);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  holds(offset: number): boolean {
    return this.start <= offset && offset <= this.end;
  }
}

interface Layout {
  readonly text: string;
  readonly document: OpenDocument | undefined;
  readonly parts: readonly Part[];
}

const layouts = new WeakMap<SourceFile, Layout>();

export function uriOfFile(path: string): string {
  try {
    return uriOfPath(materializeStub(path));
  } catch {
    // With no cache folder to write to, a link into a stub is dead, but the answer that holds it is still good.
    return path;
  }
}

function layOut(file: SourceFile, document: OpenDocument | undefined, encoding: Encoding): Part[] {
  const text = file.text();
  const cells = file.notebook()?.cells;
  if (cells === undefined)
    return [new Part(document?.uri ?? uriOfFile(file.path), document?.parts[0]?.version ?? null, text, 0, encoding)];
  // The cells of a closed notebook have no URIs.
  return cells.map(({ start, end, index }) => {
    const cell = document?.parts[index];
    return new Part(
      cell?.uri ?? uriOfPath(file.path),
      cell?.version ?? null,
      cell?.text ?? text.slice(start, end),
      start,
      encoding,
    );
  });
}

export function partsOf(workspace: Workspace, file: SourceFile): readonly Part[] {
  const text = file.text();
  const document = workspace.document(file.path);
  let layout = layouts.get(file);
  if (layout === undefined || layout.text !== text || layout.document !== document) {
    layout = { text, document, parts: layOut(file, document, workspace.client.encoding) };
    layouts.set(file, layout);
  }
  return layout.parts;
}

export function partAt(workspace: Workspace, file: SourceFile, offset: number): Part {
  const part = partsOf(workspace, file).findLast(({ start }) => start <= offset);
  return part ?? new Part(uriOfPath(file.path), null, "", 0, workspace.client.encoding);
}

export function locationIn(workspace: Workspace, file: SourceFile, span: Span): Location {
  const part = partAt(workspace, file, span.start);
  return { uri: part.uri, range: part.rangeOf(span) };
}

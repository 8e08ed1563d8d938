// The text and the positions of the files that diagnostics point into.

import { sep } from "node:path";
import { bundledDisplayPath, isBundledPath } from "../../project/files/bundled.js";
import { canonicalPath } from "../../project/files/canonical.js";
import { readSettingsText } from "../../project/files/disk.js";
import { FileSystem } from "../../project/files/file-system.js";
import { pathBelow } from "../../project/files/paths.js";
import type { Annotation } from "../../rules/diagnostic.js";
import { LineIndex } from "../../syntax/line-index.js";
import { cellAt, type NotebookSource } from "../../syntax/notebook.js";

/** Counted from one, in characters. In a notebook, lines are counted within the cell. */
export interface Position {
  readonly cell: number | null;
  readonly line: number;
  readonly column: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

export class Source {
  readonly lines: LineIndex;

  constructor(
    readonly text: string,
    readonly notebook: NotebookSource | null,
  ) {
    this.lines = new LineIndex(text);
  }

  position(offset: number): Position {
    const line = this.lines.lineOf(offset);
    const cell = this.notebook === null ? undefined : cellAt(this.notebook, offset);
    const before = this.text.slice(this.lines.startOf(line), offset);
    return {
      cell: cell === undefined ? null : cell.index + 1,
      line: line + 1 - (cell === undefined ? 0 : this.lines.lineOf(cell.start)),
      column: before.length + 1 - (before.match(/[\udc00-\udfff]/g)?.length ?? 0),
    };
  }

  /** The number that users know a zero-based line by. */
  lineNumber(line: number): number {
    return this.position(this.lines.startOf(line)).line;
  }
}

export class Sources {
  private readonly fileSystem = new FileSystem("batch");
  private readonly known = new Map<string, Source>();

  readonly cwd: string;

  constructor(cwd: string) {
    this.cwd = canonicalPath(cwd);
  }

  get(path: string): Source {
    let source = this.known.get(path);
    if (source === undefined) {
      // Settings are decoded by other rules than Python source.
      const { text, notebook } = /\.(?:toml|cfg|ini|json)$/.test(path)
        ? { text: readSettingsText(path) ?? "", notebook: null }
        : this.fileSystem.readContent(path);
      source = new Source(text, notebook);
      this.known.set(path, source);
    }
    return source;
  }

  displayPath(path: string): string {
    const shown = isBundledPath(path) ? bundledDisplayPath(path) : (pathBelow(this.cwd, path) ?? path);
    // GitHub Actions would take a line that starts like this for a command.
    return /^\s*::/.test(shown) ? `.${sep}${shown}` : shown;
  }

  /** As in `a.py:3:1` or `a.ipynb:cell 2:3:1`. */
  label({ path, start }: Annotation): string {
    const { cell, line, column } = this.get(path).position(start);
    return `${this.displayPath(path)}:${cell === null ? "" : `cell ${cell}:`}${line}:${column}`;
  }

  range({ path, start, end }: Annotation): Range {
    const source = this.get(path);
    return { start: source.position(start), end: source.position(end) };
  }

  /** For tools that count the lines of the file on disk, to which a notebook's positions mean nothing. */
  rangeOnDisk(annotation: Annotation | null): Range {
    const first = { cell: null, line: 1, column: 1 };
    const range = annotation && this.range(annotation);
    return range === null || range.start.cell !== null ? { start: first, end: first } : range;
  }
}

// The text and the positions of the files that diagnostics point into.

import { isAbsolute, relative } from "node:path";
import { bundledDisplayPath, isBundledPath } from "../../project/files/bundled.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { Annotation } from "../../rules/diagnostic.js";
import { LineIndex } from "../../syntax/line-index.js";

export interface Source {
  readonly text: string;
  readonly lines: LineIndex;
}

export class Sources {
  private readonly fileSystem = new FileSystem("frozen");
  private readonly known = new Map<string, Source>();

  constructor(private readonly cwd: string) {}

  get(path: string): Source {
    let source = this.known.get(path);
    if (source === undefined) {
      const { text } = this.fileSystem.readContent(path);
      source = { text, lines: new LineIndex(text) };
      this.known.set(path, source);
    }
    return source;
  }

  displayPath(path: string): string {
    if (isBundledPath(path)) return bundledDisplayPath(path);
    const near = relative(this.cwd, path);
    return near.startsWith("..") || isAbsolute(near) ? path : near;
  }

  /** `path:line:column`, counting from one, in characters. */
  position({ path, start }: Annotation): string {
    const { text, lines } = this.get(path);
    const line = lines.lineOf(start);
    return `${this.displayPath(path)}:${line + 1}:${[...text.slice(lines.startOf(line), start)].length + 1}`;
  }
}

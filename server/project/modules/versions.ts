// Typeshed's `VERSIONS` file, which says when each module of the standard library came and went.

import type { PythonVersion } from "../../syntax/parsed.js";

export interface VersionRange {
  /** The module, or the package around it, that the range is given for. */
  readonly module: string;
  readonly first: PythonVersion;
  readonly last: PythonVersion;
}

export class VersionTable {
  private readonly text: string;

  constructor(text: string) {
    this.text = `\n${text}`;
  }

  /** A submodule without an entry has the range of its package. A run asks for few, so entries are read on demand. */
  rangeOf(name: string): VersionRange | null {
    for (let module = name; module !== ""; module = module.slice(0, Math.max(0, module.lastIndexOf(".")))) {
      const start = this.text.indexOf(`\n${module}:`);
      if (start < 0) continue;
      const entry = /^[^:]+:\s*(\d+)\.(\d+)-(?:\d+\.(\d+))?/.exec(this.text.slice(start, start + module.length + 32));
      if (entry === null) continue;
      return { module, first: entry[1] === "3" ? Number(entry[2]) : 0, last: Number(entry[3] ?? Infinity) };
    }
    return null;
  }

  has(name: string, version: PythonVersion): boolean {
    const range = this.rangeOf(name);
    return range === null || (range.first <= version && version <= range.last);
  }
}

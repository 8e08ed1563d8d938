// Finds where each key and value lies in a TOML document. The parser has accepted the text, but keeps no positions.

export type KeyPath = readonly (string | number)[];

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface TomlSpan {
  readonly key: Extent;
  readonly value: Extent;
}

const SPACE = /(?:\s+|#.*)*/y;
const KEY = /[\w-]+|"(?:[^"\\]|\\.)*"|'[^']*'/y;
const SCALAR = /"""(?:[^\\]|\\[\s\S])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\]|\\.)*"|'[^']*'|[^,\]}#\r\n]*[^,\]}#\s]/y;

export class TomlSpans {
  private readonly spans = new Map<string, TomlSpan>();
  /** How many entries each array of tables has so far. */
  private readonly counts = new Map<string, number>();
  private offset = 0;

  constructor(private readonly text: string) {
    let table: KeyPath = [];
    for (let before = -1; this.offset > before; ) {
      before = this.offset;
      if (this.peek() === "[") table = this.header();
      else this.pair(table);
    }
  }

  /** Of the path, or else of the nearest table around it that is written out. */
  find(path: KeyPath): TomlSpan | null {
    return path.length === 0 ? null : (this.spans.get(path.join("\0")) ?? this.find(path.slice(0, -1)));
  }

  private header(): KeyPath {
    const start = this.offset++;
    const isArray = this.eat("[");
    const [path, key] = this.dottedKey([]);
    this.eat("]");
    if (isArray) this.eat("]");
    const value = { start, end: this.offset };
    this.note(path, key, value);
    if (!isArray) return path;
    const index = this.counts.get(path.join("\0")) ?? 0;
    this.counts.set(path.join("\0"), index + 1);
    this.note([...path, index], key, value);
    return [...path, index];
  }

  private pair(table: KeyPath): void {
    const [path, key] = this.dottedKey(table);
    if (this.eat("=")) this.note(path, key, this.value(path));
  }

  private dottedKey(table: KeyPath): [KeyPath, Extent] {
    const path = [...table];
    for (;;) {
      this.peek();
      const start = this.offset;
      path.push(this.match(KEY).replace(/^["']|["']$/g, ""));
      const key = { start, end: this.offset };
      if (!this.eat(".")) return [path, key];
      this.note(path, key, key);
      const count = this.counts.get(path.join("\0"));
      if (count !== undefined) path.push(count - 1);
    }
  }

  private value(path: KeyPath): Extent {
    this.peek();
    const start = this.offset;
    if (this.eat("[")) {
      this.items("]", (index) => {
        const item = this.value([...path, index]);
        this.note([...path, index], item, item);
      });
    } else if (this.eat("{")) this.items("}", () => this.pair(path));
    else this.match(SCALAR);
    return { start, end: this.offset };
  }

  private items(closer: string, item: (index: number) => void): void {
    for (let index = 0; !this.eat(closer); index++) {
      item(index);
      if (!this.eat(",") && this.peek() !== closer) return;
    }
  }

  private note(path: KeyPath, key: Extent, value: Extent): void {
    if (!this.spans.has(path.join("\0"))) this.spans.set(path.join("\0"), { key, value });
  }

  private peek(): string {
    this.match(SPACE);
    return this.text[this.offset];
  }

  private eat(character: string): boolean {
    if (this.peek() !== character) return false;
    this.offset++;
    return true;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const matched = pattern.exec(this.text)?.[0] ?? "";
    this.offset += matched.length;
    return matched;
  }
}

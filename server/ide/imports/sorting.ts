// The order that isort gives to imports, and the comments that tell it to leave some alone.

import type { SourceFile } from "../../project/model.js";
import { Origin } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import type { Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { endOfLine } from "../cursor/text.js";

export enum Group {
  Future,
  Standard,
  Installed,
  Project,
  Relative,
}

export function groupOf(file: SourceFile, module: string): Group {
  if (module === "__future__") return Group.Future;
  if (module.startsWith(".")) return Group.Relative;
  const resolved = file.program.resolveModule(topLevelOf(module), file);
  const origin = (resolved?.file ?? file.program.resolveModule(module, file)?.file)?.origin;
  if (origin === Origin.StandardLibrary) return Group.Standard;
  return origin === Origin.FirstParty ? Group.Project : Group.Installed;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Constants, then classes, then the rest. */
export function nameOrder(name: string): string {
  const rank = /^[A-Z][A-Z\d_]+\b/.test(name) ? 0 : /^[A-Z]/.test(name) ? 1 : 2;
  return `${rank}${name.toLowerCase()}`;
}

export function moduleOrder(group: Group, isFrom: boolean, module: string): string {
  const dots = /^\.*/.exec(module)?.[0].length ?? 0;
  return `${group}${Number(isFrom)}${99 - dots}${module.toLowerCase()}`;
}

/** What a file's `# isort:` comments say. */
export class SortingDirectives {
  private readonly directives: { readonly offset: number; readonly word: string }[] = [];

  constructor(private readonly parsed: ParsedFile) {
    const { text, comments } = parsed;
    for (let index = 0; index < comments.length; index += 2) {
      const word = /isort: ?(\w+)/.exec(text.slice(comments[index], comments[index + 1]))?.[1];
      if (word !== undefined) this.directives.push({ offset: comments[index], word });
    }
  }

  /** Whether a statement has to stay where it is. */
  pins(node: Span): boolean {
    const end = endOfLine(this.parsed.text, node.end);
    const switches = this.directives.filter(
      ({ offset, word }) => offset < node.start && (word === "on" || word === "off"),
    );
    const isSkipped = ({ offset, word }: { offset: number; word: string }) =>
      word === "skip_file" || ((word === "skip" || word === "split") && node.start < offset && offset < end);
    return switches.at(-1)?.word === "off" || this.directives.some(isSkipped);
  }

  /** Whether nothing may move across the text between two offsets. */
  divides(start: number, end: number): boolean {
    return this.directives.some(({ offset }) => start <= offset && offset < end);
  }
}

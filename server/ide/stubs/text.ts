// The pieces of a stub's text: what is copied from the source, and the types that are spelled.

import type { Scope } from "../../binder/model.js";
import type { SourceFile } from "../../project/model.js";
import type { Expression, Node, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import type { Type } from "../../types/model.js";
import { withoutSelf } from "../annotate/readable.js";
import { endOfLine, sourceOf } from "../cursor/text.js";
import { spellType } from "../imports/annotations.js";
import type { ImportRequest } from "../imports/insertion.js";
import { Speller } from "../imports/speller.js";

const LONGEST_DEFAULT = 60;

export class StubText {
  requests: readonly ImportRequest[] = [];
  /** The names that copied text mentions. */
  readonly used = new Set<string>();

  constructor(private readonly file: SourceFile) {}

  /** On one line where that loses nothing. */
  copy(node: Node): string {
    const text = sourceOf(this.file.text(), node);
    this.note(text);
    if (!/[\r\n]/.test(text)) return text;
    if (/#|"""|'''|\\/.test(text)) return isExpression(node) ? `(${text})` : text;
    return text
      .replace(/([[({])\s*\n\s*/g, "$1")
      .replace(/\s*\n\s*([\])}])/g, "$1")
      .replace(/\s*\n\s*/g, " ");
  }

  /** For what cannot be told. Checkers read it as `Any`, and people as work that is left. */
  incomplete(): string {
    return this.borrowed("_typeshed", "Incomplete");
  }

  /** Imports a name under an alias that nothing of the module's is likely to hide. */
  borrowed(module: string, name: string): string {
    const request = { module, name: `${name} as _${name}` };
    if (this.requests.every((each) => each.name !== request.name)) this.requests = [...this.requests, request];
    return `_${name}`;
  }

  /** Null if the type cannot be written there. */
  spell(type: Type | null, scope: Scope, owner = scope): string | null {
    for (const each of type === null ? [] : [type, withoutSelf(type)]) {
      const speller = new Speller(scope, this.file.text().length, false, this.requests);
      const text = spellType(speller, each, owner);
      if (text === null) continue;
      this.requests = speller.requests;
      this.note(text);
      return text;
    }
    return null;
  }

  /** A short literal is worth showing. Anything else is `...`. */
  value(node: Expression): string {
    const plain = node.kind === NodeKind.Unary && node.operator === "-" ? node.operand : node;
    const text = sourceOf(this.file.text(), node);
    const isLiteral = plain.kind >= NodeKind.Str && plain.kind <= NodeKind.None;
    return isLiteral && text.length <= LONGEST_DEFAULT && !/[\r\n]/.test(text) ? text : "...";
  }

  /** The ignore comment on the lines of a span, which what is copied from there still needs. */
  ignoreComment({ start, end }: Span): string {
    const source = this.file.text();
    const found = /#\s*(?:type|ty|tyto):\s*ignore(?:\[[^\]\n]*\])?/.exec(source.slice(start, endOfLine(source, end)));
    return found === null ? "" : `  ${found[0]}`;
  }

  private note(text: string): void {
    for (const [word] of text.matchAll(/(?<![.\p{ID_Continue}])\p{ID_Continue}+/gu)) this.used.add(word);
  }
}

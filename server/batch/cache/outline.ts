// Answers the questions about the parts of a file (`PartKind`) with digests, which are the same for as long as the part
// means the same. It also finds a place again after the file has been edited.

import { basename } from "node:path";
import { containsText, PartKind } from "../../binder/parts.js";
import type { FileSummary } from "../../binder/summaries.js";
import { summarize } from "../../binder/summaries.js";
import { digestOf } from "../../project/files/digest.js";
import type { FunctionDef, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { skimModule } from "../../syntax/parse.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { Skimming } from "../../syntax/parser/parser.js";
import { OFFSET } from "./batch.js";
import type { Piece } from "./pieces.js";
import { piecesOf } from "./pieces.js";

const WORD = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g;

/** A definition with one of these may narrow or reshape any name that it mentions. */
const TOUCHES_NAMES = /\b(?:if|and|or|setattr|__dict__)\b/;

const CONSTANTS: readonly NodeKind[] = [NodeKind.Str, NodeKind.Int, NodeKind.Float, NodeKind.Bool, NodeKind.Bytes];

/** A piece's text, cut at the start and the end of each body. The bodies are at the odd places. */
function segmentsOf({ start, end, functions }: Piece): Span[] {
  const segments: Span[] = [];
  let from = start;
  for (const { node } of functions) {
    segments.push({ start: from, end: node.body.start }, node.body);
    from = node.body.end;
  }
  segments.push({ start: from, end });
  return segments;
}

/** What other statements do with a variable, such as filling it, is part of its type. */
function bindsVariable({ statement }: Piece): boolean {
  if (statement === null) return true;
  const isAssignment = statement.kind === NodeKind.Assign || statement.kind === NodeKind.AnnotatedAssign;
  return isAssignment && (statement.value === null || !CONSTANTS.includes(statement.value.kind));
}

function addTo<V>(lists: Map<string, V[]>, key: string, value: V): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else if (list.at(-1) !== value) list.push(value);
}

export class Outline {
  private readonly text: string;
  private readonly pieces: readonly Piece[];
  /** After an error, the text of a body can change how the code around it is read. Then every answer is this. */
  private readonly whole: string | null;
  /** For each name, the indexes of the pieces that bind it. */
  private readonly binders = new Map<string, number[]>();
  /** For each piece, how many that are no definitions come before it. */
  private readonly framePlaces: number[] = [];
  private readonly meanings: (string | undefined)[] = [];
  private readonly bodies = new Map<string, FunctionDef[]>();
  private mentions: Map<string, number[]> | null = null;

  constructor(
    private readonly parsed: ParsedFile,
    private readonly summary: FileSummary,
    path: string,
  ) {
    this.text = parsed.text;
    this.whole = parsed.errors.length > 0 || !/\.pyi?$/.test(path) ? digestOf(parsed.text) : null;
    this.pieces = this.whole === null ? piecesOf(parsed, basename(path).startsWith("__init__.")) : [];
    let frame = 0;
    for (const [index, { names, statement, functions }] of this.pieces.entries()) {
      this.framePlaces.push(statement === null ? frame++ : frame);
      for (const name of names) addTo(this.binders, name, index);
      if (statement?.kind === NodeKind.ClassDef) addTo(this.binders, "class", index);
      if (statement?.kind === NodeKind.ImportFrom) addTo(this.binders, "from", index);
      for (const { dotted, node } of functions) {
        addTo(this.bodies, dotted, node);
        for (const name of summary.globals.get(node) ?? []) addTo(this.binders, name, index);
      }
    }
  }

  answer(question: string): string {
    const subject = question.slice(1);
    if (question[0] === PartKind.Contains) return `${containsText(this.text, subject)}`;
    if (this.whole !== null) return this.whole;
    switch (question[0]) {
      case PartKind.Outline:
        return digestOf(this.frame() + this.pieces.map((_, index) => this.meaningOf(index)).join("\0"));
      case PartKind.Frame:
        return digestOf(this.frame());
      case PartKind.Name:
        return subject === "import" ? digestOf([...this.summary.submodules].sort().join()) : this.digestOfName(subject);
      case PartKind.Body:
        return digestOf(
          (this.bodies.get(subject) ?? []).map(({ name, body }) => this.text.slice(name.start, body.end)).join("\0"),
        );
      default: {
        const segment = this.segmentAt(subject);
        if (segment === undefined) return "";
        const offset = segment.start + Number.parseInt(subject, 10);
        return question[0] === OFFSET ? `${offset}` : digestOf(this.text.slice(segment.start, segment.end));
      }
    }
  }

  /** Describes a place by the definition that it is in. Null if it is in none. */
  anchorOf(offset: number): string | null {
    const index = this.pieces.findIndex(({ start, end }) => start <= offset && offset <= end);
    const name = this.pieces[index]?.names[0] ?? this.pieces[index]?.functions[0]?.dotted;
    const nth = name === undefined ? undefined : this.binders.get(name)?.indexOf(index);
    if (nth === undefined || nth < 0) return null;
    const segments = segmentsOf(this.pieces[index]);
    const segment = segments.findIndex(({ end }) => offset <= end);
    return `${offset - segments[segment].start} ${segment} ${nth} ${name}`;
  }

  private segmentAt(anchor: string): Span | undefined {
    const [, segment, nth, name] = anchor.split(" ");
    const index = this.binders.get(name)?.[Number(nth)];
    return index === undefined ? undefined : segmentsOf(this.pieces[index])[Number(segment)];
  }

  /** A test may stand in a variable, as in `ok = isinstance(x, A)`, so the variables that the frame reads belong to it. */
  private frame(): string {
    const first = this.parsed.module.statements.at(0);
    const parts = [`${first?.kind === NodeKind.ExpressionStatement && first.value.kind === NodeKind.Str}`];
    for (const [index, piece] of this.pieces.entries()) {
      if (piece.statement !== null) continue;
      parts.push(this.meaningOf(index));
      const isTest =
        piece.functions.length === 0 && /^(?:if|elif|assert|while)\b/.test(this.text.slice(piece.start, piece.end));
      for (const word of isTest ? this.wordsOf(piece) : [])
        for (const binder of this.binders.get(word) ?? [])
          if (bindsVariable(this.pieces[binder])) parts.push(this.meaningOf(binder));
    }
    return parts.join("\0");
  }

  private digestOfName(name: string): string {
    const binders = this.binders.get(name) ?? [];
    if (binders.length === 0) return "";
    const isVariable = binders.some((index) => bindsVariable(this.pieces[index]));
    this.mentions ??= this.findMentions();
    const users = this.mentions.get(isVariable ? name : `?${name}`) ?? [];
    const bearing = users.length === 0 ? binders : [...new Set([...binders, ...users])].sort((a, b) => a - b);
    return digestOf(bearing.map((index) => this.meaningOf(index)).join("\0"));
  }

  /** The definitions that mention each variable. Under `?name`, those that may narrow a name of any kind. */
  private findMentions(): Map<string, number[]> {
    const mentions = new Map<string, number[]>();
    for (const [index, piece] of this.pieces.entries()) {
      const kind = piece.statement?.kind;
      if (kind === undefined || kind === NodeKind.Import || kind === NodeKind.ImportFrom) continue;
      const words = this.wordsOf(piece);
      const touches = kind !== NodeKind.ClassDef && words.some((word) => TOUCHES_NAMES.test(word));
      for (const word of words) {
        if (!this.binders.has(word)) continue;
        addTo(mentions, word, index);
        if (touches) addTo(mentions, `?${word}`, index);
      }
    }
    return mentions;
  }

  private outlineOf(piece: Piece): string {
    if (piece.functions.length === 0) return this.text.slice(piece.start, piece.end);
    const outside = segmentsOf(piece).filter((_, index) => index % 2 === 0);
    return outside.map(({ start, end }) => this.text.slice(start, end)).join("\0");
  }

  private wordsOf(piece: Piece): readonly string[] {
    return this.outlineOf(piece).match(WORD) ?? [];
  }

  /** Its text, what its bodies mean outside, and where it stands among the frame and the bindings that it may read. */
  private meaningOf(index: number): string {
    let meaning = this.meanings[index];
    if (meaning !== undefined) return meaning;
    const piece = this.pieces[index];
    meaning = `${piece.context} ${this.framePlaces[index]} ${this.outlineOf(piece)}`;
    for (const { dotted, node } of piece.functions) {
      const attributes = dotted.includes(".") ? node.body.assignedAttributes : "";
      meaning += `\0${node.body.hasYield} ${this.summary.globals.get(node) ?? ""} ${attributes}`;
    }
    const isImport = piece.statement?.kind === NodeKind.Import || piece.statement?.kind === NodeKind.ImportFrom;
    for (const word of isImport || piece.statement === null ? [] : new Set(this.wordsOf(piece))) {
      const binders = word === "class" || word === "from" ? undefined : this.binders.get(word);
      const earlier = binders?.findLastIndex((binder) => binder < index) ?? -1;
      if (earlier >= 0) meaning += `\0${word} ${earlier}`;
    }
    this.meanings[index] = meaning;
    return meaning;
  }
}

/** For a thread that has no project of its own. */
export function outlineOfText(path: string, text: string): Outline {
  const parsed = skimModule(text, Skimming.Bodies);
  return new Outline(parsed, summarize(parsed.module, path.endsWith(".pyi")), path);
}

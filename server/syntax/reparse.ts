// Parses an edited text, keeping the node objects of every unit that the edit left alone.
//
// Kept nodes are moved in place, so the previous `ParsedFile` is spent afterwards.

import { MAX_TEXT_LENGTH } from "../limits.js";
import { type FunctionBody, type FunctionDef, type Module, type Node, NodeKind, type Span } from "./ast.js";
import { EMPTY } from "./empty.js";
import { type ParseOptions, parseModule } from "./parse.js";
import type { ParsedFile } from "./parsed.js";
import { parseFunction } from "./parser/definitions.js";
import type { Parser } from "./parser/parser.js";
import { runParser } from "./parser/run.js";
import { lineStart } from "./scanner/characters.js";
import { Scanner } from "./scanner/scanner.js";
import { Token } from "./scanner/token.js";
import { forEachChild, nodePath } from "./visit.js";

export function reparse(previous: ParsedFile, text: string, options?: ParseOptions): ParsedFile {
  if (text === previous.text) return previous;
  if (text.length > MAX_TEXT_LENGTH) return parseModule(text, options);
  return (
    reparseOneBody(previous, text, options?.isNotebook === true) ?? reconcile(previous, parseModule(text, options))
  );
}

/** The part of `before` that was replaced to give `after`. */
function changedSpan(before: string, after: string): Span {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let suffix = 0;
  // Comparing slices runs natively, many times faster than a loop over characters.
  for (let step = 4096; step >= 1; step >>= 4) {
    while (start + step <= shorter && before.slice(start, start + step) === after.slice(start, start + step))
      start += step;
  }
  const tail = (text: string, step: number) => text.slice(text.length - suffix - step, text.length - suffix);
  for (let step = 4096; step >= 1; step >>= 4) {
    while (start + suffix + step <= shorter && tail(before, step) === tail(after, step)) suffix += step;
  }
  return { start, end: before.length - suffix };
}

/** The start of the first token after the logical line that ends at `offset`. */
function nextLineAfter(text: string, offset: number): number {
  const scanner = new Scanner(text, offset, null, true);
  scanner.advance();
  return scanner.start;
}

/** The last outermost function that starts before an offset. */
function functionBefore(node: Node, offset: number): FunctionDef | null {
  if (node.kind === NodeKind.FunctionDef) return node;
  const earlier: Node[] = [];
  forEachChild(node, (child) => {
    if (child.start < offset) earlier.push(child);
  });
  const last = earlier.at(-1);
  return last === undefined ? null : functionBefore(last, offset);
}

/** The fast path: parses the one function whose body holds the edit. Null if anything else might have changed. */
function reparseOneBody(previous: ParsedFile, text: string, isNotebook: boolean): ParsedFile | null {
  const change = changedSpan(previous.text, text);
  const edited = functionBefore(previous.module, change.start);
  if (edited === null || change.start < edited.body.start) return null;
  const old = edited.body;
  const oldNext = nextLineAfter(previous.text, old.end);
  const isLast = oldNext === previous.text.length;
  if (!isLast && change.end >= lineStart(previous.text, oldNext)) return null;
  // Recovery from an error looks ahead, possibly into the edit; and one at the next line may belong to either side.
  if (previous.errors.some(({ start }) => start <= old.start || start === oldNext)) return null;

  const headerLine = lineStart(text, edited.name.start);
  if (/\\\r?\n?$/.test(text.slice(Math.max(0, headerLine - 3), headerLine))) return null;
  const depth = nodePath(previous.module, edited.name.start).filter(opensBlock).length;
  const { parser, result: fresh } = runParser(text, headerLine, isNotebook, (parser) => parseHeaderLine(parser, depth));
  const shift = text.length - previous.text.length;
  const next = oldNext + shift;
  if (fresh === null || parser.start !== next || fresh.body.start !== old.start) return null;
  if (fresh.body.hasYield !== old.hasYield) return null;
  if (parser.errors.some(({ start }) => start <= old.start || start >= next)) return null;

  const oldEnd = old.end;
  const isBodyKept = isSameBody(previous.text, edited, text, fresh);
  const move = (node: Node): void => {
    if (node.start >= oldNext) moveTree(node, shift);
    else if (node.end >= oldEnd && node !== old) {
      node.end = node.end === oldEnd ? fresh.end : node.end + shift;
      if (node !== edited) forEachChild(node, move);
    }
  };
  forEachChild(previous.module, move);
  previous.module.end = text.length;
  if (!isBodyKept) edited.body = fresh.body;

  const splice = <T extends Span>(before: readonly T[], inside: readonly T[]): T[] => [
    ...before.filter(({ start }) => start < old.start),
    ...inside.filter(({ start }) => start >= old.start && start < next),
    ...before
      .filter(({ start }) => start >= oldNext)
      .map((item) => ({ ...item, start: item.start + shift, end: item.end + shift })),
  ];
  const comments = [
    ...previous.comments.filter((offset) => offset < headerLine),
    ...parser.comments,
    ...previous.comments.filter((offset) => offset > oldNext).map((offset) => offset + shift),
  ];
  const errors = splice(previous.errors, parser.errors);
  return { text, module: previous.module, errors, versioned: splice(previous.versioned, parser.versioned), comments };
}

function opensBlock(node: Node): boolean {
  switch (node.kind) {
    case NodeKind.ClassDef:
    case NodeKind.If:
    case NodeKind.While:
    case NodeKind.For:
    case NodeKind.With:
    case NodeKind.Try:
    case NodeKind.Match:
    case NodeKind.MatchCase:
      return true;
    default:
      return false;
  }
}

function parseHeaderLine(parser: Parser, blockNesting: number): FunctionDef | null {
  parser.blockNesting = blockNesting;
  return parser.token === Token.Def || parser.token === Token.Async ? parseFunction(parser, parser.start, EMPTY) : null;
}

function moveSpan(span: Span, shift: number): void {
  span.start += shift;
  span.end += shift;
}

function moveTree(root: Node, shift: number): void {
  if (shift === 0) return;
  const move = (node: Node): void => {
    node.start += shift;
    node.end += shift;
    const kind = node.kind;
    if (kind === NodeKind.FunctionDef) moveSpan(node.parameterList, shift);
    else if (kind === NodeKind.ClassDef) moveSpan(node.header, shift);
    else if (kind === NodeKind.FunctionBody) for (const name of node.parameterNames) moveSpan(name, shift);
    forEachChild(node, move);
  };
  move(root);
}

function isSameBody(oldText: string, old: FunctionDef, text: string, fresh: FunctionDef): boolean {
  return (
    old.body.nodeCount === fresh.body.nodeCount &&
    oldText.slice(old.name.start, old.end) === text.slice(fresh.name.start, fresh.end)
  );
}

/** The nodes of the module unit in source order, and its functions by path. */
interface ModuleUnit {
  readonly nodes: Node[];
  readonly functions: Map<string, FunctionDef>;
}

function moduleUnit(module: Module): ModuleUnit {
  const unit: ModuleUnit = { nodes: [], functions: new Map() };
  const ordinals = new Map<string, number>();
  let classPath = "";
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.FunctionBody) return;
    unit.nodes.push(node);
    const outerPath = classPath;
    if (node.kind === NodeKind.ClassDef) {
      classPath += `${node.name.name}.`;
    } else if (node.kind === NodeKind.FunctionDef) {
      const path = classPath + node.name.name;
      const ordinal = ordinals.get(path) ?? 0;
      ordinals.set(path, ordinal + 1);
      unit.functions.set(`${path}#${ordinal}`, node);
    }
    forEachChild(node, visit);
    classPath = outerPath;
  };
  forEachChild(module, visit);
  return unit;
}

/** The text between the bodies. Blank lines and comments after a body count as part of it. */
function textOutsideBodies(text: string, unit: ModuleUnit): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const { body } of unit.functions.values()) {
    pieces.push(text.slice(start, body.start));
    start = nextLineAfter(text, body.end);
    if (start < text.length) start = lineStart(text, start);
  }
  pieces.push(text.slice(start));
  return pieces;
}

function isSameModuleUnit(previous: ParsedFile, old: ModuleUnit, next: ParsedFile, fresh: ModuleUnit): boolean {
  if (previous.module.nodeCount !== next.module.nodeCount || old.nodes.length !== fresh.nodes.length) return false;
  if (old.nodes.some((node, index) => node.kind !== fresh.nodes[index].kind || node.id !== fresh.nodes[index].id))
    return false;
  for (const [path, { body }] of old.functions) {
    if (fresh.functions.get(path)?.body.hasYield !== body.hasYield) return false;
  }
  const pieces = textOutsideBodies(next.text, fresh);
  return textOutsideBodies(previous.text, old).every((piece, index) => piece === pieces[index]);
}

/** The general path: puts the unchanged units of the previous tree into a fresh one. */
function reconcile(previous: ParsedFile, next: ParsedFile): ParsedFile {
  const old = moduleUnit(previous.module);
  const fresh = moduleUnit(next.module);
  const isModuleKept = isSameModuleUnit(previous, old, next, fresh);
  for (const [path, definition] of fresh.functions) {
    const before = old.functions.get(path);
    if (before !== undefined && isSameBody(previous.text, before, next.text, definition)) {
      definition.body = movedTo(before.body, definition.body.start);
    }
  }
  if (!isModuleKept) return next;
  for (let index = 0; index < old.nodes.length; index++) takePlaceOf(old.nodes[index], fresh.nodes[index]);
  previous.module.end = next.module.end;
  return { ...next, module: previous.module };
}

function movedTo(body: FunctionBody, start: number): FunctionBody {
  moveTree(body, start - body.start);
  return body;
}

function copySpan(target: Span, source: Span): void {
  target.start = source.start;
  target.end = source.end;
}

function takePlaceOf(node: Node, twin: Node): void {
  copySpan(node, twin);
  if (node.kind === NodeKind.FunctionDef && twin.kind === NodeKind.FunctionDef) {
    copySpan(node.parameterList, twin.parameterList);
    node.body = twin.body;
  } else if (node.kind === NodeKind.ClassDef && twin.kind === NodeKind.ClassDef) {
    copySpan(node.header, twin.header);
  }
}

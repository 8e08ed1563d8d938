// Where new imports go, and the edits that add them.

import { type Definition, DefinitionKind, type Scope } from "../../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../../binder/units.js";
import { importedModuleName, isImport } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import { insertion } from "../../rules/fixes/edits.js";
import type { If, Span } from "../../syntax/ast.js";
import { type Import, type ImportFrom, type Node, NodeKind } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { cellAt } from "../../syntax/notebook.js";
import { linesBefore, startWithComments } from "../actions/writing.js";
import { placeOwning } from "../cursor/mentions.js";
import { finalName } from "../cursor/site.js";
import {
  endOfLine,
  indentationAt,
  indentUnitOf,
  isFirstOnLine,
  lineBreakOf,
  startOfLine,
  startOfNextLine,
} from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import { writtenModule } from "./organize.js";
import { compareText, Group, groupOf, moduleOrder, nameOrder, SortingDirectives } from "./sorting.js";

/** `from module import name`, or with no module, `import name`. The name may end in `as alias`. */
export interface ImportRequest {
  readonly module: string | null;
  readonly name: string;
  /** It goes under `if TYPE_CHECKING:`. */
  readonly isForCheckers?: boolean;
}

export function isImportStatement(node: Node): node is Import | ImportFrom {
  return node.kind === NodeKind.Import || node.kind === NodeKind.ImportFrom;
}

/** Comments that are about the whole file, and have to stay at its top. */
export const FILE_COMMENT = /^#(?:!|.*coding[:=]| *\/\/\/| *(?:type|ty|tyto|mypy|pyright|ruff|flake8):)/;

interface Line {
  readonly group: Group;
  readonly order: string;
}

export function lineFor(file: SourceFile, isFrom: boolean, module: string): Line {
  const group = groupOf(file, module);
  return { group, order: moduleOrder(group, isFrom, module) };
}

export function isTypeCheckingBlock(node: Node): node is If {
  return (
    node.kind === NodeKind.If && node.clauses[0].test !== null && finalName(node.clauses[0].test) === "TYPE_CHECKING"
  );
}

/** The imports at the top of a file, or of a notebook's cell, that run before an offset. */
export class ImportBlock {
  private readonly text: string;
  private readonly lineBreak: string;
  private readonly extendable = new Map<string, ImportFrom>();
  /** The leading imports among which a new one may be sorted. */
  private sortable: (Line & Span)[] = [];
  private readonly position: number;
  private readonly futurePosition: number;
  private readonly forCheckers: If | undefined;

  constructor(
    private readonly file: SourceFile,
    offset: number,
  ) {
    const parsed = file.parsed();
    const { text, module } = parsed;
    const notebook = file.notebook();
    const top = (notebook && cellAt(notebook, offset)?.start) ?? 0;
    const statements = module.statements.filter(({ start }) => start >= top);
    const directives = new SortingDirectives(parsed);
    this.text = text;
    this.lineBreak = lineBreakOf(text);
    const aboveComments = (start: number) =>
      Math.max(top, startOfLine(text, startWithComments(parsed, { start, end: start })));
    let position = aboveComments(Math.min(statements[0]?.start ?? offset, offset));
    let futurePosition = position;
    let isLeading = true;
    for (const [index, node] of statements.entries()) {
      if (node.end > offset) break;
      const isDocstring = index === 0 && node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Str;
      isLeading &&= (isDocstring || isImportStatement(node)) && endOfLine(text, node.end) < offset;
      if (isLeading && directives.divides(position, node.start)) this.sortable = [];
      if (isLeading) position = startOfNextLine(text, node.end);
      if (isLeading && isDocstring) futurePosition = position;
      if (!isImportStatement(node) || node.names.length === 0) continue;
      const isFrom = node.kind === NodeKind.ImportFrom;
      if (isLeading && (directives.pins(node) || !isFirstOnLine(text, node.start))) this.sortable = [];
      else if (isLeading) {
        const start = this.sortable.length === 0 ? startOfLine(text, node.start) : aboveComments(node.start);
        this.sortable.push({
          ...lineFor(file, isFrom, isFrom ? writtenModule(node) : node.names[0].name.name),
          start,
          end: position,
        });
      }
      if (!isFrom || node.isLazy || !node.names.every(({ name }) => isIdentifier(name.name))) continue;
      const source = importedModuleName(file, node);
      for (const key of typeof source === "string" ? [source, writtenModule(node)] : [])
        if (!this.extendable.has(key)) this.extendable.set(key, node);
    }
    this.position = position;
    this.futurePosition = futurePosition;
    this.forCheckers = statements.find(isTypeCheckingBlock);
  }

  private extension(node: ImportFrom, name: string): TextEdit {
    const { text } = this;
    const next = node.names.find((each) => compareText(nameOrder(each.name.name), nameOrder(name)) > 0);
    const neighbour = next ?? node.names[node.names.length - 1];
    const isOnOwnLine =
      isFirstOnLine(text, neighbour.start) && text[neighbour.end] === "," && endOfLine(text, neighbour.end) < node.end;
    const margin = this.lineBreak + indentationAt(text, neighbour.start);
    if (next !== undefined) return insertion(next.start, `${name},${isOnOwnLine ? margin : " "}`);
    // A comment after the last name stays with that name.
    return isOnOwnLine
      ? insertion(endOfLine(text, neighbour.end), `${margin}${name},`)
      : insertion(neighbour.end, `, ${name}`);
  }

  /** New statements go where isort would put them, with a blank line between groups. */
  private statements(lines: readonly (Line & { readonly text: string })[]): TextEdit[] {
    const { sortable, lineBreak } = this;
    const sorted = lines.toSorted((a, b) => compareText(a.order, b.order));
    const indexOf = ({ order, group }: Line) =>
      group === Group.Future ? 0 : sortable.findLastIndex((each) => each.order <= order) + 1;
    const placeOf = (line: Line): number => {
      if (line.group === Group.Future) return this.futurePosition;
      const [before, after] = [sortable[indexOf(line) - 1], sortable[indexOf(line)]];
      const joinsNext =
        after !== undefined && (before === undefined || (after.group === line.group && before.group !== line.group));
      return joinsNext ? after.start : (before?.end ?? this.position);
    };
    return [...groupBy(sorted, placeOf)].map(([position, own]) => {
      const [before, after] = [
        sortable.find(({ end }) => end === position),
        sortable.find(({ start }) => start === position),
      ];
      const groups = [before, ...own, after].map((each) => each?.group);
      const gap = (index: number) =>
        groups[index] === undefined || groups[index + 1] === undefined || groups[index] === groups[index + 1]
          ? ""
          : lineBreak;
      return insertion(
        position,
        own.map(({ text }, index) => gap(index) + text + lineBreak).join("") + gap(own.length),
      );
    });
  }

  private checkersOnly(requests: readonly ImportRequest[]): TextEdit[] {
    if (requests.length === 0) return [];
    const { text, lineBreak } = this;
    const lines = importLines(requests).map((each) => each.text);
    const body = this.forCheckers?.clauses[0].body;
    if (body !== undefined && isFirstOnLine(text, body[0].start)) return [linesBefore(text, body[0], lines)];
    const block = ["if TYPE_CHECKING:", ...lines].join(lineBreak + indentUnitOf(text));
    return [insertion(this.position, lineBreak + block + lineBreak)];
  }

  edits(requests: readonly ImportRequest[]): TextEdit[] {
    const guarded = this.checkersOnly(requests.filter(({ isForCheckers }) => isForCheckers));
    const [flag] = moduleUnit(this.file).root.symbols.get("TYPE_CHECKING")?.definitions ?? [];
    const needsFlag = guarded[0]?.start === this.position && (flag === undefined || flag.node.end > this.position);
    const running = [
      ...requests.filter(({ isForCheckers }) => !isForCheckers),
      ...(needsFlag ? [{ module: "typing", name: "TYPE_CHECKING" }] : []),
    ];
    const existing = ({ module }: ImportRequest) => {
      const node = module === null ? undefined : this.extendable.get(module);
      return module === "typing" && needsFlag && node !== undefined && node.end > this.position ? undefined : node;
    };
    const extensions = distinctRequests(running).flatMap((each) => {
      const node = existing(each);
      return node === undefined ? [] : [this.extension(node, each.name)];
    });
    const lines = importLines(running.filter((each) => existing(each) === undefined));
    const added = this.statements(
      lines.map(({ text, module, isFrom }) => ({ text, ...lineFor(this.file, isFrom, module) })),
    );
    return sortedEdits([...extensions, ...added, ...guarded]);
  }
}

function distinctRequests(requests: readonly ImportRequest[]): ImportRequest[] {
  const distinct = new Map(requests.map((each) => [`${each.module} ${each.name}`, each]));
  return [...distinct.values()].sort((a, b) => compareText(nameOrder(a.name), nameOrder(b.name)));
}

interface ImportLine {
  readonly text: string;
  readonly module: string;
  readonly isFrom: boolean;
}

/** One statement for each module. */
export function importLines(requests: readonly ImportRequest[]): ImportLine[] {
  return [...groupBy(distinctRequests(requests), ({ module }) => module)].flatMap(([module, own]): ImportLine[] => {
    const names = own.map(({ name }) => name);
    if (module !== null) return [{ text: `from ${module} import ${names.join(", ")}`, module, isFrom: true }];
    return names.map((name) => ({ text: `import ${name}`, module: name.split(" ")[0], isFrom: false }));
  });
}

export function sortedEdits(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** How code in a scope can write each module that `import` statements have made available to it. */
export function importedModulesIn(
  scope: Scope,
): Map<string, { readonly spelling: string; readonly definition: Definition }> {
  const modules = new Map<string, { spelling: string; definition: Definition }>();
  const scopes = new Set([moduleUnit(scope.unit.file).root, scope.unit.root, scope]);
  for (const definition of [...scopes].flatMap(({ definitions }) => definitions)) {
    if (definition.kind !== DefinitionKind.Import) continue;
    const { name, asName } = definition.detail;
    if (
      placeOwning(scope, nameOfDefinition(definition)) === definition.place &&
      definition.place?.definitions.every(isImport)
    )
      modules.set(name.name, { spelling: (asName ?? name).name, definition });
  }
  return modules;
}

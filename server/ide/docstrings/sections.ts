// Cutting a docstring into prose and lists of entries, in the reST, Google and NumPy styles.

export interface Entry {
  /** Empty for a result that has only a description. */
  readonly name: string;
  readonly type: string;
  readonly lines: readonly string[];
}

export interface Section {
  /** Empty for plain prose. */
  readonly title: string;
  readonly lines: string[];
  readonly entries: Entry[];
}

const NAME_LISTS = /^(?:args|arguments|(?:other )?parameters|params|keyword (?:args|arguments)|kwargs|attributes)$/i;
const TYPE_LISTS = /^(?:returns?|yields?|raises?|warns|methods|see also)$/i;
const PROSE_TITLES = /^(?:examples?|notes?|warnings?|todo|references|usage|tip)$/i;

const FIELD_TITLES: Readonly<Record<string, string>> = {
  param: "Parameters",
  parameter: "Parameters",
  arg: "Parameters",
  key: "Parameters",
  keyword: "Parameters",
  var: "Attributes",
  ivar: "Attributes",
  cvar: "Attributes",
  return: "Returns",
  returns: "Returns",
  yield: "Yields",
  yields: "Yields",
  raise: "Raises",
  raises: "Raises",
};

export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/** Without their common indentation, and without blank lines at either end. */
export function dedented(lines: readonly string[]): string[] {
  const margin = lines.reduce((least, line) => (line === "" ? least : Math.min(least, indentOf(line))), Infinity);
  const [first, last] = [lines.findIndex(Boolean), lines.findLastIndex(Boolean)];
  return first < 0 ? [] : lines.slice(first, last + 1).map((line) => line.slice(margin));
}

export function cleanLines(docstring: string): string[] {
  const [first, ...rest] = docstring.split(/\r\n|\r|\n/).map((line) => line.replaceAll("\t", "        ").trimEnd());
  const gap = rest[0] === "" ? [""] : [];
  return dedented([first.trim(), ...gap, ...dedented(rest)]);
}

/** The index after the lines, from `start` on, that are indented more than `margin`. */
export function blockEnd(lines: readonly string[], start: number, margin: number): number {
  let end = start;
  for (let index = start; index < lines.length; index++) {
    if (lines[index] === "") continue;
    if (indentOf(lines[index]) <= margin) break;
    end = index + 1;
  }
  return end;
}

export function isUnderline(line: string | undefined): boolean {
  return line !== undefined && /^([-=~^])\1{2,}$/.test(line);
}

function entriesOf(lines: readonly string[], parse: (head: string, body: string[]) => Entry): Entry[] {
  const entries: Entry[] = [];
  for (let index = 0; index < lines.length; index++) {
    if (lines[index] === "") continue;
    const end = blockEnd(lines, index + 1, indentOf(lines[index]));
    entries.push(parse(lines[index].trim(), dedented(lines.slice(index + 1, end))));
    index = end - 1;
  }
  return entries;
}

function googleEntry(head: string, body: string[]): Entry {
  const match = /^([*\w.]+(?:\[.*?\])?)(?: \((.*?)\))?:(?: +(.*))?$/.exec(head);
  if (match === null) return { name: "", type: "", lines: [head, ...body] };
  return { name: match[1], type: match[2] ?? "", lines: match[3] === undefined ? body : [match[3], ...body] };
}

function numpyEntry(head: string, lines: string[]): Entry {
  const [name, ...type] = head.split(/ *: +| :$/);
  return { name, type: type.join(": "), lines };
}

function titledSection(title: string, lines: string[], parse: (head: string, body: string[]) => Entry): Section {
  const entries = NAME_LISTS.test(title) || TYPE_LISTS.test(title) ? entriesOf(lines, parse) : [];
  return entries.some(({ name }) => name !== "") ? { title, lines: [], entries } : { title, lines, entries: [] };
}

/** Adds a reST field such as `:param int size: How many`. False if it is not a known one. */
function addField(sections: Section[], head: RegExpExecArray, body: string[]): boolean {
  const [field, ...words] = head[1].split(/ +/);
  const lines = head[2] === "" ? body : [head[2], ...body];
  const name = words.pop() ?? "";
  const isType = field === "type" || field === "vartype" || field === "rtype";
  const title = isType ? { type: "Parameters", vartype: "Attributes", rtype: "Returns" }[field] : FIELD_TITLES[field];
  if (typeof title !== "string") return false;
  let section = sections.find((each) => each.title === title);
  if (section === undefined) {
    section = { title, lines: [], entries: [] };
    sections.push(section);
  }
  const index = title === "Raises" ? -1 : section.entries.findIndex((each) => each.name === name);
  const earlier = section.entries[index] ?? { name, type: words.join(" "), lines: [] };
  section.entries[index < 0 ? section.entries.length : index] = isType
    ? { ...earlier, type: lines.join(" ") }
    : { ...earlier, lines };
  return true;
}

export function sectionsOf(docstring: string): Section[] {
  const lines = cleanLines(docstring);
  const sections: Section[] = [];
  let isFenced = false;
  for (let index = 0; index < lines.length; ) {
    const line = lines[index];
    if (line.startsWith("```")) isFenced = !isFenced;
    const isOpen = !isFenced && line !== "" && indentOf(line) === 0;
    const end = isOpen ? blockEnd(lines, index + 1, 0) : index + 1;
    const title = line.endsWith(":") ? line.slice(0, -1) : "";
    const field = isOpen ? /^:([\w *\\.,[\]|]+):(?: +|$)(.*)/.exec(line) : null;
    if (isOpen && isUnderline(lines[index + 1])) {
      let next = index + 2;
      while (next < lines.length && !(lines[next] !== "" && isUnderline(lines[next + 1]))) next++;
      sections.push(titledSection(line, dedented(lines.slice(index + 2, next)), numpyEntry));
      index = next;
    } else if (end > index + 1 && [NAME_LISTS, TYPE_LISTS, PROSE_TITLES].some((each) => each.test(title))) {
      sections.push(titledSection(title, dedented(lines.slice(index + 1, end)), googleEntry));
      index = end;
    } else if (field !== null && addField(sections, field, dedented(lines.slice(index + 1, end)))) {
      index = end;
    } else {
      if (sections.at(-1)?.title !== "") sections.push({ title: "", lines: [], entries: [] });
      sections[sections.length - 1].lines.push(lines[index++]);
    }
  }
  return sections;
}

/** What a docstring says about each parameter and attribute. */
export function describedNames(docstring: string): Map<string, string> {
  const entries = sectionsOf(docstring).flatMap(({ title, entries }) => (NAME_LISTS.test(title) ? entries : []));
  return new Map(
    entries.flatMap(({ name, lines }) =>
      lines.length === 0
        ? []
        : name.split(",").map((each) => [each.replace(/[\\*\s]/g, ""), lines.join("\n")] as const),
    ),
  );
}

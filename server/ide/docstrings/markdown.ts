// Docstrings as Markdown.

import { blockEnd, dedented, type Entry, indentOf, isUnderline, sectionsOf } from "./sections.js";

const INLINE =
  /``(.+?)``|(?::[\w:]+:)?`([^`]+)`(_{0,2})|https?:\/\/[^\s<>]+|\*\*\w[^*]*\*\*|(?<![\w*])\*\w[^*]*(?<=\S)\*(?![\w*])|[<>*_\\]/g;

function code(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

/** Converts reST's inline markup, and escapes what Markdown or HTML would swallow. */
function inline(text: string): string {
  return text.replace(INLINE, (whole, literal?: string, interpreted?: string, link?: string) => {
    if (literal !== undefined) return code(literal);
    if (interpreted === undefined) return whole.length === 1 ? `\\${whole}` : whole;
    const titled = /^(.+?)\s+<(.+)>$/.exec(interpreted);
    if (link)
      return titled !== null && /^https?:/.test(titled[2])
        ? `[${inline(titled[1])}](${titled[2]})`
        : inline(interpreted);
    if (!whole.startsWith(":")) return code(interpreted);
    const [, series, number] = /^:(pep|rfc):`(\d+)/.exec(whole) ?? [];
    if (series === "pep") return `[PEP ${number}](https://peps.python.org/pep-${number.padStart(4, "0")}/)`;
    if (series === "rfc") return `[RFC ${number}](https://www.rfc-editor.org/rfc/rfc${number})`;
    return code(titled?.[1] ?? interpreted.replace(/^~(?:.*\.)?|^[!.]/, ""));
  });
}

function fenced(lines: readonly string[], language: string): string[] {
  const fence = lines.some((line) => line.includes("```")) ? "`````" : "```";
  return ["", fence + language, ...dedented(lines), fence, ""];
}

const DIRECTIVE_TITLES: Readonly<Record<string, string>> = {
  versionadded: "Added in version",
  versionchanged: "Changed in version",
  versionremoved: "Removed in version",
  deprecated: "Deprecated since version",
  seealso: "See also",
};

function directive(name: string, argument: string, body: readonly string[]): string[] {
  const content = body.filter((line) => !/^\s*:[\w-]+:(?: |$)/.test(line));
  if (/^(?:code|code-block|sourcecode|doctest|testcode|ipython)$/.test(name))
    return fenced(content, argument || "python");
  if (name === "math") return fenced([argument, ...content], "text");
  const isVersioned = name !== "seealso" && Object.hasOwn(DIRECTIVE_TITLES, name);
  const title = Object.hasOwn(DIRECTIVE_TITLES, name) ? DIRECTIVE_TITLES[name] : name[0].toUpperCase() + name.slice(1);
  const head = isVersioned ? `**${title} ${inline(argument)}**` : `**${title}:** ${inline(argument)}`.trimEnd();
  return ["", ...[head, ...prose(dedented(content))].map((line) => `> ${line}`.trimEnd()), ""];
}

function prose(lines: readonly string[]): string[] {
  const output: string[] = [];
  for (let index = 0; index < lines.length; ) {
    const line = lines[index];
    const text = line.trim();
    const indented = blockEnd(lines, index + 1, indentOf(line));
    const called = /^\.\. +([\w-]+)::\s*(.*)/.exec(text);
    let end = index + 1;
    if (text.startsWith("```")) {
      while (end < lines.length && !lines[end].trim().startsWith("```")) end++;
      output.push(...fenced(lines.slice(index + 1, end++), text.replace(/^`+/, "")));
    } else if (text.startsWith(">>>")) {
      while (end < lines.length && lines[end] !== "") end++;
      output.push(...fenced(lines.slice(index, end), "python"));
    } else if (called !== null) {
      end = indented;
      output.push(...directive(called[1], called[2], lines.slice(index + 1, end)));
    } else if (text.endsWith("::") && indented > end) {
      end = indented;
      output.push(inline(text.replace(/(?:^|\s)::$|:$/, "")), ...fenced(lines.slice(index + 1, end), "python"));
    } else if (text !== "" && isUnderline(lines[end]?.trim())) {
      output.push("", `**${inline(text)}**`, "");
      end++;
    } else {
      const bullet = /^\s*(?:[-*+]|\d+\.) +/.exec(line)?.[0] ?? "";
      // Markdown would join a line to the one before, or take an indented one for code.
      const isSetOff =
        bullet === "" &&
        text !== "" &&
        index > 0 &&
        lines[index - 1] !== "" &&
        indentOf(line) !== indentOf(lines[index - 1]);
      if (isSetOff && !/^\s*(?:[-*+]|\d+\.) /.test(lines[index - 1])) output[output.length - 1] += "  ";
      output.push(bullet === "" ? inline(text).replace(/^#/, "\\#") : bullet + inline(line.slice(bullet.length)));
    }
    index = end;
  }
  return output;
}

function entry({ name, type, lines }: Entry): string[] {
  const head = [name && code(name.replaceAll("\\", "")), type && (name ? `(${inline(type)})` : inline(type))]
    .filter(Boolean)
    .join(" ");
  const [first = "", ...rest] = prose(lines);
  return [`- ${[head, first].filter(Boolean).join(": ")}`, ...rest.map((line) => line && `  ${line}`)];
}

/** Puts each link on one line with its address, wherever the docstring gives that. */
function withWholeLinks(docstring: string): string {
  const targets = new Map<string, string>();
  const rest = docstring.replace(
    /^[ \t]*\.\. _`?([^:`\n]+)`?:\s+(https?:\S+)[ \t]*$/gm,
    (_, name: string, address: string) => {
      targets.set(name.toLowerCase(), address);
      return "";
    },
  );
  return rest.replace(
    /``[^`]+``|(:[\w:]+:)?`([^`]+)`(_{0,2})|\b([A-Za-z\d]+)_(?![\w(])/g,
    (whole, role?: string, quoted?: string, link?: string, word?: string) => {
      if (word === undefined && !role && !link) return whole;
      const text = (word ?? quoted ?? "").replace(/\s*\n\s*/g, " ");
      const address = role ? undefined : targets.get(text.toLowerCase());
      if (address !== undefined) return `\`${text} <${address}>\`_`;
      return word === undefined ? `${role ?? ""}\`${text}\`${link}` : whole;
    },
  );
}

export function docstringToMarkdown(docstring: string): string {
  const blocks = sectionsOf(withWholeLinks(docstring)).flatMap(({ title, lines, entries }) => [
    title && `**${inline(title)}**`,
    [...prose(lines), ...entries.flatMap(entry)].join("\n").replace(/^\n+|\n+$/g, ""),
  ]);
  return blocks
    .filter(Boolean)
    .join("\n\n")
    .replace(/\n{3,}(?=`{3}|>)|(?<=`{3})\n{3,}/g, "\n\n");
}

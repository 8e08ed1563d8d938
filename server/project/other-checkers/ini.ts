// Reads an INI file as Python's `configparser` does, and keeps the positions.

import type { Extent, TomlSpan } from "../config/toml-spans.js";

export interface IniOption extends TomlSpan {
  /** In lower case. */
  readonly name: string;
  /** Its lines are trimmed, and joined by line feeds. */
  readonly text: string;
}

export interface IniSection {
  readonly name: string;
  readonly header: Extent;
  readonly options: readonly IniOption[];
}

export interface Ini {
  /** Each has the options of `[DEFAULT]` that it does not set itself. */
  readonly sections: readonly IniSection[];
  readonly faults: readonly (Extent & { readonly message: string })[];
}

export function parseIni(text: string): Ini {
  const sections: (IniSection & { options: IniOption[] })[] = [];
  const faults: Ini["faults"][number][] = [];
  // The indentation of the option that deeper lines continue.
  let depth = Infinity;
  for (const { 1: indent, 2: written, index } of text.matchAll(/^([^\S\r\n]*)([^\s#;].*)/gm)) {
    const line = written.trimEnd();
    const start = index + indent.length;
    const end = start + line.length;
    const options = sections.at(-1)?.options;
    const last = options?.at(-1);
    if (options !== undefined && last !== undefined && indent.length > depth) {
      const value = { start: last.text === "" ? start : last.value.start, end };
      options[options.length - 1] = { ...last, text: `${last.text}\n${line}`.trim(), value };
      continue;
    }
    depth = Infinity;
    const name = /^\[(.+)\]/.exec(line)?.[1];
    const option = /^([^=:]+?)\s*[=:]\s*(.*)/.exec(line);
    if (name !== undefined) sections.push({ name, header: { start, end }, options: [] });
    else if (options === undefined) faults.push({ start, end, message: "This line is in no section" });
    else if (option === null) faults.push({ start, end, message: "This line is neither a section nor `name = value`" });
    else {
      const [key, value] = [
        { start, end: start + option[1].length },
        { start: end - option[2].length, end },
      ];
      options.push({ name: option[1].toLowerCase(), text: option[2], key, value });
      depth = indent.length;
    }
  }
  const defaults = sections.filter(({ name }) => name === "DEFAULT").flatMap(({ options }) => options);
  for (const { options } of sections)
    options.unshift(...defaults.filter(({ name }) => !options.some((own) => own.name === name)));
  return { sections, faults };
}

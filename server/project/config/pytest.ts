// pytest's own settings, from whichever of its files a folder has.

import { parse } from "smol-toml";
import { parseIni } from "../other-checkers/ini.js";
import { isTable } from "./kinds.js";

/** In pytest's order, each with the tables or the section that holds the settings. */
const SOURCES: readonly (readonly [string, ...string[]])[] = [
  ["pytest.toml", "pytest"],
  [".pytest.toml", "pytest"],
  ["pytest.ini", "pytest"],
  [".pytest.ini", "pytest"],
  ["pyproject.toml", "tool.pytest.ini_options", "tool.pytest"],
  ["tox.ini", "pytest"],
  ["setup.cfg", "tool:pytest"],
];

export type PytestSettings = ReadonlyMap<string, readonly string[]>;

function wordsOf(value: unknown): readonly string[] {
  if (Array.isArray(value)) return value.filter((each) => typeof each === "string");
  return typeof value === "string" ? value.split(/\s+/).filter((each) => each !== "") : [];
}

function fromToml(text: string, path: string): PytestSettings | null {
  let table: unknown;
  try {
    table = parse(text);
  } catch {
    // pytest itself says what is wrong with the file.
    return null;
  }
  for (const key of path.split(".")) table = isTable(table) ? table[key] : null;
  return isTable(table) ? new Map(Object.entries(table).map(([key, value]) => [key, wordsOf(value)])) : null;
}

function fromIni(text: string, name: string): PytestSettings | null {
  const options = parseIni(text).sections.find((each) => each.name === name)?.options;
  return options ? new Map(options.map((each) => [each.name, wordsOf(each.text.replace(/\s[#;].*/g, ""))])) : null;
}

/** `read` gives the text of a file in the project's root, or nothing. */
export function readPytestSettings(read: (name: string) => string): PytestSettings {
  for (const [name, ...places] of SOURCES) {
    const text = read(name).replace(/^\uFEFF/, "");
    for (const place of text.includes("pytest") ? places : []) {
      const settings = name.endsWith(".toml") ? fromToml(text, place) : fromIni(text, place);
      if (settings !== null) return settings;
    }
  }
  return new Map();
}

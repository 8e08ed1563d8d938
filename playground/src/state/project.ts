// All that the playground shows and shares, as plain data, and the checks on data that comes from outside.

import { NEWEST_VERSION, OLDEST_VERSION } from "../../../server/project/config/declaration.js";
import { isList, isTable } from "../../../server/project/config/kinds.js";
import { PRESET_NAMES } from "../../../server/project/settings.js";

export interface ProjectFile {
  /** Relative to the project, with slashes. */
  readonly name: string;
  readonly text: string;
}

/** Null leaves a choice to the project's own settings. */
export interface Choices {
  readonly python: string | null;
  readonly preset: string | null;
}

export interface Project extends Choices {
  readonly files: readonly ProjectFile[];
  /** The name of the file that is shown. */
  readonly active: string;
}

export const PRESETS: readonly string[] = PRESET_NAMES;
export const PYTHON_VERSIONS = Array.from(
  { length: NEWEST_VERSION - OLDEST_VERSION + 1 },
  (_, index) => `3.${NEWEST_VERSION - index}`,
);
export const MAX_FILES = 50;
const MAX_NAME_LENGTH = 200;
const PATH_PART = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;
const KNOWN_KIND = /\.(?:pyi?|toml|ini|cfg|json)$|(?:^|\/)py\.typed$/;

export function isPython(name: string): boolean {
  return /\.pyi?$/.test(name);
}

/** Why a file cannot have this name beside the others, as a sentence. */
export function faultOfName(name: string, others: readonly string[]): string | null {
  if (name.length > MAX_NAME_LENGTH) return `A name has at most ${MAX_NAME_LENGTH} characters.`;
  if (!name.split("/").every((part) => PATH_PART.test(part)))
    return "A name is made of letters, digits, dots, dashes and underscores, with slashes between folders.";
  if (!KNOWN_KIND.test(name)) return "A name ends in .py, .pyi, .toml, .ini, .cfg or .json.";
  if (others.includes(name)) return `There is already a file named ${name}.`;
  const clash = others.find((other) => other.startsWith(`${name}/`) || name.startsWith(`${other}/`));
  if (clash !== undefined) return `${name} and ${clash} would make one path both a file and a folder.`;
  return others.length < MAX_FILES ? null : `A project has at most ${MAX_FILES} files.`;
}

function choiceAmong(value: unknown, known: readonly string[], what: string): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value === "string" && known.includes(value)) return value;
  throw new Error(`It names a ${what} that this playground does not know.`);
}

/** Throws an error whose message tells the user what is wrong. */
export function readProject(data: unknown): Project {
  if (!isTable(data) || !isList(data.files) || data.files.length === 0) throw new Error("It holds no files.");
  const files: ProjectFile[] = [];
  for (const file of data.files) {
    if (!isTable(file) || typeof file.name !== "string" || typeof file.text !== "string")
      throw new Error("One of its files has no name or no text.");
    const fault = faultOfName(
      file.name,
      files.map(({ name }) => name),
    );
    if (fault !== null) throw new Error(`One of its files cannot be made. ${fault}`);
    files.push({ name: file.name, text: file.text });
  }
  return {
    files,
    active: (files.find(({ name }) => name === data.active) ?? files[0]).name,
    python: choiceAmong(data.python, PYTHON_VERSIONS, "Python version"),
    preset: choiceAmong(data.preset, PRESETS, "preset"),
  };
}

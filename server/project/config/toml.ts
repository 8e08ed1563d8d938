// Reads TOML, turning its faults into problems with a position.

import { readSettingsFile } from "../files/disk.js";
import type { ProjectProblem } from "../settings.js";
import type { Table } from "./kinds.js";
import type { ConfigFile } from "./layer.js";

export interface TomlDocument {
  readonly file: ConfigFile;
  /** Empty if there is a problem. */
  readonly table: Table;
  readonly problem: ProjectProblem | null;
}

export function parseToml(file: ConfigFile): TomlDocument {
  // Loaded on demand, since workers and projects without configuration never need it.
  const { parse, TomlError }: typeof import("smol-toml") = require("smol-toml");
  try {
    return { file, table: parse(file.toml, { integersAsBigInt: "asNeeded" }), problem: null };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n", 1)[0].replace(/^Invalid TOML document: /, "");
    const linesBefore = file.toml.split("\n", error.line - 1);
    const offset = linesBefore.reduce((sum, line) => sum + line.length + 1, error.column - 1);
    const start = Math.max(0, Math.min(offset, file.text.length));
    const location = { path: file.path, text: file.text, start, end: Math.min(start + 1, file.text.length) };
    return failed(file, `Invalid TOML: ${cause}`, location);
  }
}

export function readToml(path: string): TomlDocument {
  const result = readSettingsFile(path);
  if ("text" in result) return parseToml({ path, text: result.text, toml: result.text });
  return failed(
    { path, text: "", toml: "" },
    `Cannot read the configuration file \`${path}\`: ${result.problem}`,
    null,
  );
}

function failed(file: ConfigFile, message: string, location: ProjectProblem["location"]): TomlDocument {
  const problem = {
    id: "invalid-configuration",
    severity: "fatal",
    message,
    help: null,
    path: file.path,
    location,
  } as const;
  return { file, table: {}, problem };
}

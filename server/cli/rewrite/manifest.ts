// The `[tool.tyto]` table that stands for a project's present settings.

import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse, stringify } from "smol-toml";
import type { ProjectSettings } from "../../project/settings.js";
import { UsageError } from "../exit.js";

/** Null if there is no such file. Throws if the project's settings cannot be written into it. */
export function manifestText(path: string, { layers, problems }: ProjectSettings): string | null {
  const fatal = problems.find(({ severity }) => severity === "fatal");
  if (fatal !== undefined) throw new UsageError(`${fatal.path ?? "The settings"}: ${fatal.message}`);
  const own = layers.find(
    ({ role, keys, title }) => role === "project" && (keys[1] === "tyto" || basename(title) === "tyto.toml"),
  );
  if (own !== undefined) throw new UsageError(`\`${own.title}\` has Tyto's settings already`);
  return existsSync(path) ? readFileSync(path, "utf8") : null;
}

/** What to add to the end of the manifest, with its line ends. */
export function settingsAppendix(
  manifest: string,
  { layers, preset }: ProjectSettings,
  baseline: string | null,
): string {
  const carried = layers.filter(({ role }) => role === "project");
  const tyto = {
    ...Object.assign({}, ...carried.map(({ table }) => table)),
    preset,
    ...(carried.some(({ imported }) => imported) && { "import-settings": "none" }),
    ...(baseline !== null && { baseline }),
  };
  const gap = manifest.trim() === "" || /\n\r?\n$/.test(manifest) ? "" : manifest.endsWith("\n") ? "\n" : "\n\n";
  const text = `${gap}${stringify({ tool: { tyto } }).trimEnd()}\n`;
  const appendix = manifest.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
  try {
    parse(manifest.replace(/^\uFEFF/, "") + appendix);
  } catch {
    throw new UsageError("`pyproject.toml` writes `tool` as an inline table, so no table can be added below it");
  }
  return appendix;
}

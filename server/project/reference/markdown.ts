// Generates the reference section of docs/configuration.md from the declared settings.
//
// This folder generates the reference and the schema of the settings from their declarations.

import { OVERRIDE_SETTINGS, SECTIONS, type Setting, topLevelSettings } from "../config/declaration.js";
import { defaultExcludedFolders } from "../config/globs.js";

export function settingsReference(): string {
  const blocks = ["### Top level", table(topLevelSettings().filter(({ name }) => !name.includes(".")))];
  for (const [section, doc] of Object.entries(SECTIONS)) {
    const settings =
      section === "overrides"
        ? Object.values(OVERRIDE_SETTINGS)
        : topLevelSettings().filter(({ name }) => name.startsWith(`${section}.`));
    blocks.push(`### \`${section}\``, doc);
    if (settings.length > 0) blocks.push(table(settings));
    if (section !== "src") continue;
    const folders = defaultExcludedFolders().map((name) => `\`${name}\``);
    blocks.push(`Folders of these names are excluded by default, at any depth: ${folders.join(", ")}.`);
  }
  return `${blocks.join("\n\n")}\n`;
}

function table(settings: readonly Setting<unknown>[]): string {
  const keyOf = (name: string) => `\`${name.slice(name.indexOf(".") + 1)}\``;
  const rows = settings.map(({ name, alias, kind, doc, default: fallback, example }) => {
    const meaning = alias === undefined ? doc : `${doc} Also accepted as ${keyOf(alias)}.`;
    return `| ${keyOf(name)} | ${meaning} | ${kind.expected} | ${fallback} | \`${example}\` |`;
  });
  return ["| Key | Meaning | Value | Default | Example |", "| --- | --- | --- | --- | --- |", ...rows].join("\n");
}

// A project and its problems as Markdown, for an issue tracker.

import { version } from "../../../package.json";
import type { Problem } from "../editor/problems.js";
import type { Project } from "./project.js";

/** The fence is longer than any in the text, so the text cannot end it. */
function fenced(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text.replace(/\n$/, "")}\n${fence}`;
}

function languageOf(name: string): string {
  return /\.pyi?$/.test(name) ? "python" : (/\.(toml|ini|json)$/.exec(name)?.[1] ?? "text");
}

/** `link` is null for a project that is too large for one. */
export function bugReport(
  { files, python, preset }: Project,
  problems: readonly Problem[],
  link: string | null,
): string {
  const command = ["tyto check", python && `--python-version ${python}`, preset && `--preset ${preset}`];
  const lines = problems.map(
    ({ name, line, column, severity, rule, message }) => `${name}:${line}:${column}: ${severity}[${rule}] ${message}`,
  );
  const sections = [
    "### What I expected\n\n<!-- Say what should have been reported, or should not. -->",
    "### Code",
    ...files.map(({ name, text }) => `\`${name}\`:\n\n${fenced(languageOf(name), text)}`),
    "### What Tyto reports",
    fenced(
      "text",
      [`$ ${command.filter(Boolean).join(" ")}`, ...(lines.length > 0 ? lines : ["No problems"])].join("\n"),
    ),
    `Tyto ${version}, in the ${link === null ? "playground" : `[playground](<${link}>)`}`,
  ];
  return `${sections.join("\n\n")}\n`;
}

// The rules' declarations as Markdown, for `tyto explain`, SARIF and docs/rules.md.

import { allRules, earlierNamesOf, RULES, type Rule } from "./rules.js";

const LANGUAGES = new Map([
  ["py", "python"],
  ["pyi", "python"],
  ["toml", "toml"],
]);

function dedent(code: string): string {
  const margin = /^\n( *)/.exec(code)?.[1] ?? "";
  return `${code.replaceAll(`\n${margin}`, "\n").trim()}\n`;
}

/** The text of each file, by name. */
export function exampleFiles(rule: Rule): Record<string, string> {
  const { example } = RULES[rule];
  const files = Object.entries(typeof example === "string" ? { "main.py": example } : example);
  return Object.fromEntries(files.map(([name, code]) => [name, dedent(code)]));
}

export function ruleDocumentation(rule: Rule): string {
  const { summary, details, remedy, example } = RULES[rule];
  const blocks = Object.entries(exampleFiles(rule)).map(([name, code]) => {
    const block = `\`\`\`${LANGUAGES.get(name.slice(name.lastIndexOf(".") + 1)) ?? ""}\n${code}\`\`\``;
    return typeof example === "string" ? block : `\`${name}\`:\n\n${block}`;
  });
  return [summary, details, ...blocks, `**How to fix it:** ${remedy}`].join("\n\n");
}

export function rulePage(rule: Rule, headingLevel: number): string {
  const earlier = earlierNamesOf(rule).map((name) => ` | Earlier name: \`${name}\``);
  const facts = `Default level: ${RULES[rule].level}${earlier.join("")}`;
  return `${"#".repeat(headingLevel)} ${rule}\n\n${facts}\n\n${ruleDocumentation(rule)}\n`;
}

/** The generated part of docs/rules.md. */
export function rulesReference(): string {
  const rows = allRules().map(
    (rule) => `| [\`${rule}\`](#${rule}) | ${RULES[rule].level} | ${RULES[rule].summary} |\n`,
  );
  const table = `| Rule | Default | Reported when |\n| --- | --- | --- |\n${rows.join("")}`;
  return [table, ...allRules().map((rule) => rulePage(rule, 2))].join("\n");
}

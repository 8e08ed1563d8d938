// Reads the Markdown type tests, and compares what a file reports with what its comments say.

import { LineIndex } from "../../server/syntax/line-index.js";

/** A heading starts a test. Configuration is inherited by the headings below. */
export function readCases(markdown) {
  const sections = [{ level: 0, title: "", toml: "", files: {} }];
  const cases = [sections[0]];
  for (const [, hashes, title, name, language, code] of markdown.matchAll(
    /^(#+) +(.*)$|^(?:`([^`\n]+)`:\n+)?```(\w*)\n([\s\S]*?)^```$/gm,
  )) {
    if (hashes) {
      while (sections.at(-1).level >= hashes.length) sections.pop();
      sections.push({ level: hashes.length, title, toml: sections.at(-1).toml, files: {} });
      cases.push(sections.at(-1));
      continue;
    }
    const current = sections.at(-1);
    const path = name ?? { py: "main.py", pyi: "main.pyi" }[language];
    if (path) current.files[path] = (current.files[path] ?? "") + code;
    else if (language === "toml") current.toml = code;
  }
  return cases.filter(({ files }) => Object.keys(files).length > 0);
}

function readAssertions(source) {
  const assertions = [];
  let pending = [];
  for (const [line, text] of source.split("\n").entries()) {
    for (const [, revealed, rule, part] of text.matchAll(
      /# (?:revealed: (.*?)(?= {2}#|$)|error: \[([\w-]+)\](?: "(.*)")?)/g,
    )) {
      pending.push(revealed ? { code: "revealed-type", revealed } : { code: rule, part });
    }
    if (text.trimStart().startsWith("#")) continue;
    assertions.push(...pending.map((assertion) => ({ ...assertion, line })));
    pending = [];
  }
  return assertions;
}

/** One sentence for each assertion that fails and each diagnostic that none asked for. */
export function mismatches(source, diagnostics) {
  const lines = new LineIndex(source);
  const left = diagnostics
    .filter(({ code }) => code !== "undefined-reveal" || source.includes("[undefined-reveal]"))
    .map((each) => ({
      ...each,
      line: lines.lineOf(each.primary?.start ?? 0),
      text: `${each.message} ${each.primary?.label ?? ""}`.trim(),
    }));
  const at = (line) => `\`${source.split("\n")[line].trim()}\``;
  const missing = readAssertions(source).filter(({ line, code, revealed, part }) => {
    const fits = (text) => (revealed ? text.endsWith(` \`${revealed}\``) : text.includes(part ?? ""));
    const index = left.findIndex((each) => each.line === line && each.code === code && fits(each.text));
    if (index >= 0) left.splice(index, 1);
    return index < 0;
  });
  return [
    ...missing.map(({ line, code, revealed }) => `${at(line)}: missing ${revealed ?? `[${code}]`}`),
    ...left.map(({ line, code, text }) => `${at(line)}: unexpected [${code}] ${text}`),
  ];
}

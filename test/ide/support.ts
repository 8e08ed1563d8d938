// Projects in memory whose source has a cursor `¦` or a selection `«...»`, and ways to read results as text.

import { memoryProject, ROOT } from "../support/project.js";

export function dedent(text) {
  const lines = text.replace(/^\n/, "").replace(/ +$/, "").split("\n");
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(margin)).join("\n");
}

/** `source` is that of main.py, or a record of files. */
export function open(source, toml = "") {
  const marked = typeof source === "string" ? { "main.py": source } : source;
  const texts = {};
  let [name, start, end] = [Object.keys(marked)[0], 0, 0];
  for (const [path, written] of Object.entries(marked)) {
    const text = written.startsWith("\n") ? dedent(written) : written;
    texts[path] = text.replace(/[¦«»]/g, "");
    if (texts[path] === text) continue;
    [name, start] = [path, text.search(/[¦«]/)];
    end = text.includes("»") ? text.indexOf("»") - 1 : start;
  }
  const project = memoryProject(texts, toml);
  const file = project.file(name);
  const files = () => Object.keys(texts).map(project.file);
  const workspace = { files, filesToEdit: files, isUpToDate: () => true };
  return {
    ...project,
    workspace,
    name,
    file,
    offset: start,
    span: { start, end },
    whole: { start: 0, end: file.text().length },
  };
}

export function nameOf(file) {
  return file.path.replace(`${ROOT}/`, "").replace("bundled:stdlib/", "");
}

/** The file, and the line with the span in brackets. */
export function show({ file, span: { start, end } }) {
  const text = file.text();
  const before = text.slice(text.lastIndexOf("\n", start - 1) + 1, start);
  return `${nameOf(file)}: ${`${before}[${text.slice(start, end)}]${text.slice(end).split("\n")[0]}`.trim()}`;
}

export function applied(text, edits) {
  return edits.reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

/** Without the edits that need confirmation. */
export function appliedToFiles({ files }) {
  const sure = files
    .map(({ file, edits }) => [file, edits.filter(({ doubt }) => !doubt)])
    .filter(([, edits]) => edits.length > 0);
  return Object.fromEntries(sure.map(([file, edits]) => [nameOf(file), applied(file.text(), edits)]));
}

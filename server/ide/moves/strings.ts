// The dotted names of modules in strings: patch targets, settings, and the arguments of `import_module`.

import type { PythonModule, SourceFile } from "../../project/model.js";
import type { Str } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { exportedDefinitions } from "../cursor/origins.js";
import { finalName, type Site, siteAt } from "../cursor/site.js";
import { contentSpan } from "../cursor/strings.js";
import { occurrencesOf, startOfLine } from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import type { Relocation } from "./relocation.js";

const IMPORTERS = new Set(["import_module", "__import__", "importorskip", "find_spec"]);

/** Whether the parts after a module's name are something that it has. */
function isMember(module: PythonModule, rest: string): boolean {
  const [name] = rest.slice(1).split(/[.:]/);
  return rest === "" || exportedDefinitions(module, name).length > 0;
}

function editOfString(site: Site, node: Str, relocation: Relocation): TextEdit | null {
  const span = contentSpan(node);
  const dotted = /^[\w.]+(?=(?::[\w.]+)?$)/.exec(node.value)?.[0];
  if (span === null || dotted === undefined) return null;
  const { file, parent } = site;
  const call = parent?.node.kind === NodeKind.Call && parent.node.args[0] === node ? parent.node : null;
  const isImported = call !== null && IMPORTERS.has(finalName(call.callee) ?? "");
  const parts = dotted.split(".");
  for (let count = parts.length; count > 0 && !parts.includes(""); count--) {
    const name = parts.slice(0, count).join(".");
    const module = file.program.resolveModule(name, file);
    if (module === null) continue;
    const rest = node.value.slice(name.length);
    const text = relocation.nameAfter(name, file);
    // One word alone may be anything, and so may a file's name such as `util.py`.
    if (text === name || (count === 1 && !isImported && (rest === "" || !isMember(module, rest)))) return null;
    const edit = { start: span.start, end: span.start + name.length, text };
    return isMember(module, rest) ? edit : { ...edit, doubt: "A string" };
  }
  return null;
}

/** A module's full name inside a longer string: an import in generated code or in an example, or a mention. */
function editInText(file: SourceFile, end: number, relocation: Relocation): TextEdit | null {
  const before = file.text().slice(startOfLine(file.text(), end), end);
  const name = /(?<![\w.])\w+(?:\.\w+)+$/.exec(before)?.[0];
  const text = name === undefined ? name : relocation.nameAfter(name, file);
  if (name === undefined || text === undefined || text === name) return null;
  const edit = { start: end - name.length, end, text };
  return /\b(?:from|import) $/.test(before.slice(0, -name.length)) ? edit : { ...edit, doubt: "A string" };
}

export function movedInStrings(file: SourceFile, relocation: Relocation): TextEdit[] {
  return [...relocation.words].flatMap((word) =>
    occurrencesOf(file.text(), word).flatMap((offset) => {
      const site = siteAt(file, offset);
      const { node } = site;
      if (node.kind !== NodeKind.Str && node.kind !== NodeKind.FString) return [];
      const whole = node.kind === NodeKind.Str ? editOfString(site, node, relocation) : null;
      return whole ?? editInText(file, offset + word.length, relocation) ?? [];
    }),
  );
}

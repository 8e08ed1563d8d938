// The fixes that follow from a finding's rule and the syntax under it.
//
// This folder makes the edits that mend a finding.

import type { Finding } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { type Node, NodeKind, type Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { substituted } from "../../syntax/substitution.js";
import { nodePath } from "../../syntax/visit.js";
import { type Fix, insertion } from "./edits.js";

export function fixFor({ rule, span }: Finding, file: SourceFile): Fix | null {
  switch (rule) {
    case "redundant-cast":
      return removeCast(file.parsedInFull(), span);
    case "unused-coroutine":
      return addAwait(file.parsedInFull(), span);
    case "undefined-reveal":
      return importRevealType(file);
    default:
      return null;
  }
}

/** The nodes from the module down to the call that has exactly this span; none if there is no such call. */
function pathToCall({ module }: ParsedFile, span: Span): Node[] {
  const path = nodePath(module, span.start);
  const isCall = (node: Node) => node.kind === NodeKind.Call && node.start === span.start && node.end === span.end;
  return path.slice(0, path.findIndex(isCall) + 1);
}

function removeCast(parsed: ParsedFile, span: Span): Fix | null {
  const [parent, call] = pathToCall(parsed, span).slice(-2);
  if (call?.kind !== NodeKind.Call) return null;
  const value = call.args.at(1) ?? call.keywords.find(({ name }) => name?.name === "val")?.value;
  if (value === undefined) return null;
  const source = parsed.text.slice(value.start, value.end);
  const isInCastOnly = (offset: number) =>
    (call.start < offset && offset < value.start) || (value.end <= offset && offset < call.end);
  const text = substituted(parsed.text, call, parent, value, source);
  return {
    title: "Remove the `cast`",
    isSafe: !parsed.comments.some((offset, index) => index % 2 === 0 && isInCastOnly(offset)),
    edits: [{ start: call.start, end: call.end, text }],
  };
}

function addAwait(parsed: ParsedFile, span: Span): Fix | null {
  const owner = pathToCall(parsed, span).findLast(
    (node) => node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef,
  );
  if (owner?.kind !== NodeKind.FunctionDef || !owner.isAsync) return null;
  return { title: "Add `await`", isSafe: false, edits: [insertion(span.start, "await ")] };
}

function importRevealType(file: SourceFile): Fix | null {
  const { text, module } = file.parsed();
  const first = module.statements.find((statement, index) =>
    statement.kind === NodeKind.ExpressionStatement
      ? index > 0 || statement.value.kind !== NodeKind.Str
      : statement.kind !== NodeKind.ImportFrom || statement.module?.name !== "__future__",
  );
  if (first === undefined) return null;
  const source = file.program.pythonVersion >= 11 ? "typing" : "typing_extensions";
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  return {
    title: `Import it from \`${source}\``,
    isSafe: false,
    edits: [insertion(first.start, `from ${source} import reveal_type${lineBreak}`)],
  };
}

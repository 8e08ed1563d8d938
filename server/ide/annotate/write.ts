// Writes the annotations of one file, with the imports that they need.

import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { applyEdits, insertion } from "../../rules/fixes/edits.js";
import { NodeKind } from "../../syntax/ast.js";
import { parseModule } from "../../syntax/parse.js";
import type { Type } from "../../types/model.js";
import { bodyScopeOf, isStatement, type Site, siteAt, wholeFileSite } from "../cursor/site.js";
import { spellAnnotation } from "../imports/annotations.js";
import type { ImportRequest } from "../imports/insertion.js";
import { ImportBlock, sortedEdits } from "../imports/insertion.js";
import { Speller } from "../imports/speller.js";
import type { TextEdit } from "../model.js";
import type { Gap } from "./clues.js";
import { withoutSelf } from "./readable.js";
import { weighGap } from "./weigh.js";

export interface AnnotatedFile {
  /** The text that the edits are for. */
  readonly source: string;
  readonly edits: readonly TextEdit[];
  readonly written: readonly Gap["kind"][];
  readonly hasSyntaxErrors: boolean;
}

function editFor(kind: Gap["kind"], name: Site, text: string): TextEdit {
  const owner = name.parent?.node;
  const { end } = name.node;
  if (kind === "return" && owner?.kind === NodeKind.FunctionDef)
    return insertion(owner.parameterList.end, ` -> ${text}`);
  // With an annotation, a default has spaces around its `=`.
  const equals = kind === "parameter" ? /^[ \t]*=[ \t]*/.exec(name.file.text().slice(end, end + 80)) : null;
  return equals === null
    ? insertion(end, `: ${text}`)
    : { start: end, end: end + equals[0].length, text: `: ${text} = ` };
}

class AnnotationWriter {
  readonly edits: TextEdit[] = [];
  readonly written: Gap["kind"][] = [];
  requests: readonly ImportRequest[] = [];
  /** Where the first statement that needs an import starts. */
  firstNeed = Number.POSITIVE_INFINITY;

  constructor(private readonly file: SourceFile) {}

  write(gap: Gap, type: Type): boolean {
    const name = siteAt(this.file, gap.offset);
    const statement = name.closest(({ node }) => isStatement(node)) ?? name;
    const { node } = statement;
    const scope =
      (node.kind === NodeKind.FunctionDef && statement.scope.unit.typeParameterScopeOf(node)) || statement.scope;
    const speller = new Speller(scope, node.start, true, this.requests);
    const text = spellAnnotation(speller, type, scope, bodyScopeOf(statement) ?? scope);
    if (text === null) return false;
    if (speller.requests.length > this.requests.length) this.firstNeed = Math.min(this.firstNeed, node.start);
    this.requests = speller.requests;
    this.edits.push(editFor(gap.kind, name, text));
    this.written.push(gap.kind);
    return true;
  }
}

export function annotateFile(file: SourceFile, gaps: readonly Gap[]): AnnotatedFile {
  const options = { isNotebook: file.notebook() !== null };
  const parses = (text: string) => parseModule(text, options).errors.length === 0;
  const writer = new AnnotationWriter(file);
  wholeFileSite(file);
  for (const gap of isLibrary(file.origin) ? [] : gaps.toSorted((a, b) => a.offset - b.offset)) {
    const type = weighGap(gap);
    if (type !== null && !writer.write(gap, type)) writer.write(gap, withoutSelf(type));
  }
  const imports = writer.requests.length === 0 ? [] : new ImportBlock(file, writer.firstNeed).edits(writer.requests);
  const edits = sortedEdits([...imports, ...writer.edits]);
  if (edits.length === 0 || parses(applyEdits(file.text(), edits)))
    return { source: file.text(), edits, written: writer.written, hasSyntaxErrors: false };
  if (parses(file.text())) throw new Error("The annotated text would not parse");
  return { source: file.text(), edits: [], written: [], hasSyntaxErrors: true };
}

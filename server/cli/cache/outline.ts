// Fingerprints of a file's parts, cut where the binder cuts its units, so that an edit in a body stays there.

import { globalsDeclaredByBodies, importedSubmodules } from "../../binder/summaries.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { SourceFile } from "../../project/model.js";
import { Project } from "../../project/project.js";
import type { ProjectSettings } from "../../project/settings.js";
import { type FunctionDef, type Node, NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { digestOf } from "./digests.js";

/** For a thread that has no project of its own. */
export function fileOpener(settings: ProjectSettings): (path: string) => SourceFile {
  const { program } = new Project(settings, new FileSystem("frozen"));
  return (path) => program.file(path);
}

export class Outline {
  /** The outermost ones, in order. */
  private readonly functions: FunctionDef[] = [];

  constructor(private readonly file: SourceFile) {
    const visit = (node: Node): void => {
      if (node.kind === NodeKind.FunctionDef) this.functions.push(node);
      else if (node.kind > NodeKind.Missing) forEachChild(node, visit);
    };
    visit(file.parsed().module);
  }

  digest(): string {
    const { text, errors } = this.file.parsed();
    // After an error, the text of a body can change how the code around it is read.
    if (errors.length > 0 || this.file.isNotebook) return digestOf(JSON.stringify([text, this.file.notebook()?.cells]));
    const globals = globalsDeclaredByBodies(this.file);
    const parts = [[...importedSubmodules(this.file)].join()];
    let copied = 0;
    for (const definition of this.functions) {
      const { body } = definition;
      const attributes = body.assignedAttributes;
      parts.push(text.slice(copied, body.start), `${body.hasYield} ${globals?.get(definition) ?? ""} ${attributes}`);
      copied = body.end;
    }
    parts.push(text.slice(copied));
    return digestOf(parts.join("\0"));
  }

  bodyDigest(index: number): string {
    const definition = this.functions.at(index);
    return definition === undefined ? "" : digestOf(this.file.text().slice(definition.name.start, definition.end));
  }

  /** The start and the end of each body in turn. */
  bodyBounds(): readonly number[] {
    return this.functions.flatMap(({ body }) => [body.start, body.end]);
  }

  /** Negative for an offset outside all bodies. */
  indexAround(offset: number): number {
    return this.functions.findIndex(({ body }) => body.start <= offset && offset <= body.end);
  }

  /** Negative for anything but an outermost function. */
  indexOf(node: Node | undefined): number {
    return node?.kind === NodeKind.FunctionDef ? this.functions.indexOf(node) : -1;
  }
}

// Fingerprints of a file's parts, cut where the binder cuts its units, so that an edit in a body stays there.

import { globalsDeclaredByBodies, importedSubmodules } from "../../binder/summaries.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { SourceFile } from "../../project/model.js";
import { Project } from "../../project/project.js";
import type { ProjectSettings } from "../../project/settings.js";
import type { Span } from "../../syntax/ast.js";
import { type FunctionDef, type Node, NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { digestOf } from "./digests.js";

/** For a thread that has no project of its own. */
export function fileOpener(settings: ProjectSettings): (path: string) => SourceFile {
  const { program } = new Project(settings, new FileSystem("batch"));
  return (path) => program.file(path);
}

interface Outermost {
  readonly node: FunctionDef;
  readonly isMethod: boolean;
}

/** In order. */
function outermostDefinitions(file: SourceFile): readonly Outermost[] {
  const functions: Outermost[] = [];
  let classes = 0;
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.FunctionDef) functions.push({ node, isMethod: classes > 0 });
    else if (node.kind > NodeKind.Missing) {
      if (node.kind === NodeKind.ClassDef) classes++;
      forEachChild(node, visit);
      if (node.kind === NodeKind.ClassDef) classes--;
    }
  };
  visit(file.parsed().module);
  return functions;
}

/** It holds no node, so that the tree can be freed. */
export class Outline {
  readonly digest: string;
  /** The bodies of the outermost functions, each with where its function's name starts. */
  private readonly bodies: readonly (Span & { readonly nameStart: number })[];

  constructor(private readonly file: SourceFile) {
    const functions = outermostDefinitions(file);
    this.bodies = functions.map(({ node: { name, body } }) => ({
      start: body.start,
      end: body.end,
      nameStart: name.start,
    }));
    this.digest = this.digestWith(functions);
  }

  private digestWith(functions: readonly Outermost[]): string {
    const { text, errors } = this.file.parsed();
    // After an error, the text of a body can change how the code around it is read.
    if (errors.length > 0 || this.file.isNotebook) return digestOf(JSON.stringify([text, this.file.notebook()?.cells]));
    const globals = globalsDeclaredByBodies(this.file);
    const parts = [[...importedSubmodules(this.file)].join()];
    let copied = 0;
    for (const { node: definition, isMethod } of functions) {
      const { body } = definition;
      const attributes = isMethod ? body.assignedAttributes : "";
      parts.push(text.slice(copied, body.start), `${body.hasYield} ${globals?.get(definition) ?? ""} ${attributes}`);
      copied = body.end;
    }
    parts.push(text.slice(copied));
    return digestOf(parts.join("\0"));
  }

  bodyDigest(index: number): string {
    const body = this.bodies.at(index);
    return body === undefined ? "" : digestOf(this.file.text().slice(body.nameStart, body.end));
  }

  /** The start and the end of each body in turn. */
  bodyBounds(): readonly number[] {
    return this.bodies.flatMap((body) => [body.start, body.end]);
  }

  /** Negative for an offset outside all bodies. */
  indexAround(offset: number): number {
    return this.bodies.findIndex((body) => body.start <= offset && offset <= body.end);
  }

  /** Negative for anything but an outermost function. */
  indexOf(node: Node | undefined): number {
    return node?.kind === NodeKind.FunctionDef
      ? this.bodies.findIndex(({ nameStart }) => nameStart === node.name.start)
      : -1;
  }
}

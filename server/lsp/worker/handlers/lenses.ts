// Code lenses, and the links on imports.

import { join } from "node:path";
import type { CodeLens, CodeLensParams, DocumentLink, DocumentLinkParams } from "vscode-languageserver";
import type { Runnable } from "../../../../protocol/extensions.js";
import { RUN_COMMAND, SHOW_LOCATIONS_COMMAND } from "../../../../protocol/extensions.js";
import { SETTINGS, settingOf } from "../../../../protocol/settings.js";
import * as ide from "../../../ide/features.js";
import type { FileSpan } from "../../../ide/model.js";
import { isFile } from "../../../project/files/disk.js";
import { isLibrary } from "../../../project/files/source-file.js";
import { counted } from "../../../project/words.js";
import { locationIn, uriOfFile } from "../places.js";
import type { Subject } from "../subject.js";
import { cursorOf, subjectOf } from "../subject.js";
import type { Workspace } from "../workspace.js";

function interpreterOf({ project, file }: Subject): string {
  const prefix = project.settingsOf(file).program.environment?.prefix;
  const paths =
    prefix === undefined
      ? []
      : ["bin/python", "bin/python3", "Scripts/python.exe", "python.exe"].map((each) => join(prefix, each));
  return paths.find(isFile) ?? (process.platform === "win32" ? "python" : "python3");
}

export function codeLenses(workspace: Workspace, { textDocument }: CodeLensParams): CodeLens[] | null {
  const subject = subjectOf(workspace, textDocument);
  if (subject === null) return null;
  const { file, part, settings, project } = subject;
  const wanted = {
    references: settingOf(settings, SETTINGS.referenceLenses),
    implementations: settingOf(settings, SETTINGS.implementationLenses),
    run: settingOf(settings, SETTINGS.runLenses) && !file.isNotebook && isFile(file.path),
  };
  const lenses = Object.values(wanted).includes(true) && !isLibrary(file.origin) ? ide.codeLenses(file, wanted) : [];
  return lenses
    .filter(({ span }) => part.holds(span.start))
    .map((lens) => {
      const range = part.rangeOf(lens.span);
      if (lens.kind !== "run") return { range, data: { uri: textDocument.uri, kind: lens.kind } };
      const runnable: Runnable = { program: interpreterOf(subject), args: lens.args, cwd: project.settings.root };
      return { range, command: { title: lens.title, command: RUN_COMMAND, arguments: [runnable] } };
    });
}

export function resolveLens(workspace: Workspace, lens: CodeLens): CodeLens {
  const uri: unknown = lens.data?.uri;
  const position = lens.range.start;
  const cursor = typeof uri === "string" ? cursorOf(workspace, { textDocument: { uri }, position }) : null;
  if (cursor === null) return lens;
  const { file, offset } = cursor;
  const isReferences = lens.data.kind === "references";
  const found: readonly FileSpan[] = isReferences
    ? ide.findReferences(workspace, file, offset).filter(({ isDeclaration }) => !isDeclaration)
    : (ide.findImplementations(workspace, file, offset)?.targets ?? []).filter(
        (each) => each.file !== file || each.span.start !== offset,
      );
  const locations = found.map((each) => locationIn(workspace, each.file, each.span));
  const title = counted(locations.length, isReferences ? "reference" : "implementation");
  return { ...lens, command: { title, command: SHOW_LOCATIONS_COMMAND, arguments: [uri, position, locations] } };
}

export function documentLinks(workspace: Workspace, { textDocument }: DocumentLinkParams): DocumentLink[] | null {
  const subject = subjectOf(workspace, textDocument);
  if (subject === null || !settingOf(subject.settings, SETTINGS.importLinks)) return null;
  return ide
    .importLinks(subject.file)
    .filter(({ span }) => subject.part.holds(span.start))
    .map(({ span, target }) => ({ range: subject.part.rangeOf(span), target: uriOfFile(target.path) }));
}

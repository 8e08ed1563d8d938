// Answers `tyto query` and `tyto rename` in the engine's thread, from a workspace like an editor's.

import { rename } from "../../ide/features.js";
import type { Refusal, Workspace } from "../../ide/model.js";
import type { QueryAnswer, QueryPlace } from "../../ide/query.js";
import { answerQuery, placeOfDottedName, symbolsLike } from "../../ide/query.js";
import { virtualPathOf } from "../../project/files/bundled.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { SourceFile } from "../../project/model.js";
import { Project } from "../../project/project.js";
import type { ProjectSettings } from "../../project/settings.js";
import { ProjectTree } from "../../project/tree.js";
import { tuneForEngine } from "../../project/v8-tuning.js";
import { surveyedFiles } from "./files.js";
import type { QuestionOrder, RenameResult } from "./messages.js";

class CommandWorkspace implements Workspace {
  private readonly fileSystem = new FileSystem("live");
  private readonly projects = new Map<ProjectSettings, Project>();
  private discovered: readonly SourceFile[] | null = null;

  constructor(private readonly tree: ProjectTree) {}

  project(settings = this.tree.root): Project {
    const project = this.projects.get(settings) ?? new Project(settings, this.fileSystem);
    this.projects.set(settings, project);
    return project;
  }

  file(path: string): SourceFile {
    return this.project(this.tree.projectFor(path)).file(virtualPathOf(path));
  }

  files(): readonly SourceFile[] {
    this.discovered ??= this.tree.discover([]).groups.flatMap(({ files }) => files.map((path) => this.file(path)));
    return this.discovered;
  }

  filesToEdit(): readonly SourceFile[] {
    const paths = new Set([...this.files().map(({ path }) => path), ...surveyedFiles(this.tree)]);
    return [...paths].map((path) => this.file(path));
  }

  isUpToDate(): boolean {
    return true;
  }
}

function renamed(workspace: Workspace, { file, offset }: QueryPlace, newName: string): RenameResult | Refusal {
  if (offset === null)
    return { refusal: "That is a module: rename its file in an editor, and the imports will follow" };
  const change = rename(workspace, file, offset, newName);
  if ("refusal" in change) return change;
  const files = change.files.map(({ file, edits }) => ({ path: file.path, before: file.text(), edits }));
  return { files, warning: change.warning ?? null };
}

export function answerQuestion(order: QuestionOrder): readonly QueryAnswer[] | RenameResult | Refusal {
  tuneForEngine();
  const tree = new ProjectTree(order.request);
  const workspace = new CommandWorkspace(tree);
  const { subject } = order;
  const place =
    "name" in subject
      ? placeOfDottedName(workspace.project().program, subject.name)
      : { file: workspace.file(tree.identify(subject.path)), offset: subject.offset };
  if ("newName" in order) return "refusal" in place ? place : renamed(workspace, place, order.newName);
  if (!("refusal" in place)) return answerQuery(workspace, order.question, place);
  const found = order.question === "symbols" && "name" in subject ? symbolsLike(workspace, subject.name) : [];
  return found.length > 0 ? found : place;
}

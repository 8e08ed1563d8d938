// Finding the files that a tool works on.

import { DiskSurvey } from "../../project/files/survey.js";
import type { ProjectProblem } from "../../project/settings.js";
import type { FileGroup, ProjectTree } from "../../project/tree.js";
import { groupBy } from "../../project/words.js";
import { problemDiagnostic } from "../../rules/diagnostic.js";
import { isBrokenSetup, UsageError } from "../exit.js";
import { Sources } from "../output/sources.js";
import type { ToolOptions } from "./crew.js";

/** Under the wrong settings every answer would mislead, so a tool does not go on. */
export function refuseBrokenSetup(problems: readonly ProjectProblem[], { request }: ToolOptions): void {
  const broken = problems
    .map(problemDiagnostic)
    .find((each) => isBrokenSetup(each) || (each.code === "io" && each.severity === "error"));
  if (broken === undefined) return;
  const sources = new Sources(request.cwd);
  const place = broken.primary ? sources.label(broken.primary) : broken.path && sources.displayPath(broken.path);
  throw new UsageError(place ? `${place}: ${broken.message}` : broken.message);
}

/** The files under some paths, or with none, those of the whole project. */
export function findFiles(tree: ProjectTree, paths: readonly string[], options: ToolOptions): readonly FileGroup[] {
  const { groups, problems } = tree.discover(paths);
  refuseBrokenSetup([...tree.problems(), ...problems], options);
  if (groups.length === 0) throw new UsageError("No Python files were found");
  return groups;
}

/** The files of several searches together, each once. */
export function mergeGroups(groups: readonly FileGroup[]): FileGroup[] {
  return [...groupBy(groups, ({ settings }) => settings)].map(([settings, own]) => ({
    settings,
    files: [...new Set(own.flatMap(({ files }) => files))].sort(),
  }));
}

/** Every Python file under the project's root, also those that the settings keep from being checked. */
export function surveyedFiles(tree: ProjectTree): readonly string[] {
  const survey = new DiskSurvey(tree.root, 0);
  survey.update([]);
  return survey.files();
}

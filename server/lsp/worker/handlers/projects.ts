// Jobs about the projects themselves: what to watch, what is wrong with their settings, and what was chosen.

import { join } from "node:path";
import type { Diagnostic as LspDiagnostic } from "vscode-languageserver";
import type { EnvironmentParams, EnvironmentReport, Interpreter } from "../../../../protocol/extensions.js";
import { readFolderConfig } from "../../../project/config/sources.js";
import { availableEnvironments } from "../../../project/environment/find.js";
import { describeEnvironment } from "../../../project/explain.js";
import { isBundledPath } from "../../../project/files/bundled.js";
import { foldersBehindLinks } from "../../../project/files/links.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { ConfigLocation, ProjectSettings } from "../../../project/settings.js";
import type { Diagnostic } from "../../../rules/diagnostic.js";
import { problemDiagnostic } from "../../../rules/diagnostic.js";
import { ruleSettingDiagnostics } from "../../../rules/settings-diagnostics.js";
import type { ProjectStatus, WatchPlan } from "../../engine/messages.js";
import { isVast, outermost } from "../../support/folders.js";
import { Positions } from "../../support/positions.js";
import { uriOfPath } from "../../support/uris.js";
import type { Workspace } from "../workspace.js";
import { convertDiagnostic, reportOf } from "./diagnostics.js";

function watchPlan(workspace: Workspace): WatchPlan {
  const trees = workspace.allFolders().map(({ tree }) => tree);
  const searched = trees.flatMap((tree) => tree.projects()).flatMap(({ program }) => program.searchPaths);
  const libraries = searched
    .filter(({ origin, path }) => isLibrary(origin) && !isBundledPath(path))
    .map(({ path }) => path);
  const roots = trees.flatMap((tree) => tree.watchRoots()).filter((path) => !libraries.includes(path));
  const isTooLarge = (path: string) => !workspace.hasFolders && isVast(path);
  return {
    sources: outermost(roots.filter((path) => !isTooLarge(path))),
    libraries: [...new Set([...libraries, ...roots.filter(isTooLarge)])],
    behindLinks: foldersBehindLinks(workspace.linkTargets(), roots),
    files: [
      ...new Set(workspace.allFolders().flatMap(({ tree, baselines }) => [...tree.watchFiles(), ...baselines.paths()])),
    ],
  };
}

export function projectStatus(workspace: Workspace, _: null): ProjectStatus {
  const byPath = new Map<string, LspDiagnostic[]>();
  const messages = new Set<string>();
  const place = (diagnostic: Diagnostic, location: ConfigLocation | null) => {
    if (location === null || diagnostic.severity === "fatal") {
      const where = diagnostic.path === null ? "" : ` (${diagnostic.path})`;
      messages.add(`Tyto has a problem with its configuration.  ${diagnostic.message}${where}`);
    }
    if (location === null) return;
    const item = convertDiagnostic(
      diagnostic,
      new Positions(location.text, workspace.client.encoding).rangeOf(location),
    );
    const items = byPath.get(location.path) ?? [];
    // Two folders may share a configuration file.
    if (!items.some((other) => JSON.stringify(other) === JSON.stringify(item)))
      byPath.set(location.path, [...items, item]);
  };
  for (const { tree, baselines } of workspace.allFolders()) {
    for (const problem of tree.problems()) place(problemDiagnostic(problem), problem.location);
    for (const { diagnostic, location } of ruleSettingDiagnostics(tree.projects())) place(diagnostic, location);
    for (const diagnostic of baselines.problems()) place(diagnostic, null);
  }
  const reports = [...byPath].map(([path, items]) => reportOf(uriOfPath(path), null, items));
  const environments = workspace
    .allFolders()
    .flatMap(({ tree }) => tree.projects().map((each) => explain(each) + JSON.stringify(each.source.filter)))
    .join("\n");
  return { watch: watchPlan(workspace), reports, messages: [...messages], environments };
}

function explain(settings: ProjectSettings): string {
  return describeEnvironment(settings)
    .map(({ title, entries }) => [title, ...entries.map(({ value, reason }) => `  ${value}: ${reason}`)].join("\n"))
    .join("\n");
}

function subjectPath(workspace: Workspace, params: EnvironmentParams | undefined): string {
  const uri = params?.uri;
  return typeof uri === "string"
    ? workspace.pathOf(uri)
    : join(workspace.allFolders()[0]?.path ?? process.cwd(), "_.py");
}

export function interpreters(workspace: Workspace, params: EnvironmentParams | undefined): Interpreter[] {
  const { request, root } = workspace.resolve(subjectPath(workspace, params)).project.settings;
  return availableEnvironments(request, root, readFolderConfig(root).manifest).map(({ prefix, version, reason }) => ({
    path: prefix,
    version: version === null ? null : `3.${version}`,
    reason,
  }));
}

export function environment(workspace: Workspace, params: EnvironmentParams | undefined): EnvironmentReport {
  const { project, file, isChecked } = workspace.resolve(subjectPath(workspace, params));
  const settings = project.settingsOf(file);
  return {
    pythonVersion: `3.${settings.program.pythonVersion}`,
    environment: settings.program.environment?.prefix ?? null,
    root: settings.root,
    isExcluded: params?.uri !== undefined && !isChecked && !isLibrary(file.origin),
    sections: describeEnvironment(settings),
  };
}

export function debugInformation(workspace: Workspace, _: null): string {
  const folders = workspace
    .allFolders()
    .flatMap(({ path, settings, tree }) => [
      `Folder ${path}, with the settings ${JSON.stringify(settings)}`,
      ...tree.projects().map(explain),
    ]);
  // Under `node --expose-gc`, the figure is what is retained.
  globalThis.gc?.();
  const heap = `The engine's heap holds ${Math.round(process.memoryUsage().heapUsed / 2 ** 20)} MB`;
  return [...folders, `Client: ${JSON.stringify(workspace.client)}`, heap].join("\n\n");
}

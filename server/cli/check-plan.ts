// What is known before any Python is read: the files to check, and what is wrong with the settings.

import { describeEnvironment } from "../project/explain.js";
import type { Discovery, FileGroup, ProjectTree } from "../project/tree.js";
import { counted } from "../project/words.js";
import { type Diagnostic, problemDiagnostic } from "../rules/diagnostic.js";
import { ruleSettingDiagnostics } from "../rules/settings-diagnostics.js";
import { isBrokenSetup } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { reportsOnSettings, shardOf } from "./shard.js";
import { Verbosity } from "./terminal.js";

export interface CheckPlan {
  readonly tree: ProjectTree;
  readonly groups: readonly FileGroup[];
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export function planCheck(
  tree: ProjectTree,
  { paths, shard, log }: Pick<CheckOptions, "paths" | "shard" | "log">,
  { groups: all, problems }: Discovery = tree.discover(paths),
): CheckPlan {
  const groups = shard === null ? all : shardOf(all, tree.root.root, shard);
  const files = groups.flatMap((group) => group.files);
  if (log.verbosity >= Verbosity.Verbose) {
    for (const { title, entries } of tree.projects().flatMap(describeEnvironment))
      for (const { value, reason } of entries) log.info(`${title}: ${value} (${reason})`);
    log.info(`Checking ${counted(files.length, "file")}`);
    for (const file of files) log.debug(`Checking file ${file}`);
  }
  if (all.length === 0) log.warn("No Python files were found to check");
  const diagnostics = [
    ...[...tree.problems(), ...problems].map(problemDiagnostic),
    ...ruleSettingDiagnostics(tree.projects()).map(({ diagnostic }) => diagnostic),
  ].filter((each) => reportsOnSettings(shard) || isBrokenSetup(each));
  return { tree, groups, files, diagnostics };
}

// What the engine does when nobody is waiting for it.

import { SETTINGS, settingOf } from "../../../../protocol/settings.js";
import { warmSymbolIndex } from "../../../ide/features.js";
import { forgetUnused } from "../../../infer/index.js";
import { releaseUnusedTypes } from "../../../types/interning.js";
import { forgetRecentResults } from "../../../types/operations.js";
import type { Workspace } from "../workspace.js";

export function idleWork(workspace: Workspace, _: null): null {
  const open = workspace.openPaths().map((path) => workspace.resolve(path));
  const completing = open.filter(
    ({ settings }) =>
      settingOf(settings, SETTINGS.autoImport) && !settingOf(settings, SETTINGS.disableLanguageServices),
  );
  for (const { file } of open) forgetUnused(file);
  for (const program of new Set(open.map(({ file }) => file.program))) {
    forgetRecentResults(program);
    releaseUnusedTypes(program);
  }
  for (const program of new Set(completing.map(({ file }) => file.program))) warmSymbolIndex(program, workspace);
  workspace.cache?.saveShelves();
  return null;
}

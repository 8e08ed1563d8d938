// The commands behind code lenses.

import {
  commands,
  Location,
  Position,
  ProcessExecution,
  Range,
  Task,
  TaskScope,
  tasks,
  Uri,
  window,
  workspace,
} from "vscode";
import type { Location as LspLocation, Position as LspPosition } from "vscode-languageclient/node";
import type { Runnable } from "../../../protocol/extensions.js";

function positionOf({ line, character }: LspPosition): Position {
  return new Position(line, character);
}

export function showLocations(
  uri: string,
  position: LspPosition,
  locations: readonly LspLocation[],
): Thenable<unknown> {
  const converted = locations.map(
    (each) => new Location(Uri.parse(each.uri), new Range(positionOf(each.range.start), positionOf(each.range.end))),
  );
  return commands.executeCommand("editor.action.showReferences", Uri.parse(uri), positionOf(position), converted);
}

/** No shell is involved, so the names in the arguments stay text. */
export async function run({ program, args, cwd }: Runnable): Promise<void> {
  if (!workspace.isTrusted) {
    window.showWarningMessage("Tyto runs nothing in Restricted Mode. Trust the workspace first.");
    return;
  }
  await window.activeTextEditor?.document.save();
  const execution = new ProcessExecution(program, [...args], { cwd });
  await tasks.executeTask(new Task({ type: "process" }, TaskScope.Workspace, args.join(" "), "Tyto", execution));
}

// The "Select Interpreter" command, and the quick fix that leads to it.

import { basename, isAbsolute, relative } from "node:path";
import {
  CodeAction,
  CodeActionKind,
  ConfigurationTarget,
  type Disposable,
  languages,
  type QuickPickItem,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { Interpreter } from "../../../protocol/extensions.js";
import { SECTION, SETTINGS } from "../../../protocol/settings.js";
import { activePythonDocument } from "./environment.js";
import type { Session } from "./session.js";

export const SELECT_COMMAND = "tyto.selectInterpreter";

interface Choice extends QuickPickItem {
  /** Undefined clears the setting, and null asks for a path. */
  readonly path: string | null | undefined;
}

/** In these texts `$(name)` would be an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

function choiceOf({ path, version, reason }: Interpreter, current: string | null | undefined): Choice {
  const label = `${path === current ? "$(check) " : ""}Python ${version ?? ""} (${withoutIcons(basename(path))})`;
  return {
    label,
    description: withoutIcons(path),
    detail: withoutIcons(reason[0].toUpperCase() + reason.slice(1)),
    path,
  };
}

/** A path inside the folder is stored relative to it, so that the setting can be shared. */
async function store(path: string | undefined, document: Uri | undefined): Promise<void> {
  const folder = (document && workspace.getWorkspaceFolder(document)) ?? workspace.workspaceFolders?.[0];
  const inside = folder && path && isAbsolute(path) ? relative(folder.uri.fsPath, path) : "..";
  const value =
    inside.startsWith("..") || isAbsolute(inside) ? path : `\${workspaceFolder}/${inside.replaceAll("\\", "/")}`;
  const target = folder === undefined ? ConfigurationTarget.Global : ConfigurationTarget.WorkspaceFolder;
  await workspace.getConfiguration(SECTION, folder).update(SETTINGS.interpreter.name, value, target);
}

export async function selectInterpreter(session: Session): Promise<void> {
  const document = activePythonDocument();
  const [found, report] = await Promise.all([session.interpretersFor(document), session.environmentOf(document)]);
  const choices: Choice[] = [
    ...found.map((each) => choiceOf(each, report?.environment)),
    { label: "$(folder) Enter a path…", path: null },
    { label: "$(discard) Let Tyto choose", path: undefined },
  ];
  const chosen = await window.showQuickPick(choices, { title: "Select Interpreter", matchOnDescription: true });
  if (chosen === undefined) return;
  if (chosen.path !== null) return store(chosen.path, document);
  const entered = await window.showInputBox({ prompt: "The path of a Python interpreter or environment" });
  if (entered) await store(entered, document);
}

export function offerOnMissingImports(): Disposable {
  return languages.registerCodeActionsProvider(
    { language: "python" },
    {
      provideCodeActions(_document, _range, { diagnostics }) {
        const missing = diagnostics.filter(({ source, code }) => source === "tyto" && code === "import-not-found");
        const action = new CodeAction("Select another interpreter", CodeActionKind.QuickFix);
        action.command = { title: action.title, command: SELECT_COMMAND };
        action.diagnostics = missing;
        return missing.length === 0 ? [] : [action];
      },
    },
    { providedCodeActionKinds: [CodeActionKind.QuickFix] },
  );
}

// The extension's entry point: it joins the session to VS Code's commands and events.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { RUN_COMMAND, SHOW_LOCATIONS_COMMAND } from "../../../protocol/extensions.js";
import { SECTION } from "../../../protocol/settings.js";
import { EnvironmentDocument } from "./environment.js";
import { SelectedInterpreter } from "./interpreter.js";
import { run, showLocations } from "./lenses.js";
import { loadNotebooksWithProblems } from "./notebooks.js";
import { offerOnMissingImports, SELECT_COMMAND, selectInterpreter } from "./select-interpreter.js";
import { Session } from "./session.js";
import { StatusItem } from "./status.js";

let running: Session | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel("Tyto", { log: true });
  const interpreter = new SelectedInterpreter(log);
  const session = new Session(context.asAbsolutePath("server/tyto.js"), interpreter, log);
  const explanation = new EnvironmentDocument(session);
  running = session;
  context.subscriptions.push(
    log,
    interpreter,
    explanation,
    new StatusItem(session),
    commands.registerCommand("tyto.restart", () => session.restart()),
    commands.registerCommand("tyto.showLog", () => log.show()),
    commands.registerCommand("tyto.explainEnvironment", () => explanation.show()),
    commands.registerCommand(SELECT_COMMAND, () => selectInterpreter(session)),
    commands.registerCommand(SHOW_LOCATIONS_COMMAND, showLocations),
    commands.registerCommand(RUN_COMMAND, run),
    offerOnMissingImports(),
    loadNotebooksWithProblems(),
    interpreter.onDidChange(() => session.announceSettings()),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(`${SECTION}.path`)) session.restart();
      else if (change.affectsConfiguration(SECTION)) session.announceSettings();
    }),
    workspace.onDidGrantWorkspaceTrust(() => session.restart()),
  );
  session.restart();
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

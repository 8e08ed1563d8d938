// The protocol client: which documents it serves, and how it answers the server's requests for settings.

import { type LogOutputChannel, Uri } from "vscode";
import {
  type ConfigurationItem,
  type ErrorHandler,
  type Executable,
  LanguageClient,
  RevealOutputChannelOn,
  vsdiag,
} from "vscode-languageclient/node";
import { SECTION, SETTINGS } from "../../../protocol/settings.js";
import type { SelectedInterpreter } from "./interpreter.js";
import { copyServerLog } from "./server-log.js";
import { serverSettings } from "./settings.js";

const CELL = "vscode-notebook-cell";
const DOCUMENTS = ["file", "untitled", CELL].map((scheme) => ({ scheme, language: "python" }));

/** The session tells the user what failed and what to do, so the library's own pop-ups go to the log alone. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    // A stack trace from inside the library would bury the server's own output.
    super.error(message, data instanceof Error ? data.message : data, false);
  }

  /** The library rejects when the server never started or does not answer, but kills the process all the same. */
  override stop(timeout?: number): Promise<void> {
    return super.stop(timeout).catch((error) => this.outputChannel.debug(`The server did not stop cleanly: ${error}`));
  }
}

async function settingsFor({ section, scopeUri }: ConfigurationItem, interpreter: SelectedInterpreter) {
  if (section !== SECTION) return null;
  const scope = scopeUri ? Uri.parse(scopeUri) : undefined;
  const settings = serverSettings(scope);
  const { name } = SETTINGS.interpreter;
  return { ...settings, [name]: settings[name] || ((await interpreter.pathFor(scope)) ?? "") };
}

export function createClient(
  command: Executable,
  interpreter: SelectedInterpreter,
  log: LogOutputChannel,
  errorHandler: ErrorHandler,
): LanguageClient {
  return new QuietClient(SECTION, "Tyto", command, {
    documentSelector: DOCUMENTS,
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    stdioOptions: { stdout: copyServerLog, stderr: copyServerLog },
    initializationOptions: () => serverSettings(),
    initializationFailedHandler: () => false,
    errorHandler,
    diagnosticPullOptions: { onChange: true, onFocus: true },
    middleware: {
      // The server pushes a notebook's diagnostics, so pulling them too would show each twice.
      provideDiagnostics: (document, previousResultId, token, next) =>
        (document instanceof Uri ? document : document.uri).scheme === CELL
          ? { kind: vsdiag.DocumentDiagnosticReportKind.full, items: [] }
          : next(document, previousResultId, token),
      workspace: { configuration: ({ items }) => Promise.all(items.map((item) => settingsFor(item, interpreter))) },
    },
  });
}

// Which server to run, and its command line.

import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { type LogOutputChannel, workspace } from "vscode";
import type { Executable } from "vscode-languageclient/node";
import { SECTION } from "../../../protocol/settings.js";
import { expandVariables } from "./settings.js";

const IS_WINDOWS = process.platform === "win32";
const SCRIPT = /\.[cm]?js$/i;
const BATCH_FILE = /\.(cmd|bat)$/i;

/** `tyto.path` names nothing that can be run. */
export class BadServerPath extends Error {}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function findOnPath(name: string): string | undefined {
  const suffixes = IS_WINDOWS ? [".exe", ".cmd", ".bat", ""] : [""];
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix))).find(isFile);
}

function locate(setting: string): string {
  if (!/[\\/]/.test(setting) && !SCRIPT.test(setting)) {
    const found = findOnPath(setting);
    if (found === undefined) throw new BadServerPath(`"${setting}" is not on PATH`);
    return found;
  }
  const path = resolve(workspace.workspaceFolders?.[0]?.uri.fsPath ?? "", setting);
  if (!isFile(path)) throw new BadServerPath(`there is no file at ${path}`);
  if (!SCRIPT.test(path) && !isExecutable(path)) throw new BadServerPath(`${path} is not executable`);
  return path;
}

/** Runs on the Node inside VS Code, so none is needed on `PATH`. */
function scriptCommand(script: string): Executable {
  const port = process.env.TYTO_INSPECT_PORT;
  return {
    command: process.execPath,
    args: [...(port ? [`--inspect=${port}`] : []), script, "server"],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
}

export function serverCommand(bundledScript: string, log: LogOutputChannel): Executable {
  const setting = workspace.getConfiguration(SECTION).get<unknown>("path");
  if (typeof setting !== "string" || setting === "") return scriptCommand(bundledScript);
  // Even the user's own setting can point into the workspace, by a relative path or a variable.
  if (!workspace.isTrusted) {
    log.info("This workspace is not trusted, so tyto.path is ignored");
    return scriptCommand(bundledScript);
  }
  const program = locate(expandVariables(setting));
  if (SCRIPT.test(program)) return scriptCommand(program);
  // Node starts a batch file, such as npm's `tyto.cmd`, only through the shell.
  if (IS_WINDOWS && BATCH_FILE.test(program)) {
    return { command: `"${program}"`, args: ["server"], options: { shell: true } };
  }
  return { command: program, args: ["server"] };
}

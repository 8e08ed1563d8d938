// The `tyto` settings, in the form that the server reads.

import { homedir } from "node:os";
import { type Uri, workspace } from "vscode";
import { allSettings, SECTION } from "../../../protocol/settings.js";

const VARIABLE = /^~(?=[\\/])|\$\{(userHome|workspaceFolder(?::([^}]+))?|env:([^}]+))\}/g;

/** VS Code leaves the variables in a setting to each extension. One that has no value stays as it is written. */
export function expandVariables(text: string, scope?: Uri): string {
  return text.replace(VARIABLE, (whole, name?: string, folderName?: string, variable?: string) => {
    if (name === undefined || name === "userHome") return homedir();
    if (variable !== undefined) return process.env[variable] ?? whole;
    const folders = workspace.workspaceFolders ?? [];
    const folder =
      folderName === undefined
        ? ((scope && workspace.getWorkspaceFolder(scope)) ?? folders[0])
        : folders.find((each) => each.name === folderName);
    return folder?.uri.fsPath ?? whole;
  });
}

function expanded(value: unknown, scope: Uri | undefined): unknown {
  if (typeof value === "string") return expandVariables(value, scope);
  if (Array.isArray(value)) return value.map((item) => expanded(item, scope));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, expanded(inner, scope)]));
}

/** By dotted name, with defaults filled in, so that clearing a setting undoes what the server was told before. */
export function serverSettings(scope?: Uri): Record<string, unknown> {
  const section = workspace.getConfiguration(SECTION, scope);
  return Object.fromEntries(allSettings().map(({ name }) => [name, expanded(section.get(name), scope)]));
}

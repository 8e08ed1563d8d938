// URIs, and the paths by which the checker knows the same things.

import { homedir } from "node:os";
import { isAbsolute, resolve } from "node:path";
import { URI } from "vscode-uri";

/** Every spelling of a file's URI gives one path. A document that is no file is known by its URI. */
export function pathOfUri(uri: string): string {
  if (!/^file:/i.test(uri)) return uri;
  try {
    // Windows itself spells a drive with a capital, in the paths that environments and links resolve to.
    return resolve(URI.parse(uri).fsPath).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  } catch {
    return uri;
  }
}

export function uriOfPath(path: string): string {
  return isAbsolute(path) ? URI.file(path).toString() : path;
}

/** A path from a setting, in which `~`, `$NAME` and `${NAME}` stand for what they do in a shell. */
export function expandPath(path: string, base: string): string {
  const expanded = path
    .replace(/^~(?=$|[\\/])/, () => homedir())
    .replace(/\$(?:\{(\w+)\}|(\w+))/g, (whole, braced?: string, bare?: string) => {
      const name = braced ?? bare ?? "";
      return name === "workspaceFolder" ? base : (process.env[name] ?? whole);
    });
  return resolve(base, expanded);
}

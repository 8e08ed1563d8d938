// URIs, and the paths by which the checker knows the same things.

import { homedir } from "node:os";
import { isAbsolute, resolve } from "node:path";
import { URI } from "vscode-uri";
import { canonicalPath, spelledFrom } from "../../project/files/canonical.js";
import { isWithin } from "../../project/files/paths.js";

/** The workspace folders, innermost first: each one's canonical path, and the path as the client spells it. */
let folders: readonly { readonly path: string; readonly spelled: string }[] = [];

/** Finding a path's canonical form lists folders. And a document must keep its path when its file is deleted. */
const known = new Map<string, string>();
const MAX_KNOWN = 50_000;

function spelledPath(uri: string): string | null {
  try {
    return /^file:/i.test(uri) ? resolve(URI.parse(uri).fsPath) : null;
  } catch {
    return null;
  }
}

/** Each thread is told of the workspace folders. */
export function useFolders(uris: readonly string[]): void {
  const given = uris
    .flatMap((uri) => spelledPath(uri) ?? [])
    .map((spelled) => ({ path: canonicalPath(spelled), spelled }))
    .sort((a, b) => b.path.length - a.path.length);
  for (const { spelled } of given) known.delete(spelled);
  folders = given;
}

/** Every spelling of a file's URI gives one path. A document that is no file is known by its URI. */
export function pathOfUri(uri: string): string {
  const spelled = spelledPath(uri);
  if (spelled === null) return uri;
  let path = known.get(spelled);
  if (path === undefined) {
    if (known.size === MAX_KNOWN) known.clear();
    path = spelledFrom(
      folders.map((folder) => folder.path),
      canonicalPath(spelled),
    );
    known.set(spelled, path);
  }
  return path;
}

/** Within a workspace folder, it starts as the client spells that folder. */
export function uriOfPath(path: string): string {
  const folder = folders.find((each) => isWithin(each.path, path));
  const spelled = folder === undefined ? path : folder.spelled + path.slice(folder.path.length);
  return isAbsolute(path) ? URI.file(spelled).toString() : path;
}

/** A path from a setting, in which `~`, `$NAME` and `${NAME}` stand for what they do in a shell. */
export function expandPath(path: string, base: string): string {
  const expanded = path
    .replace(/^~(?=$|[\\/])/, () => homedir())
    .replace(/\$(?:\{(\w+)\}|(\w+))/g, (whole, braced?: string, bare?: string) => {
      const name = braced ?? bare ?? "";
      return name === "workspaceFolder" ? base : (process.env[name] ?? whole);
    });
  return canonicalPath(base, expanded);
}

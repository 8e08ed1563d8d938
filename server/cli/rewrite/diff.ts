// Shows what a rewrite would change, as a patch.

import { toSlashes } from "../../project/files/paths.js";
import { ExitCode } from "../exit.js";
import { printable } from "../output/printable.js";
import type { Sources } from "../output/sources.js";
import { print } from "../terminal.js";

export interface FileChange {
  readonly path: string;
  /** Null for a new file. */
  readonly before: string | null;
  readonly after: string;
}

/** The exit code says whether anything would change. */
export async function printDiff(changes: readonly FileChange[], sources: Sources): Promise<ExitCode> {
  // Loaded on demand, since most runs show no diff.
  const { createTwoFilesPatch, FILE_HEADERS_ONLY }: typeof import("diff") = require("diff");
  const real = changes.filter(({ before, after }) => before !== after);
  const patches = real.map(({ path, before, after }) => {
    const name = toSlashes(sources.displayPath(path));
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    const old = before === null ? "/dev/null" : `a/${name}`;
    return createTwoFilesPatch(old, `b/${name}`, before ?? "", after, undefined, undefined, options);
  });
  // A patch has to be exact for a program, and must not steer a terminal.
  const text = patches.join("");
  await print(process.stdout.isTTY ? text.split(/\r?\n/).map(printable).join("\n") : text);
  return real.length > 0 ? ExitCode.Findings : ExitCode.Success;
}

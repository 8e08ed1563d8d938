// Packages the extension once, before any editor starts.

import { join } from "node:path";
import { run } from "../support/programs.mjs";
import { REPOSITORY } from "../support/tools.mjs";

export async function setup() {
  await run(process.execPath, [join(REPOSITORY, "editors/vscode/scripts/package.mjs")]);
}

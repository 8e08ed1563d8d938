// Builds the site once, for all the tests.

import { run } from "../editors/support/programs.mjs";

export async function setup() {
  await run(process.execPath, ["playground/scripts/build.mjs"]);
}

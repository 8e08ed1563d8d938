// Builds the extension and packs it, with the server and the stubs, into `editors/vscode/tyto.vsix`.

import { createRequire } from "node:module";
import { join } from "node:path";
import { OUTPUT, SOURCE } from "./build.mjs";

// Loaded only now, because the build is what installs it.
const { createVSIX } = createRequire(import.meta.url)("@vscode/vsce");

await createVSIX({
  cwd: OUTPUT,
  packagePath: join(SOURCE, "tyto.vsix"),
  dependencies: false,
  allowMissingRepository: true,
});

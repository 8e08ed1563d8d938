// Node's globals, as the server's code sees them in a browser: Linux, with no Python installed and no cache.

import { HOME, INSTALLATION, PROJECT_ROOT } from "./places.js";

export { Buffer } from "./node/buffer.js";

export const __dirname = INSTALLATION;

export const process = {
  platform: "linux",
  pid: 1,
  env: { HOME, TYTO_NO_CACHE: "1" },
  cwd: () => PROJECT_ROOT,
  stderr: { write: (line: string) => console.info(line.trimEnd()) },
};

// Where the real editors and their drivers are kept. They are large, so every checkout shares one copy.

import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY = join(dirname(fileURLToPath(import.meta.url)), "../../..");
export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "tyto-editors");

export const VERSIONS = { node: "24.9.0", playwright: "1.66.1", codeServer: "4.139.1", neovim: "0.11.4" };

export const FOLDERS = {
  drivers: join(CACHE, `node-${VERSIONS.node}-playwright-${VERSIONS.playwright}`),
  codeServer: join(CACHE, `code-server-${VERSIONS.codeServer}`),
  neovim: join(CACHE, `neovim-${VERSIONS.neovim}`),
  cargoTarget: join(CACHE, "cargo-target"),
};

/** code-server needs a newer Node than Tyto does. */
export const EDITOR_NODE = join(FOLDERS.drivers, "node_modules/node/bin/node");
export const CODE_SERVER = join(FOLDERS.codeServer, "package/out/node/entry.js");
export const BUILT_IN_EXTENSIONS = join(FOLDERS.codeServer, "package/lib/vscode/extensions");
export const NEOVIM = join(FOLDERS.neovim, "bin/nvim");
export const SERVER = join(REPOSITORY, "dist/tyto.js");

// Where Windows' own Node and the Wine prefix are kept. Every checkout shares one copy.

import { homedir } from "node:os";
import { join } from "node:path";

export const NODE_VERSION = "20.18.0";
export const FOLDER = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "tyto-windows", NODE_VERSION);
export const DRIVE = join(FOLDER, "prefix/drive_c");

export const WINE_ENV = {
  PATH: process.env.PATH,
  HOME: FOLDER,
  WINEPREFIX: join(FOLDER, "prefix"),
  WINEDEBUG: "-all",
  // Wine says that it is an older Windows than Node supports.
  NODE_SKIP_PLATFORM_CHECK: "1",
};

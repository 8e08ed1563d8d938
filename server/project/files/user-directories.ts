// Where the user's own files are kept on each platform.

import { homedir, tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";

export type Variables = Readonly<Record<string, string | undefined>>;

function absolute(path: string | undefined): string | null {
  return path !== undefined && isAbsolute(path) ? path : null;
}

/** Null if the variables name none. */
export function homeDirectory(env: Variables): string | null {
  return absolute(process.platform === "win32" ? env.USERPROFILE : env.HOME);
}

function inHome(env: Variables, path: string): string | null {
  const home = homeDirectory(env);
  return home === null ? null : join(home, path);
}

export function configHome(env: Variables): string | null {
  if (process.platform === "win32") return absolute(env.APPDATA);
  return absolute(env.XDG_CONFIG_HOME) ?? inHome(env, ".config");
}

/** `configHome` for tools that follow Apple's convention on macOS. */
export function nativeConfigHome(env: Variables): string | null {
  return process.platform === "darwin" ? inHome(env, "Library/Application Support") : configHome(env);
}

export function dataHome(env: Variables): string | null {
  if (process.platform === "win32") return absolute(env.LOCALAPPDATA);
  if (process.platform === "darwin") return inHome(env, "Library/Application Support");
  return absolute(env.XDG_DATA_HOME) ?? inHome(env, ".local/share");
}

export function cacheHome(env: Variables): string | null {
  if (process.platform === "win32") return absolute(env.LOCALAPPDATA);
  return absolute(env.XDG_CACHE_HOME) ?? inHome(env, process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** Tyto's own cache folder. */
export function cacheDirectory(env: Variables): string {
  return join(cacheHome(env) ?? accountCacheHome(), "tyto");
}

function accountCacheHome(): string {
  try {
    return join(homedir(), ".cache");
  } catch {
    return tmpdir();
  }
}

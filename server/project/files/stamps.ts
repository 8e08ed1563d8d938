// What tells, without reading a file or a folder, that it is as it was.

import { statPath } from "./disk.js";

/** What was written this recently may be written again within the resolution of its times. */
const SETTLING_MS = 50;
/** The same, on a file system that counts whole seconds. */
const COARSE_SETTLING_MS = 2000;

/** Null if there is nothing at the path, or if it is too new to tell. It starts with the time of the last change. */
export function stampOf(path: string): string | null {
  const stats = statPath(path);
  if (typeof stats === "string") return null;
  const { ctimeMs, mtimeMs, size, ino } = stats;
  const isSettled = Math.abs(Date.now() - ctimeMs) >= (ctimeMs % 1000 === 0 ? COARSE_SETTLING_MS : SETTLING_MS);
  return isSettled ? `${Math.floor(ctimeMs)} ${Math.floor(mtimeMs)} ${size} ${ino}` : null;
}

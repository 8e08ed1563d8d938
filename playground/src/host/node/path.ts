// Stands in for `node:path`.

export {
  basename,
  dirname,
  extname,
  format,
  isAbsolute,
  join,
  normalize,
  parse,
  posix,
  relative,
  resolve,
  sep,
  win32,
} from "pathe";

/** The library's follows the browser's platform, and the engine always sees Linux. */
export const delimiter = ":";

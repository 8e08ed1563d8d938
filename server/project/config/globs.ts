// Compiles the patterns for paths and for module names.

import { isAbsolute, parse } from "node:path";
import { canonicalPath } from "../files/canonical.js";
import { toSlashes } from "../files/paths.js";
import type { PathPattern, Pattern } from "../settings.js";

/** What is wrong with a pattern. */
export type PatternFault = string;

const EXCLUDED_FOLDERS = `.bzr .direnv .eggs .git .git-rewrite .hg .mypy_cache .nox .pants.d .pixi .pytype .ruff_cache .svn
  .tox .venv __pypackages__ _build buck-out dist node_modules venv`;

export function defaultExcludedFolders(): string[] {
  return EXCLUDED_FOLDERS.split(/\s+/);
}

export function defaultExclude(base: string): PathPattern {
  const regex = new RegExp(`/(?:${defaultExcludedFolders().map(escapeRegex).join("|")})$`);
  return { text: "the default", regex, isNegated: false, onlyDirectories: true, base, isLiteral: false };
}

function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A relative pattern starts at `folder`. */
export function compilePathPattern(
  text: string,
  folder: string,
  use: "include" | "exclude",
): PathPattern | PatternFault {
  const isNegated = text.startsWith("!");
  if (isNegated && use === "include") return "only an `exclude` pattern can start with `!`";
  // On Windows a backslash separates folders, as it does in what a shell completes. Brackets still escape a wildcard.
  const glob = toSlashes(isNegated ? text.slice(1) : text);
  const top = isAbsolute(glob) ? parse(glob).root : "";
  const parts = glob
    .slice(top.length)
    .split("/")
    .filter((part) => part !== "" && part !== ".");
  const fault = glob === "" ? "it is empty" : faultIn(parts);
  if (fault !== null) return fault;

  const firstWild = parts.findIndex((part) => /[*?[]/.test(withoutEscaped(part)));
  const fixed = firstWild < 0 ? parts : parts.slice(0, firstWild);
  const base = canonicalPath(top || folder, ...fixed.map((part) => part.replace(/\\(.)/g, "$1")));
  const head = escapeRegex(toSlashes(base).replace(/\/$/, ""));
  const tail = firstWild < 0 ? "" : wildcardSource(parts.slice(firstWild));
  const regex = new RegExp(
    `^${head}${tail}${use === "include" ? "(?:/|$)" : "$"}`,
    process.platform === "win32" ? "si" : "s",
  );
  return { text, regex, isNegated, onlyDirectories: glob.endsWith("/"), base, isLiteral: firstWild < 0 };
}

function withoutEscaped(part: string): string {
  return part.replace(/\\./g, "_");
}

function faultIn(parts: readonly string[]): PatternFault | null {
  if (parts.includes("..")) return "`..` is not allowed";
  for (const part of parts) {
    const plain = withoutEscaped(part).replace(/\[[^\]]+\]/g, "_");
    if (/[{}]/.test(plain)) return "braces are not expanded; write one pattern for each choice";
    if (plain.includes("[")) return "a `[` is not closed";
    if (plain.includes("\\")) return "a backslash has nothing to escape; separate folders with `/`";
    if (plain.includes("***")) return "it has more than two `*` in a row";
  }
  return null;
}

function wildcardSource(parts: readonly string[]): string {
  // Loaded on demand, since most projects have no wildcards.
  const picomatch: typeof import("picomatch") = require("picomatch");
  const options = { dot: true, posix: true, noextglob: true, nonegate: true, strictSlashes: true, windows: false };
  // Parentheses, bars and quotes are ordinary characters in a file's name.
  const glob = parts.join("/").replace(/\\.|[()|"]/g, (text) => (text.length === 1 ? `\\${text}` : text));
  // A stand-in for the folder before it keeps a leading `**` from being tied to the start of the path.
  const { source } = picomatch.makeRe(`_/${glob}`, { ...options, fastpaths: false, literalBrackets: false });
  return source.replace(/^\^\(\?:_/, "(?:").replace(/\$$/, "");
}

/** `*` stands for part of one component, and `**` for any number of whole components. */
export function compileModulePattern(text: string): Pattern | PatternFault {
  const isNegated = text.startsWith("!");
  const parts = (isNegated ? text.slice(1) : text).split(".");
  if (parts.includes("")) return "it has an empty component";
  if (parts.some((part) => part !== "**" && part.includes("**"))) return "`**` must be a whole component, as in `a.**`";
  const sources = parts.map((part) =>
    part === "**" ? "(?:(?:^|\\.)[^.]+)*" : `(?:^|\\.)${part.split("*").map(escapeRegex).join("[^.]*")}`,
  );
  return { regex: new RegExp(`^${sources.join("")}$`), isNegated };
}

// Paths and URIs as Windows spells them, with its path rules in place of this machine's.

import { afterAll, expect, test, vi } from "vitest";
import { innermostFolder, outermost } from "../../server/lsp/support/folders.js";
import { expandPath, pathOfUri, uriOfPath } from "../../server/lsp/support/uris.js";
import { compilePathPattern, defaultExclude } from "../../server/project/config/globs.js";
import { ancestry, childPath, isWithin, pathBelow } from "../../server/project/files/paths.js";
import { isExcludedBelow, isIncluded } from "../../server/project/patterns.js";

// The URI library reads the platform as it loads.
const platform = vi.hoisted(() => {
  const real = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { value: "win32" });
  return real;
});
vi.mock("node:path", async (original) => (await original()).win32);
afterAll(() => Object.defineProperty(process, "platform", platform));

test.each(["file:///c%3A/My%20Work/a.py", "file:///C:/My%20Work/a.py", "FILE:///c:/My Work/sub/../a.py"])(
  "%s is the path that Windows itself would give",
  (uri) => expect(pathOfUri(uri)).toBe("C:\\My Work\\a.py"),
);

test("drives and network shares come back as the same URI", () => {
  expect(pathOfUri("file://host/share/a.py")).toBe("\\\\host\\share\\a.py");
  for (const uri of ["file://host/share/a.py", "file:///d%3A/caf%C3%A9/a%23b.py", "untitled:Untitled-1"])
    expect(uriOfPath(pathOfUri(uri))).toBe(uri);
});

test("a setting's path may use either slash", () => {
  expect(expandPath("envs/main\\Scripts", "C:\\work")).toBe("C:\\work\\envs\\main\\Scripts");
  expect(expandPath("D:/python", "C:\\work")).toBe("D:\\python");
});

test("folders hold what lies below them, up to the drive or the share", () => {
  expect(childPath("C:\\", "work")).toBe("C:\\work");
  expect(pathBelow("C:\\", "C:\\work\\a.py")).toBe("work\\a.py");
  expect(isWithin("C:\\work", "C:\\workshop\\a.py")).toBe(false);
  expect(ancestry("\\\\host\\share\\pkg")).toEqual(["\\\\host\\share\\pkg", "\\\\host\\share\\"]);
  expect(outermost(["C:\\a\\b", "C:\\a", "D:\\a\\b"])).toEqual(["C:\\a", "D:\\a\\b"]);
  expect(innermostFolder([{ path: "C:\\a" }, { path: "C:\\a\\b" }], "C:\\a\\b\\c.py")).toEqual({ path: "C:\\a\\b" });
});

test("patterns with slashes match paths with backslashes", () => {
  const root = "C:\\Program Files (x86)\\app";
  const include = [compilePathPattern("src/**/test_*.py", root, "include")];
  expect(isIncluded(include, `${root}\\src\\deep\\test_a.py`)).toBe(true);
  expect(isIncluded(include, `${root}\\src\\deep\\a.py`)).toBe(false);
  const exclude = [defaultExclude(root), compilePathPattern("build/", root, "exclude")];
  const isExcluded = (name) => isExcludedBelow(exclude, root, `${root}\\${name}`, false);
  expect([".venv\\Lib\\a.py", "build\\a.py", "src\\build\\a.py"].map(isExcluded)).toEqual([true, true, false]);
});

import { expect, test } from "vitest";
import { CONCISE, project } from "./support.js";

const SETTINGS = { "tyto.toml": 'baseline = "ci/known.json"' };

test("a baseline is written with paths from the project's root", () => {
  const { run, read } = project({ ...SETTINGS, "src/a.py": "'😀'; missing\nb: int = [\n]\n" });
  const { status, stdout } = run(["check", "--update-baseline"], { cwd: "src" });
  expect(stdout).toMatch(/^Updated baseline `.*known\.json` with 2 diagnostics\.\n$/);
  expect(status).toBe(0);
  const entries = [
    { rule: "unresolved-reference", scope: "", line: expect.any(String), statement: expect.any(String) },
    { rule: "invalid-assignment", scope: "", line: expect.stringContaining(": int = "), statement: expect.any(String) },
  ];
  expect(JSON.parse(read("ci/known.json"))).toEqual({ version: 1, preset: "tyto", files: { "src/a.py": entries } });
});

test("it survives shifted and mended lines, and the new one among look-alikes is reported", () => {
  const { check, write } = project({ ...SETTINGS, "a.py": "aa\nbbb\ncccc\naa\n" });
  check("--update-baseline");
  write({ "a.py": "\n\naa\n\ncccc\naa\n" });
  expect(check()).toMatchObject({ status: 0, found: [] });
  write({ "a.py": "aa\nbbb\nzz\ncccc\naa\n", "b.py": "aa\n" });
  expect(check()).toMatchObject({ status: 1, found: ["a.py:3 unresolved-reference", "b.py:1 unresolved-reference"] });
});

test("syntax errors are never accepted", () => {
  const { check } = project({ ...SETTINGS, "a.py": "a = (\n" });
  expect(check("--update-baseline")).toMatchObject({ status: 1, found: ["a.py:1 invalid-syntax"] });
});

test("entries under a rule's earlier name still count", () => {
  const files = { "a.py": [{ rule: "unresolved-import", startColumn: 7, endColumn: 11, lineCount: 1 }] };
  const { check } = project({ "a.py": "import gone\n", "old.json": JSON.stringify({ version: 0, files }) });
  expect(check("--baseline", "old.json").status).toBe(0);
});

test.each([
  [undefined, "does not exist"],
  ["{", "not valid JSON"],
  ['{"version": 3, "files": {}}', "version is 3"],
  ['{"version": 0, "files": {"a.py": [{}]}}', "each entry for `a.py`"],
])("an unusable baseline is named, and hides nothing: %s", (content, cause) => {
  const { check } = project({ ...SETTINGS, "a.py": "aa\n", ...(content && { "ci/known.json": content }) });
  const { found, stdout } = check();
  expect(found).toEqual(["a.py:1 unresolved-reference", "ci/known.json invalid-baseline"]);
  expect(stdout).toContain(cause);
});

test("updating needs a path, and a check that ran as asked", () => {
  const { check, read } = project({ "a.py": "aa\n", "known.json": "kept" });
  expect(check("--update-baseline")).toMatchObject({ status: 2, stderr: expect.stringContaining("--baseline") });
  expect(check("--baseline=known.json", "--update-baseline", "--python=nowhere").status).toBe(2);
  expect(check("--baseline=known.json", "--update-baseline", "misspelt.py").status).toBe(2);
  expect(read("known.json")).toBe("kept");
});

test("accepted diagnostics get no ignore comment", () => {
  const { check, write, read } = project({ ...SETTINGS, "a.py": "aa\n" });
  check("--update-baseline");
  write({ "a.py": "aa\nbbb\n" });
  expect(check("--add-ignore").status).toBe(0);
  expect(read("a.py")).toBe("aa\nbbb  # tyto: ignore[unresolved-reference]\n");
});

test("a sub-project's own baseline works from the top and from inside", () => {
  const { check, run, read } = project({
    ...SETTINGS,
    "a.py": "aa\n",
    "lib/tyto.toml": 'baseline = "own.json"',
    "lib/b.py": "bb\n",
  });
  check("--update-baseline");
  expect(Object.keys(JSON.parse(read("ci/known.json")).files)).toEqual(["a.py"]);
  expect(check().status).toBe(0);
  expect(run(["check", CONCISE], { cwd: "lib" }).status).toBe(0);
});

test("an entry covers the whole call or argument, though the underline is finer", () => {
  const entries = [
    { rule: "unknown-argument", startColumn: 14, endColumn: 15, lineCount: 1 },
    { rule: "no-matching-overload", startColumn: 0, endColumn: 14, lineCount: 1 },
  ];
  const { check } = project({
    "a.py": "len('a', size=1)\nmax(1, 2, a=3)\n",
    "old.json": JSON.stringify({ version: 0, files: { "a.py": entries } }),
  });
  expect(check().found).toHaveLength(2);
  expect(check("--baseline", "old.json")).toMatchObject({ status: 0, found: [] });
});

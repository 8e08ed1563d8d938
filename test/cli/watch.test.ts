import { renameSync, rmSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { SITE, venv } from "../project/support.js";
import { brief, CONCISE, project } from "./support.js";

function watch(files, ...flags) {
  const folder = project(files);
  const child = folder.start("check", "--watch", "-v", CONCISE, ...flags);
  const heard = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (chunk) => {
      heard[stream] += chunk;
    });
  }
  const latest = () => heard.stdout.match(/[\s\S]*?(?:All checks passed!|Found \d.*)\n/g)?.at(-1);
  const eventually = (assertion) => vi.waitFor(assertion, { timeout: 30_000 });
  const sees = (...expected) => eventually(() => expect(brief(latest() ?? "info[nothing-yet] ")).toEqual(expected));
  return { ...folder, heard, sees, eventually };
}

test("an edit rechecks the files that it touches, and no others", async () => {
  const { sees, write, heard, eventually } = watch({
    "lib.py": "def f(a: int): ...\n",
    "main.py": "from lib import f\nf(1)\n",
    "other.py": "missing\n",
  });
  await sees("other.py:1 unresolved-reference");
  write({ "lib.py": "def f(a: str): ...\n" });
  await sees("main.py:2 invalid-argument-type", "other.py:1 unresolved-reference");
  await eventually(() => expect(heard.stderr).toContain("Checked 2 of 3 files anew"));
});

test("files and folders may come, move and go", async () => {
  const { sees, write, at } = watch({ "main.py": "import pkg.tool\n" });
  await sees("main.py:1 import-not-found");
  write({ "pkg/tool.py": "missing\n" });
  await sees("pkg/tool.py:1 unresolved-reference");
  renameSync(at("pkg"), at("moved"));
  await sees("main.py:1 import-not-found", "moved/tool.py:1 unresolved-reference");
  rmSync(at("moved"), { recursive: true });
  await sees("main.py:1 import-not-found");
});

test("settings, installed packages and the baseline apply without a restart", async () => {
  const { sees, write, check } = watch({ "main.py": "import tool\n1 / 0\n", ...venv() });
  await sees("main.py:1 import-not-found");
  write({ [`${SITE}/tool.py`]: "" });
  await sees();
  write({ "tyto.toml": 'baseline = "known.json"\nrules.division-by-zero = "error"' });
  await sees("known.json invalid-baseline", "main.py:2 division-by-zero");
  check("--update-baseline");
  await sees();
});

test("with --fix, each saved file is fixed", async () => {
  const { sees, write, read, eventually } = watch({ "main.py": "" }, "--fix");
  await sees();
  write({ "main.py": "a = 1  # tyto: ignore\n" });
  await eventually(() => expect(read("main.py")).toBe("a = 1\n"));
});

// Each claim about a library, against the library. In `fixtures/frameworks/claims`, a function named `raises_...` raises
// and has an error, and one named `passes_...` does neither.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { complete, fadedSpans, findDefinition, findReferences, hover } from "../../server/ide/features.js";
import { FileSystem } from "../../server/project/files/file-system.js";
import { Project } from "../../server/project/project.js";
import { ProjectTree } from "../../server/project/tree.js";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { startEngine } from "../../server/rules/engine.js";
import { mismatches } from "../types/markdown.js";
import { pythonWith, SAMPLES } from "./environment.js";

startEngine();

const ROOT = join(SAMPLES, "claims");
const RUNNER = `
import runpy, sys
for name, claim in runpy.run_path(sys.argv[1], run_name="__main__").items():
    if name.startswith("passes_"):
        claim()
    elif name.startswith("raises_"):
        try:
            claim()
        except Exception:
            continue
        sys.exit(name + " does not raise")
`;
let python = "";
let pythonWithStubs = "";

beforeAll(async () => {
  python = await pythonWith("requirements.txt");
  pythonWithStubs = await pythonWith("requirements-django-stubs.txt");
}, 900_000);

function open(interpreter = python) {
  const tree = new ProjectTree({ cwd: ROOT, project: ROOT, env: {}, python: interpreter });
  return new Project(tree.root, new FileSystem("live"));
}

const sourceOf = (name) => readFileSync(join(ROOT, name), "utf8");
const wrongIn = (project, name) => mismatches(sourceOf(name), checkProjectFile(project, join(ROOT, name))).join("\n");

describe.each(readdirSync(ROOT).filter((name) => name.endsWith(".py")))("%s", (name) => {
  test("is what the library does", () => {
    const { status, stderr } = spawnSync(python, ["-B", "-c", RUNNER, join(ROOT, name)], { encoding: "utf8" });
    expect(status, stderr).toBe(0);
    const claims = sourceOf(name).split(/^(?=def )/m);
    const isMarked = (claim) => claim.includes("# error:") === claim.startsWith("def raises_");
    expect(claims.filter((claim) => !isMarked(claim))).toEqual([]);
  });

  test("is what Tyto reports", () => {
    const wrong = wrongIn(open(), name);
    expect(wrong, wrong).toBe("");
  });
});

test("Django's names are checked the same with django-stubs", () => {
  const wrong = wrongIn(open(pythonWithStubs), "django_names.py");
  expect(wrong, wrong).toBe("");
});

describe("in the editor", () => {
  /** Adds a line with a cursor to a sample. */
  function at(name, line) {
    const project = open();
    const text = sourceOf(name) + line;
    project.fileSystem.setOverlay(join(ROOT, name), text.replace("¦", ""));
    const file = project.file(join(ROOT, name));
    return { file, offset: text.indexOf("¦"), workspace: { files: () => [file] } };
  }

  test.each([
    ["django_names.py", "Book.objects.filter(¦)", "author_id="],
    ["django_names.py", "Book.objects.filter(Q(author__n¦))", "author__name="],
    ["django_names.py", "Book.objects.order_by('-author__¦')", "name"],
    ["django_names.py", "models.CharField(¦)", "max_length="],
    ["django_names.py", "settings.¦", "TIME_ZONE"],
    ["sqlalchemy_names.py", "select(User).filter_by(¦)", "email="],
    ["pandas_types.py", "frame['day'].dt.¦", "year"],
    ["tasks_and_patches.py", "mock.patch('json.¦')", "dumps"],
  ])("%s completes %s", (name, line, label) => {
    const { file, offset, workspace } = at(name, line);
    expect(complete(workspace, file, offset, { autoImport: false }).items.map((each) => each.label)).toContain(label);
  });

  test("a part of a path leads to its field, which finds it as a reference", () => {
    const { file, offset, workspace } = at("django_names.py", "Book.objects.filter(author__na¦me__in=[])");
    const lineAt = (start) => file.text().slice(start).split("\n")[0];
    expect(JSON.stringify(findDefinition(file, offset).targets.map(({ span }) => lineAt(span.start)))).toContain(
      "name = models.CharField",
    );
    const found = findReferences(workspace, file, offset).map(({ span }) => lineAt(span.start).slice(0, 8));
    expect(found).toEqual(expect.arrayContaining(["name = m", "name__ic", "name__in", 'name")']));
  });

  test("numpy's compiled functions have their documentation", () => {
    const { file, offset } = at("pandas_types.py", "import numpy as np\nnp.ze¦ros(3)");
    expect(hover(file, offset).documentation.plain).toContain("filled with zeros");
  });

  test("a function keeps its signature behind a decorator that uses `wraps`", () => {
    const decorator =
      "import functools\ndef logged(f):\n    @functools.wraps(f)\n    def run(*a): ...\n    return run\n";
    const { file, offset } = at("pandas_types.py", `${decorator}@logged\ndef split(rows, share=1): ...\nsp¦lit([])`);
    expect(hover(file, offset).code).toContain("share");
  });

  test("a library without types gets one hint, until its stubs are installed", () => {
    const hints = (project) =>
      fadedSpans(project.file(join(ROOT, "django_names.py"))).filter(({ reason }) => reason === "untyped");
    expect(hints(open()).map(({ message }) => message)).toEqual([expect.stringContaining("django-stubs")]);
    expect(hints(open(pythonWithStubs))).toEqual([]);
  });
});

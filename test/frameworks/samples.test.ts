// The sample projects, against the real libraries: correct code runs and checks cleanly, and each mistake is reported.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { complete, findDefinition, findReferences, rename } from "../../server/ide/features.js";
import { FileSystem } from "../../server/project/files/file-system.js";
import { Project } from "../../server/project/project.js";
import { ProjectTree } from "../../server/project/tree.js";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { applied } from "../ide/support.js";
import { mismatches } from "../types/markdown.js";
import { pythonWith, SAMPLES } from "./environment.js";

const INSTALL_TIMEOUT = 900_000;
let python = "";
let pythonWithStubs = "";

beforeAll(async () => {
  python = await pythonWith("requirements.txt");
  pythonWithStubs = await pythonWith("requirements-django-stubs.txt");
}, INSTALL_TIMEOUT);

function openSample(name, interpreter = python, configOverrides = []) {
  const root = join(SAMPLES, name);
  const fileSystem = new FileSystem("live");
  const tree = new ProjectTree({ cwd: root, project: root, env: {}, python: interpreter, configOverrides });
  const project = new Project(tree.root, fileSystem);
  const paths = readdirSync(root, { recursive: true }).filter((path) => path.endsWith(".py"));
  const file = (path) => project.file(join(root, path));
  const check = (path) => checkProjectFile(project, join(root, path));
  return {
    file,
    check,
    workspace: { files: () => paths.map(file), filesToEdit: () => paths.map(file), isUpToDate: () => true },
    write: (path, text) => fileSystem.setOverlay(join(root, path), text),
    mismatches: () => paths.flatMap((path) => mismatches(readFileSync(join(root, path), "utf8"), check(path))),
  };
}

const PYTEST = ["-m", "pytest", "-p", "no:cacheprovider", "--ignore", "mistakes_test.py"];

describe.each(["django", "pytest", "attrs", "pydantic", "stubs", "general"])("the %s sample", (name) => {
  test("runs", () => {
    const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "1" };
    const options = { cwd: join(SAMPLES, name), env, encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync(python, name === "pytest" ? PYTEST : ["main.py"], options);
    expect(status, stdout + stderr).toBe(0);
  });

  test("has exactly the planted mistakes", () => expect(openSample(name).mismatches().join("\n")).toBe(""));
});

test("the django sample checks the same with django-stubs", () => {
  const sample = openSample("django", pythonWithStubs);
  const main = sample.file("main.py");
  expect(main.program.resolveModule("django.db.models.query", main).file.path).toContain("django-stubs");
  expect(sample.mismatches()).toEqual([]);
});

test("a setting turns the bundled third-party stubs off", () => {
  const { check } = openSample("stubs", python, ["environment.third-party-stubs = false"]);
  expect(check("mistakes.py").map(({ code }) => code)).toEqual(["import-not-found"]);
});

const offsetOf = (file, text) => file.text().indexOf(text);
const lineAt = ({ file, span }) =>
  file
    .text()
    .slice(file.text().lastIndexOf("\n", span.start) + 1)
    .split("\n")[0]
    .trim();
const definitionsAt = (file, text) => findDefinition(file, offsetOf(file, text)).targets.map(lineAt);

function completionsAfter({ write, file, workspace }, path, before, after = "") {
  write(path, before + after);
  return complete(workspace, file(path), before.length, { autoImport: false })?.items.map(({ label }) => label) ?? [];
}

describe("Django in the editor", () => {
  test("a reverse relation follows an edit in another app", () => {
    const { write, check, file } = openSample("django");
    expect(check("catalog/models.py")).toEqual([]);
    write("reviews/models.py", file("reviews/models.py").text().replace("%(class)ss", "remarks"));
    expect(check("catalog/models.py").map(({ code }) => code)).toEqual(["missing-attribute"]);
  });

  test("added attributes lead to their fields, and are completed", () => {
    const sample = openSample("django");
    expect(definitionsAt(sample.file("main.py"), "review_set")[0]).toMatch(/^reader = models.ForeignKey/);
    expect(definitionsAt(sample.file("main.py"), "author_id")[0]).toMatch(/^author = models.ForeignKey/);
    const start = "from catalog.models import Book\nBook.objects.";
    expect(completionsAfter(sample, "main.py", start)).toEqual(expect.arrayContaining(["in_print", "filter"]));
    expect(completionsAfter(sample, "main.py", `${start}get().`)).toEqual(
      expect.arrayContaining(["reviews", "author_id"]),
    );
  });
});

describe("fixtures in the editor", () => {
  test("a parameter or a string leads to the nearest fixture", () => {
    const { file } = openSample("pytest");
    expect(definitionsAt(file("web/test_web.py"), "port, names")).toEqual(["def port(port) -> str:"]);
    expect(definitionsAt(file("test_fixtures.py"), "greeting")).toEqual(["def make_greeting():"]);
    expect(definitionsAt(file("test_fixtures.py"), 'names")\nclass')).toEqual(["def names() -> Iterator[list[str]]:"]);
  });

  test("references reach the tests that ask for a fixture", () => {
    const { file, workspace } = openSample("pytest");
    const plugin = file("clock_plugin.py");
    expect(findReferences(workspace, plugin, offsetOf(plugin, "today")).map(lineAt)).toEqual([
      "def today():",
      "def test_sources(port, greeting, today, imported, size):",
      "assert assert_type(today, date).year == 2020",
    ]);
  });

  test("a rename changes parameters and strings, but no namesake", () => {
    const { file, workspace } = openSample("pytest");
    const renamed = (path, name) =>
      rename(workspace, file(path), offsetOf(file(path), name), "other")
        .files.map((each) => applied(each.file.text(), each.edits))
        .join("");
    const names = renamed("conftest.py", "names");
    for (const part of ["def other()", 'usefixtures("other")', "wins(port, other)", "hide_fixtures(port, names)"])
      expect(names).toContain(part);
    const greeting = renamed("test_fixtures.py", "greeting");
    for (const part of ['name="other"', "def make_greeting", "other + 1"]) expect(greeting).toContain(part);
    const tests = file("test_fixtures.py");
    expect(rename(workspace, tests, offsetOf(tests, "tmp_path"), "other").refusal).toContain("_pytest");
  });

  test("fixture names are completed in a test's parameters alone", () => {
    const sample = openSample("pytest");
    const offered = completionsAfter(sample, "web/test_web.py", "def test_new(names, ", "): ...\n");
    expect(offered).toEqual(expect.arrayContaining(["port", "greeting", "tmp_path", "mocker", "request"]));
    expect(offered).not.toContain("names");
    expect(completionsAfter(sample, "web/test_web.py", "def helper(", "): ...\n")).toEqual([]);
  });
});

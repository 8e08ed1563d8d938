import { expect, test } from "vitest";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { open, SITE, venv } from "../project/support.js";

const installed = (name, ...paths) => ({
  ...Object.fromEntries(paths.map((path) => [`${SITE}/${path}`, "value = 1\n"])),
  [`${SITE}/${name}-1.0.dist-info/RECORD`]: paths.map((path) => `${path},sha256=0,1\n`).join(""),
});
const MANIFEST = `[project]
name = "My.Shop"
dependencies = ["Image_Kit[fast] >= 2 ; python_version > '3'"]
optional-dependencies.cloud = ["cloud-one"]
[dependency-groups]
dev = ["runner", { include-group = "more" }]
`;
const SETTINGS = 'rules.missing-direct-dependency = "error"\nproject-manager = { project = "uv", script = "uv" }';

/** The distributions that a file is told to declare. */
function missingIn(name, source, settings = SETTINGS, manifest = MANIFEST) {
  const { project, at } = open({
    ...venv(),
    ...installed("image_kit", "pictures/__init__.py"),
    ...installed("cloud_one", "cloud/one.py"),
    ...installed("cloud_two", "cloud/two.py"),
    ...installed("runner", "runner.py"),
    ...installed("indirect", "indirect/__init__.py", "indirect/part.py"),
    "pyproject.toml": manifest,
    "tyto.toml": settings,
    [name]: source,
  });
  return checkProjectFile(project, at(name)).map(({ message }) => /comes from `(.*?)`/.exec(message)?.[1] ?? message);
}

test("an import is traced to its distribution, once for each statement and inside functions too", () => {
  const source =
    "import os, pictures, cloud\nfrom cloud import one, two\ndef f():\n    from indirect import part, value\n";
  expect(missingIn("a.py", source)).toEqual(["cloud-two", "indirect"]);
});

test("development dependencies are for the files outside the package", () => {
  expect(missingIn("tests/test_a.py", "import runner\n")).toEqual([]);
  expect(missingIn("src/my_shop/__init__.py", "import runner\n")).toEqual(["runner"]);
});

test("imports that never run do not count", () => {
  const source =
    "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import indirect\nif False:\n    import indirect\n";
  expect(missingIn("a.py", source)).toEqual([]);
});

test("a script has only its own dependencies", () => {
  expect(missingIn("s.py", '# /// script\n# dependencies = ["indirect"]\n# ///\nimport indirect, pictures\n')).toEqual([
    "image-kit",
  ]);
});

test("nothing is reported without the setting, or where the list is made at build time", () => {
  expect(missingIn("a.py", "import indirect\n", 'rules.all = "error"')).toEqual([]);
  expect(missingIn("a.py", "import indirect\n", SETTINGS, '[project]\nname = "a"\ndynamic = ["dependencies"]')).toEqual(
    [],
  );
});

// Environment managers, on fixtures. `test/packages` runs some of the real ones.

import { expect, test } from "vitest";
import { empty, open, SITE, venv } from "./support.js";

const installed = (folder, ...versions) =>
  empty(...versions.map((each) => `${folder}/${each}/lib/python3.13/site-packages/`));
const PYENV = {
  ...empty("h/.pyenv/shims/python"),
  ...installed("h/.pyenv/versions", "3.12.9", "3.13.0rc1", "3.13.2", "3.13.10", "3.13.11t", "3.13-dev"),
};
const ASDF = { ...empty("h/.asdf/shims/python3"), ...installed("h/.asdf/installs/python", "3.12.9", "3.13.2") };
const MISE = {
  ...empty("h/mise/shims/python"),
  ...installed("h/mise/installs/python", "3.12.9", "3.13.2", "3.14.0a1"),
};

function chosen(files, env = {}, request = {}) {
  const { settings, short } = open(files, { ...request, env: { HOME: "$ROOT/h", ...env } });
  return settings.program.environment && short(settings.program.environment.prefix);
}

test.each([
  [".pyenv", { ...PYENV, ".python-version": "3.13\n" }, {}, "versions/3.13.10"],
  [".pyenv", { ...PYENV, ".python-version": "3.13t\n" }, {}, "versions/3.13.11t"],
  [".pyenv", { ...PYENV, ".python-version": "# Ours.\n3.11\n3.13.0rc1\n" }, {}, "versions/3.13.0rc1"],
  [".pyenv", { ...PYENV, "h/.pyenv/version": "3.13" }, { PYENV_VERSION: "3.12:3.13" }, "versions/3.12.9"],
  [".asdf", { ...ASDF, ".tool-versions": "nodejs 20\npython 3.12.9 3.13.2 # Both.\n" }, {}, "installs/python/3.12.9"],
  [
    ".asdf",
    { ...ASDF, ".tool-versions": "nodejs 20\n", "h/.tool-versions": "python 3.13.2" },
    {},
    "installs/python/3.13.2",
  ],
  ["mise", { ...MISE, "mise.toml": '[tools]\npython = ["3.12"]' }, {}, "installs/python/3.12.9"],
  [
    "mise",
    { ...MISE, "h/.config/mise/config.toml": 'tools.python = { version = "latest" }' },
    {},
    "installs/python/3.13.2",
  ],
])("the shims of %s, case %#", (manager, files, env, expected) => {
  expect(chosen(files, { PATH: `$ROOT/h/${manager}/shims`, ...env })).toBe(`h/${manager}/${expected}`);
});

test("a shim that selects `system` leaves the choice to the rest of `PATH`", () => {
  const files = {
    ...PYENV,
    ".python-version": "system\n3.13",
    ...empty("usr/bin/python3", "usr/lib/python3.12/site-packages/"),
  };
  expect(chosen(files, { PATH: "$ROOT/h/.pyenv/shims:$ROOT/usr/bin" })).toBe("usr");
});

test.each([
  [venv("venv"), {}, "venv"],
  [{ ...venv("venv"), ...venv() }, {}, ".venv"],
  [empty("venv/notes.txt"), {}, null],
  [{ ...venv(), ...venv("other") }, { UV_PROJECT_ENVIRONMENT: "$ROOT/other" }, "other"],
  [venv(), { UV_PROJECT_ENVIRONMENT: "not-made-yet" }, ".venv"],
  [{ ...venv(), ...venv("far"), "far/bin/python": "", ".pdm-python": "$ROOT/far/bin/python\n" }, {}, "far"],
  [{ ...venv("h/envs/shop"), Pipfile: "", ".venv": "shop\n" }, { WORKON_HOME: "~/envs" }, "h/envs/shop"],
])("a project's own environment, case %#", (files, env, expected) => {
  expect(chosen(files, env)).toBe(expected);
});

test("the Store's alias without a Python behind it is passed over", () => {
  const { settings } = open(empty("Microsoft/WindowsApps/python.exe"), { python: "Microsoft/WindowsApps/python.exe" });
  expect(settings.problems[0].message).toContain("only opens the Microsoft Store");
});

test("scikit-build-core's hook gives the source and the modules that it has built", () => {
  const { find } = open({
    ...venv(),
    [`${SITE}/_shapes_editable.pth`]: "import _shapes_editable\n",
    [`${SITE}/_shapes_editable.py`]:
      "install({'shapes': '$ROOT/far/geo/__init__.py', 'shapes.a': '$ROOT/far/geo/a.py'}, {'shapes._core': 'shapes/_core.cpython-312-x86_64-linux-gnu.so'}, None)\n",
    ...empty("far/geo/__init__.py", "far/geo/a.py", `${SITE}/shapes/_core.cpython-312-x86_64-linux-gnu.so`),
  });
  expect(["shapes.a", "shapes._core", "shapes.b"].map((name) => find(name))).toEqual([
    "far/geo/a.py",
    "compiled",
    null,
  ]);
});

test("a file is named from the nearest search path, and its relative imports may climb past that", () => {
  const { file, program } = open({
    ...venv(),
    [`${SITE}/web.pth`]: "$ROOT/libs/src\n",
    ...empty("libs/src/acme/web.py"),
  });
  const web = file("libs/src/acme/web.py");
  expect(web.moduleName()).toBe("acme.web");
  expect([1, 3].map((level) => program.absoluteModuleName(web, level, "store"))).toEqual(["acme.store", "libs.store"]);
});

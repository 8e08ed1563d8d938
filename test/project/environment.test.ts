import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { describeEnvironment } from "../../server/project/explain.js";
import { Origin } from "../../server/project/model.js";
import { empty, folderWith, open, openAt, SITE, venv, write } from "./support.js";

const prefixOf = ({ settings, short }) => short(settings.program.environment.prefix);
const packagesOf = ({ settings, short }) => settings.program.environment.sitePackages.map(short);
const installation = (prefix, name = "python3.12") =>
  empty(`${prefix}/bin/python3`, `${prefix}/lib/${name}/os.py`, `${prefix}/lib/${name}/site-packages/`);

const python = (command, ...args) => spawnSync(command, args, { encoding: "utf8" });

test.skipIf(python("python3", "-c", "import venv").status !== 0)("a real venv is seen as its Python sees it", () => {
  const root = folderWith({});
  python("python3", "-m", "venv", "--without-pip", "--system-site-packages", join(root, ".venv"));
  const question = "import json, os, sys; print(json.dumps([sys.version_info[1], os.__file__, sys.path]))";
  const [minor, osFile, sysPath] = JSON.parse(python(join(root, ".venv/bin/python"), "-sc", question).stdout);
  for (const request of [{}, { python: ".venv/bin/python" }]) {
    const { program, settings } = openAt(root, request);
    expect(program.pythonVersion).toBe(minor);
    expect(program.resolveSourceModule("os", null).file.text()).toBe(program.file(osFile).text());
    expect(sysPath).toContain(settings.program.environment.sitePackages[0]);
  }
});

describe("the choice", () => {
  test("each source beats those after it", () => {
    const sources = [
      ["flag", { python: "flag" }, {}],
      ["editor", { fallbackPython: "editor" }, {}],
      ["active", {}, { VIRTUAL_ENV: "$ROOT/active" }],
      [".venv", {}, {}],
      [".pixi/envs/default", {}, {}],
      ["conda", {}, { CONDA_PREFIX: "$ROOT/conda", CONDA_DEFAULT_ENV: "base" }],
      ["usr", {}, { PATH: "$ROOT/nothing:$ROOT/usr/bin" }],
    ];
    const chosen = sources.map((_, first) => {
      const rest = sources.slice(first);
      const files = Object.assign(
        {},
        ...rest.map(([name]) => ({ ...installation(name), [`${name}/conda-meta/`]: "" })),
      );
      const merged = (part) => Object.assign({}, ...rest.map((source) => source[part]));
      return prefixOf(open(files, { ...merged(1), env: merged(2) }));
    });
    expect(chosen).toEqual(sources.map(([name]) => name));
  });

  test("a named conda environment beats `.venv`", () => {
    const env = { CONDA_PREFIX: "$ROOT/envs/work", CONDA_DEFAULT_ENV: "work" };
    expect(prefixOf(open({ ...venv(), ...installation("envs/work") }, { env }))).toBe("envs/work");
  });

  test("a broken choice is reported and passed over", () => {
    const opened = open({ ...venv(), "bare/": "" }, { python: "bare", env: { VIRTUAL_ENV: "$ROOT/gone" } });
    expect(prefixOf(opened)).toBe(".venv");
    expect(opened.settings.problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/no `site-packages` folder.*--python/),
      expect.stringMatching(/does not exist.*VIRTUAL_ENV/),
    ]);
  });

  test("a member of a uv workspace", () => {
    const files = { ...venv(), "pyproject.toml": "[tool.uv.workspace]", "libs/a/pyproject.toml": "" };
    expect(prefixOf(open(files, { project: "libs/a" }))).toBe(".venv");
  });

  test("a pyenv shim", () => {
    const files = {
      ...installation("pyenv/versions/3.12.9"),
      ...installation("pyenv/versions/3.12.10"),
      "pyenv/shims/python3": "",
      ".python-version": "3.12\n",
    };
    expect(prefixOf(open(files, { env: { PATH: "$ROOT/pyenv/shims" } }))).toBe("pyenv/versions/3.12.10");
  });

  const digest = (path) => createHash("sha256").update(path).digest("base64url").slice(0, 8);

  test("Poetry's selected environment", () => {
    const root = folderWith({ "pyproject.toml": '[tool.poetry]\nname = "My_App"' });
    const base = `my-app-${digest(root)}`;
    write(root, {
      ...venv(`cache/virtualenvs/${base}-py3.11`, "3.11"),
      ...venv(`cache/virtualenvs/${base}-py3.13`, "3.13"),
      ...venv("cache/virtualenvs/my-app-AAAAAAAA-py3.14", "3.14"),
    });
    const version = () => openAt(root, { env: { POETRY_CACHE_DIR: "$ROOT/cache" } }).program.pythonVersion;
    expect(version()).toBe(13);
    write(root, { "cache/virtualenvs/envs.toml": `[${base}]\nminor = "3.11"` });
    expect(version()).toBe(11);
  });

  test("Hatch's default environment", () => {
    const root = folderWith({ "pyproject.toml": '[project]\nname = "app"' });
    const path = `data/env/virtual/app/${digest(root)}/app`;
    write(root, venv(path));
    expect(prefixOf(openAt(root, { env: { HATCH_DATA_DIR: "$ROOT/data" } }))).toBe(path);
    write(root, { ...venv("mine"), "hatch.toml": 'envs.default.path = "mine"' });
    expect(prefixOf(openAt(root))).toBe("mine");
  });

  test("is explained", () => {
    const { settings, root } = open({ ...venv(), "ty.toml": "" });
    const sections = Object.fromEntries(describeEnvironment(settings).map(({ title, entries }) => [title, entries]));
    expect(sections.Project).toEqual([{ value: root, reason: "it holds `ty.toml`" }]);
    expect(sections["Python version"]).toEqual([{ value: "3.12", reason: `${root}/.venv/pyvenv.cfg` }]);
    expect(sections.Environment[1].reason).toBe("`VIRTUAL_ENV` is not set");
    expect(sections["Search paths"]).toHaveLength(3);
  });
});

describe("layouts", () => {
  test.each([
    ["lib64", "version = 3.12.1", ["lib/python3.12/site-packages", "lib64/python3.12/site-packages"], 12],
    ["free-threaded", "version_info = 3.13.0.final.0", ["lib/python3.13t/site-packages"], 13],
    ["PyPy", "implementation = PyPy", ["lib/pypy3.10/site-packages"], 10],
    ["Windows", "\ufeffHome = C:\\Python311\r\nVersion = 3.11.4\r\n", ["Lib/site-packages"], 11],
  ])("%s", (_, config, folders, minor) => {
    const opened = open({ ".venv/pyvenv.cfg": config, ...empty(...folders.map((name) => `.venv/${name}/`)) });
    expect([packagesOf(opened), opened.program.pythonVersion]).toEqual([folders.map((name) => `.venv/${name}`), minor]);
  });

  test("`lib64` as a link is searched once", () => {
    const root = folderWith(venv());
    symlinkSync("lib", join(root, ".venv/lib64"));
    expect(packagesOf(openAt(root))).toEqual([SITE]);
  });

  test("Debian, with two versions and the user's packages", () => {
    const expected = [
      "home/.local/lib/python3.11/site-packages",
      "usr/local/lib/python3.11/dist-packages",
      "usr/lib/python3/dist-packages",
    ];
    const root = folderWith(
      empty(
        ...expected.map((name) => `${name}/`),
        "usr/bin/python3.11",
        "usr/lib/python3.11/os.py",
        "usr/lib/python3.13/os.py",
      ),
    );
    symlinkSync("python3.11", join(root, "usr/bin/python3"));
    for (const python of ["usr", "usr/bin/python3"]) {
      expect(packagesOf(openAt(root, { python, env: { HOME: "$ROOT/home" } }))).toEqual(expected);
    }
  });

  test("Homebrew", () => {
    const keg = "brew/Cellar/python@3.12/3.12.4/Frameworks/Python.framework/Versions/3.12";
    const root = folderWith(
      empty(`${keg}/bin/python3.12`, `${keg}/lib/python3.12/os.py`, "brew/lib/python3.12/site-packages/", "brew/bin/"),
    );
    symlinkSync(join(root, keg, "bin/python3.12"), join(root, "brew/bin/python3"));
    expect(packagesOf(openAt(root, { python: "brew/bin/python3" }))).toEqual(["brew/lib/python3.12/site-packages"]);
  });

  test("an installation on Windows", () => {
    const files = empty("Py/python.exe", "Py/python3.dll", "Py/python313.dll", "Py/Lib/os.py", "Py/Lib/site-packages/");
    const opened = open(files, { python: "Py/python.exe" });
    expect([packagesOf(opened), opened.program.pythonVersion]).toEqual([["Py/Lib/site-packages"], 13]);
  });

  test.each([
    ["include-system-site-packages = false", []],
    ["include-system-site-packages = True", ["usr/lib/python3.12/site-packages"]],
    ["extends-environment = $ROOT/other", ["other/lib/python3.12/site-packages"]],
    ["extends-environment = .", []],
  ])("%s", (line, more) => {
    const files = {
      ...venv(),
      ...venv("other"),
      ...installation("usr"),
      ".venv/pyvenv.cfg": `home = $ROOT/usr/bin\n${line}`,
    };
    expect(packagesOf(open(files))).toEqual([SITE, ...more]);
  });

  test("a version that is too old", () => {
    const { settings } = open(venv(".venv", "3.6"));
    expect(settings).toMatchObject({ program: { pythonVersion: 7 }, problems: [{ id: "unsupported-python-version" }] });
  });
});

describe("editable installs", () => {
  test("paths in `.pth` files, in the order of their names", () => {
    const { find, file } = open({
      ...venv(),
      ...empty("é one/m.py", "two/m.py", "two/n.py", "layer/o.py"),
      [`${SITE}/a.pth`]: "\ufeff# note\r\n\r\nmissing\r\nimport os\r\n$ROOT/é one  \r\n",
      [`${SITE}/b.pth`]: "../../../../two",
      [`${SITE}/c.pth`]: 'import site; site.addsitedir("$ROOT/layer")',
    });
    expect(["m", "n", "o"].map((name) => find(name))).toEqual(["é one/m.py", "two/n.py", "layer/o.py"]);
    expect(file("layer/o.py").origin).toBe(Origin.SitePackages);
  });

  test("setuptools' finder", () => {
    const { find, file, program } = open(
      {
        ...venv(),
        ...empty("app/", "it's/lib/__init__.py", "it's/lib/sub.py", "it's/single.py", "it's/setup.py"),
        [`${SITE}/__editable__.p-1.pth`]: "import __editable___p_1_finder; __editable___p_1_finder.install()",
        [`${SITE}/__editable___p_1_finder.py`]: `MAPPING: dict[str, str] = {'ns.p': "$ROOT/it's/lib", 'one': '$ROOT/it\\'s/single'}\n`,
      },
      { project: "app", python: ".venv" },
    );
    expect(["ns", "ns.p.sub", "one", "setup"].map((name) => find(name))).toEqual([
      "namespace",
      "it's/lib/sub.py",
      "it's/single.py",
      null,
    ]);
    expect([file("it's/lib/sub.py").moduleName(), file("it's/lib/sub.py").origin]).toEqual([
      "ns.p.sub",
      Origin.Editable,
    ]);
    expect(program.listModules(program.resolveModule("ns", null))).toEqual(["p"]);
  });

  test("the `editables` hook", () => {
    const { find } = open({
      ...venv(),
      ...empty("x/p/__init__.py", "x/p/sub.py"),
      [`${SITE}/_p.pth`]: "import _editable_impl_p",
      [`${SITE}/_editable_impl_p.py`]: "F.install()\nF.map_module('p', '$ROOT/x/p/__init__.py')",
    });
    expect(find("p.sub")).toBe("x/p/sub.py");
  });

  test("the project's own install adds nothing, even through a link", () => {
    const root = folderWith({ ...venv("real/.venv"), "real/src/m.py": "", [`real/${SITE}/own.pth`]: "$ROOT/real/src" });
    symlinkSync("real", join(root, "link"));
    const { searchPaths } = openAt(root, { project: "link" }).settings.program;
    expect(searchPaths.filter(({ origin }) => origin === Origin.Editable)).toEqual([]);
  });
});

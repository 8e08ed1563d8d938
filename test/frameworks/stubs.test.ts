// When an installed package is read through the stubs that ship with Tyto.

import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { materializeStub, virtualPathOf } from "../../server/project/files/bundled.js";
import { empty, folderWith, open, SITE, venv } from "../project/support.js";

const STUBS = "bundled:stubs";
const site = (name) => `${SITE}/${name}`;
const YAML = site("yaml/__init__.py");
const PROTOBUF = site("google/protobuf/__init__.py");

test.each([
  ["an untyped package gets them", [YAML], "yaml", `${STUBS}/yaml/__init__.pyi`],
  ["and so does a single module", [site("six.py")], "six.moves", `${STUBS}/six/moves/__init__.pyi`],
  ["a package that is not installed does not", [], "yaml", null],
  ["nor one with types of its own", [YAML, site("yaml/py.typed")], "yaml", YAML],
  ["nor the project's namesake", [YAML, "yaml.py"], "yaml", "yaml.py"],
  ["installed stubs win", [YAML, site("yaml-stubs/__init__.pyi")], "yaml", site("yaml-stubs/__init__.pyi")],
  ["a module that they lack is read from source", [YAML, site("yaml/novel.py")], "yaml.novel", site("yaml/novel.py")],
  ["a part of a namespace gets them", [PROTOBUF], "google.protobuf", `${STUBS}/google/protobuf/__init__.pyi`],
  ["but not its neighbours", [site("google/auth/__init__.py")], "google.protobuf", null],
])("%s", (_title, files, name, expected) => {
  const { project, root } = open({ ...venv(), ...empty(...files) });
  const path = project.program.resolveModule(name, null)?.file.path;
  expect(path?.replace(`${root}/`, "") ?? null).toBe(expected);
});

test("an editor can open a stub, and the copy leads back to it", () => {
  vi.stubEnv("XDG_CACHE_HOME", folderWith({}));
  onTestFinished(() => vi.unstubAllEnvs());
  const copy = materializeStub(`${STUBS}/yaml/__init__.pyi`);
  expect(readFileSync(copy, "utf8")).toContain("def safe_load");
  expect(virtualPathOf(copy)).toBe(`${STUBS}/yaml/__init__.pyi`);
});

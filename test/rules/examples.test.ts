// Every rule's example is reported on exactly its marked lines, by that rule alone.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { exampleFiles, rulesReference } from "../../server/rules/registry/documentation.js";
import { allRules } from "../../server/rules/registry/rules.js";
import { LineIndex } from "../../server/syntax/line-index.js";
import { folderWith, openAt } from "../project/support.js";

/** As much of the libraries that examples need as makes their models known. */
const LIBRARIES = {
  "sqlalchemy/orm/__init__.pyi": "from .decl_api import DeclarativeBase as DeclarativeBase\n",
  "sqlalchemy/orm/decl_api.pyi": "class DeclarativeBase:\n    def __init__(self, **values: object) -> None: ...\n",
  "pydantic/__init__.pyi": "from .main import BaseModel as BaseModel\n",
  "pydantic/main.pyi": `from typing import Any, dataclass_transform
@dataclass_transform(kw_only_default=True)
class ModelMetaclass(type): ...
class BaseModel(metaclass=ModelMetaclass):
    def __init__(self, /, **data: Any) -> None: ...
`,
};

test.each(allRules())("%s", (rule) => {
  const files = exampleFiles(rule);
  const request = { pythonVersion: "3.14", rules: [{ name: rule, level: "error" }] };
  const { project, at } = openAt(folderWith({ ...files, ...LIBRARIES }), request);
  const sources = Object.keys(files).filter((name) => /^[\w-]+\.pyi?$/.test(name));
  const expected = sources.flatMap((name) =>
    files[name]
      .split("\n")
      .flatMap((line, index) => (line.endsWith("# error") ? [`${name}:${index + 1} ${rule}`] : [])),
  );
  const found = sources.flatMap((name) =>
    checkProjectFile(project, at(name))
      .filter(({ code }) => code !== "revealed-type")
      .map(({ code, primary }) => `${name}:${new LineIndex(files[name]).lineOf(primary?.start ?? 0) + 1} ${code}`),
  );
  expect(expected).not.toEqual([]);
  expect([...new Set(found)]).toEqual(expected);
});

test("the reference in the docs is current (UPDATE=1 writes it)", () => {
  const path = "docs/rules.md";
  const [prose] = readFileSync(path, "utf8").split(/(?<=-->\n\n)/);
  if (process.env.UPDATE) writeFileSync(path, prose + rulesReference());
  expect(readFileSync(path, "utf8")).toBe(prose + rulesReference());
});

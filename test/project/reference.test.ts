// The generated schema and reference are current. With UPDATE=1, this writes them.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { topLevelSettings } from "../../server/project/config/declaration.js";
import { settingsReference } from "../../server/project/reference/markdown.js";
import { configurationSchema } from "../../server/project/reference/schema.js";
import { empty, open, venv } from "./support.js";

test("the JSON schema is current", () => {
  const path = "protocol/configuration.schema.json";
  if (process.env.UPDATE) writeFileSync(path, `${JSON.stringify(configurationSchema(), null, 2)}\n`);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(configurationSchema());
});

test("the reference in the docs is current", () => {
  const path = "docs/configuration.md";
  const [prose] = readFileSync(path, "utf8").split(/(?<=-->\n\n)/);
  if (process.env.UPDATE) writeFileSync(path, prose + settingsReference());
  // The formatter pads the cells of tables.
  const unpadded = (text) => text.replace(/ +/g, " ").replace(/-{3,}/g, "---");
  expect(unpadded(readFileSync(path, "utf8"))).toBe(unpadded(prose + settingsReference()));
});

test("the examples of all settings make a valid configuration", () => {
  const toml = topLevelSettings().map(({ name, example }) => `${name} = ${example}\n`);
  const { settings } = open({
    "tyto.toml": toml.join(""),
    ...venv(),
    ...empty("lib/", "stubs/", "vendor/typeshed/stdlib/VERSIONS"),
  });
  expect(settings.problems).toEqual([]);
  expect(settings.outputFormat).toBe("concise");
});

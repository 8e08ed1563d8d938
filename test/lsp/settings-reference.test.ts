// The generated schema and table of the editor's settings are current. With UPDATE=1, this writes them.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { allSettings, settingsSchema } from "../../protocol/settings.js";

test("the JSON schema is current", () => {
  const path = "protocol/settings.schema.json";
  if (process.env.UPDATE) writeFileSync(path, `${JSON.stringify(settingsSchema(), null, 2)}\n`);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(settingsSchema());
});

test("the table in the docs is current", () => {
  const path = "docs/language-server.md";
  const rows = allSettings().map(
    ({ name, default: initial, scope, description }) =>
      `| \`${name}\` | \`${JSON.stringify(initial)}\` | ${scope === "window" ? "no" : "yes"} | ${description} |\n`,
  );
  const table = `| Setting | Default | Per folder | Meaning |\n| --- | --- | --- | --- |\n${rows.join("")}`;
  const current = () => readFileSync(path, "utf8");
  if (process.env.UPDATE)
    writeFileSync(
      path,
      current().replace(/^\| Setting .*\n(?:\|.*\n)*/m, () => table),
    );
  // The formatter pads the cells of tables.
  const unpadded = (text) => text.replace(/ +/g, " ").replace(/-{3,}/g, "---");
  expect(unpadded(current())).toContain(unpadded(table));
});

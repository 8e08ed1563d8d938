// The tables of cut-offs in the docs are current. With UPDATE=1, this writes them.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as limits from "../../server/limits.js";

const VALUES = new Map(Object.entries(limits));
const PAGE = "docs/limits.md";
const GENERATED = /(?<=<!-- Generated from .*-->\n)[\s\S]*?(?=<!-- End of)/;

function tables() {
  const source = readFileSync("server/limits.ts", "utf8")
    .replace(/\n \*/g, " ")
    .replace(/ +\/\n/g, " */\n");
  const parts = source.matchAll(/^\/\/ # (.*)|^\/\*\* +(.*)\. +Beyond it: (.)(.*)\. \*\/\nexport const (\w+)/gm);
  return [...parts].map(([, heading, what, first, rest, name]) =>
    heading
      ? `\n| ${heading} | Limit | Beyond it |\n| --- | ---: | --- |\n`
      : `| ${what} | ${VALUES.get(name).toLocaleString("en-US")} | ${first.toUpperCase()}${rest} |\n`,
  );
}

test("every cut-off says what it limits and what happens beyond it", () => {
  expect(tables().filter((row) => row.startsWith("|"))).toHaveLength(VALUES.size);
});

test("the tables in the docs are current", () => {
  const wanted = `${tables().join("")}\n`;
  if (process.env.UPDATE)
    writeFileSync(
      PAGE,
      readFileSync(PAGE, "utf8").replace(GENERATED, () => wanted),
    );
  const unpadded = (text) => text.replace(/ +/g, " ").replace(/-{3,}/g, "---");
  expect(unpadded(readFileSync(PAGE, "utf8").match(GENERATED)[0])).toBe(unpadded(wanted));
});

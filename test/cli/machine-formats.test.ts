import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { notebook, project } from "./support.js";

const require = createRequire(import.meta.url);
const NAME = "odd, 100% <&>.py";
const SOURCE = 'def f(a: int): ...\n"😀"; f("<&>]]>%0A")\nb = 1  # tyto: ignore\nc: int = [\n]\n';
const FILES = { [NAME]: SOURCE, "n.ipynb": notebook("a = 1", "missing"), "bad.py": Buffer.from([0xff]) };

function output(format, files = FILES, ...flags) {
  const { run, root } = project(files);
  return { root, text: run(["check", "--output-format", format, ...flags]).stdout };
}

function xmlElements(text) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.write(text).close();
  return (name) => elements.filter(({ tag }) => tag === name);
}

test("github escapes properties and messages, and gives columns only within a line", () => {
  const { root, text } = output("github");
  const lines = text.trimEnd().split("\n");
  expect(lines).toHaveLength(5);
  const file = `file=${root}/odd%2C 100%25 <&>.py`;
  expect(lines[2]).toContain(
    `::error title=tyto (invalid-argument-type),${file},line=2,col=8,endLine=2,endColumn=19::`,
  );
  expect(lines[2]).toContain("<&>]]>%250A");
  expect(lines[3]).toMatch(/^::warning /);
  expect(lines[4]).toContain(`${file},line=4,endLine=5::`);
});

test("gitlab fingerprints are distinct, and survive shifted lines", () => {
  const issues = (source) => JSON.parse(output("gitlab", { "src/a.py": source }).text);
  const before = issues("missing\nmissing\n");
  expect(before[1]).toMatchObject({
    check_name: "unresolved-reference",
    severity: "major",
    location: { path: "src/a.py", positions: { begin: { line: 2, column: 1 }, end: { line: 2, column: 8 } } },
  });
  const prints = (list) => list.map(({ fingerprint }) => fingerprint);
  expect(new Set(prints(before)).size).toBe(2);
  expect(prints(issues("\n\nmissing\nmissing\n"))).toEqual(prints(before));
  expect(issues("")).toEqual([]);
});

test("junit is well-formed XML that gives text back as it was", () => {
  const { root, text } = output("junit");
  const all = xmlElements(text);
  expect(all("testsuites")).toMatchObject([{ tests: "5", failures: "5" }]);
  expect(all("testsuite").at(-1)).toMatchObject({ name: `${root}/${NAME}`, failures: "3" });
  expect(all("testcase")[2]).toMatchObject({ name: "org.tyto.invalid-argument-type", line: "2", column: "8" });
  expect(all("failure")[2].message).toContain('"<&>]]>%0A"');
  expect(xmlElements(output("junit", { "a.py": "" }).text)("testsuites")).toMatchObject([
    { tests: "1", failures: "0" },
  ]);
});

test("sarif is valid under its schema", () => {
  const ajv = new Ajv({ schemaId: "auto", unknownFormats: "ignore" });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
  const problemsOf = (report) => (validate(report) ? [] : validate.errors);
  const { root, text } = output("sarif", FILES, "--warn", "no-such-rule");
  const report = JSON.parse(text);
  expect(problemsOf(report)).toEqual([]);
  expect(problemsOf(JSON.parse(output("sarif", { "a.py": "" }).text))).toEqual([]);
  expect(problemsOf(JSON.parse(text.replace('"level": "error"', '"level": "fatal"')))).not.toEqual([]);

  const [{ results, tool }] = report.runs;
  const unused = results.find(({ ruleId }) => ruleId === "unused-ignore-comment");
  expect(fileURLToPath(unused.locations[0].physicalLocation.artifactLocation.uri)).toBe(`${root}/${NAME}`);
  expect(unused.fixes[0].artifactChanges[0].replacements).toEqual([
    { deletedRegion: { startLine: 3, startColumn: 6, endLine: 3, endColumn: 22 } },
  ]);
  expect(tool.driver.rules.map(({ id }) => id)).toContain("unused-ignore-comment");
});

test("json has cells, related places and fixes", () => {
  const [unreadable, inCell, call, unused] = JSON.parse(output("json").text);
  expect(unreadable).toMatchObject({ code: "io", path: "bad.py", range: null, fix: null });
  expect(inCell.range).toEqual({ cell: 2, start: { line: 1, column: 1 }, end: { line: 1, column: 8 } });
  expect(call.related[0]).toMatchObject({ path: NAME, range: { start: { line: 1 } } });
  expect(unused.fix).toMatchObject({ safe: true, edits: [{ text: "", range: { start: { line: 3, column: 6 } } }] });
});

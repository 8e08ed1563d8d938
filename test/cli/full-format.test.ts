import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { formatDiagnostics } from "../../server/cli/output/formats.js";
import { paletteFor } from "../../server/cli/output/palette.js";
import { Sources } from "../../server/cli/output/sources.js";
import { plainDiagnostic } from "../../server/rules/diagnostic.js";
import { project } from "./support.js";

/** Shows a diagnostic about the text between `«` and `»`, with a second span between `‹` and `›`. */
function show(marked) {
  const { root, at } = project({ "a.py": marked.replace(/[«»‹›]/g, "") });
  const offsetOf = (mark) => marked.slice(0, marked.indexOf(mark)).replace(/[«»‹›]/g, "").length;
  const between = (open, close, label) => ({ path: at("a.py"), start: offsetOf(open), end: offsetOf(close), label });
  const diagnostic = plainDiagnostic("rule", "error", "Message", at("a.py"), {
    primary: between("«", "»", "here"),
    secondary: marked.includes("‹") ? [between("‹", "›", "there")] : [],
  });
  return formatDiagnostics("full", [diagnostic], new Sources(root), paletteFor(false)).trimEnd().split("\n").slice(1);
}

test("spans that are close share an excerpt", () => {
  expect(show("‹a›: int\n\na = «'b'»\n")).toEqual([
    " --> a.py:3:5",
    "  |",
    "1 | a: int",
    "  | - there",
    "2 |",
    "3 | a = 'b'",
    "  |     ^^^ here",
  ]);
});

test("spans that are far apart get one each, with one margin", () => {
  expect(show(`‹a›${"\n".repeat(9)}«b»`)).toEqual([
    "  --> a.py:10:1",
    "   |",
    "10 | b",
    "   | ^ here",
    "  --> a.py:1:1",
    "   |",
    " 1 | a",
    "   | - there",
  ]);
});

test("a span over many lines shows its first ones and its last", () => {
  expect(show(`x = «[\n${"  1,\n".repeat(6)}]»\n`)).toEqual([
    " --> a.py:1:5",
    "  |",
    "1 |   x = [",
    "  |  _____^",
    "2 | |   1,",
    "3 | |   1,",
    "4 | |   1,",
    "... |",
    "8 | | ]",
    "  | |_^ here",
  ]);
});

test("tabs, wide characters and combining marks keep the underline in place", () => {
  expect(show("\t'漢😀e\u0301' + «名前»")).toEqual([
    " --> a.py:1:11",
    "  |",
    "1 |     '漢😀e\u0301' + 名前",
    `  | ${" ".repeat(14)}^^^^ here`,
  ]);
});

test("an empty span gets one mark, even at the end of the file", () => {
  expect(show("f(«»").slice(2)).toEqual(["1 | f(", "  |   ^ here"]);
});

test("a very long line is cut down to the place of the span", () => {
  const [, , line, underline] = show(`${"1 + ".repeat(5000)}«oops»${" + 1".repeat(5000)}`);
  expect(line).toMatch(/^1 \| ….{100,150}…$/);
  expect(underline.indexOf("^^^^ here")).toBe(line.indexOf("oops"));
});

test("control characters and reordering marks never reach the terminal", () => {
  const { run } = project({ "a\x1b[2J.py": 'x: int = "\x1b]0;title\x07\u202e\x9b"\n' });
  for (const format of ["full", "concise", "github", "gitlab", "junit", "sarif", "json"]) {
    const { stdout, status } = run(["check", "--output-format", format]);
    expect(stdout).toContain("invalid-assignment");
    expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(status).toBe(1);
  }
});

test("a fix is shown as the lines that it changes", () => {
  const { stdout } = project({ "a.py": "a = 1  # tyto: ignore\n" }).run(["check"]);
  expect(stdout).toContain("help: Remove the comment\n  |\n  - a = 1  # tyto: ignore\n1 + a = 1\n");
});

test("highlighting changes no text, even where Lezer misreads valid code", () => {
  const source =
    "def f[T = int](*a: *tuple[T]):\n    with missing as (b, c): yield\n    return 1. + t'{other}'  # note\n";
  const { run } = project({ "a.py": source });
  const [colored, plain] = ["always", "never"].map(
    (when) => run(["check", "--python-version=3.14", "--color", when]).stdout,
  );
  expect(colored).toContain("\x1b[35mwith\x1b[39m");
  expect(stripVTControlCharacters(colored)).toBe(plain);
});

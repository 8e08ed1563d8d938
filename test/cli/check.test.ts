import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CONCISE, notebook, project, TYTO } from "./support.js";

const ERROR = "missing\n";
const WARNING = "count = 1  # tyto: ignore\n";

describe("exit codes", () => {
  test.each([
    ["clean code", "count = 1\n", [], 0],
    ["only information", "from typing_extensions import reveal_type\nreveal_type(1)\n", [], 0],
    ["an error", ERROR, [], 1],
    ["a warning", WARNING, [], 1],
    ["a tolerated warning", WARNING, ["--exit-zero-on-warning"], 0],
    ["an error where warnings are tolerated", ERROR, ["--exit-zero-on-warning"], 1],
    ["a flag against a setting", WARNING, ["-c", "terminal.error-on-warning = false", "--error-on-warning"], 1],
    ["a tolerated error", ERROR, ["--exit-zero"], 0],
    ["a broken setting, even so", "", ["--exit-zero", "--python", "nowhere"], 2],
    ["flags that conflict", "", ["--exit-zero", "--error-on-warning"], 2],
    ["an unknown version", "", ["--python-version", "2.7"], 2],
  ])("%s", (_, source, flags, status) => {
    expect(project({ "a.py": source }).check(...flags).status).toBe(status);
  });
});

test("bad input is named, and the other files are still checked", () => {
  const { check } = project({ "wide.py": Buffer.from("\ufeffx = 1", "utf16le"), "open.py": "x = (\n", "z.py": ERROR });
  const { found, status, stdout } = check("wide.py", "open.py", "z.py", "gone.py");
  expect(found).toEqual(["io", "open.py:1 invalid-syntax", "wide.py io", "z.py:1 unresolved-reference"]);
  expect(stdout).toMatch(/gone\.py.*does not exist.*UTF-16/s);
  expect(status).toBe(2);
});

test("a folder without Python gets a warning on standard error", () => {
  expect(project({}).check()).toMatchObject({
    status: 0,
    stdout: "All checks passed!\n",
    stderr: expect.stringContaining("No Python files"),
  });
});

test("rule flags apply in the order given, over the settings", () => {
  const { check } = project({ "a.py": "1 / 0\nmissing\n", "tyto.toml": 'rules.unresolved-reference = "ignore"' });
  expect(check("--ignore", "all", "--warn", "division-by-zero").stdout).toContain(
    "a.py:1:1: warning[division-by-zero]",
  );
  expect(check("--warn", "division-by-zero", "--ignore", "all").found).toEqual([]);
  expect(check("--error", "unresolved-reference").found).toEqual(["a.py:2 unresolved-reference"]);
});

test("a misspelt rule gets its position and a suggestion, and an earlier name still works", () => {
  const toml = '[rules]\nnot-calable = "warn"\nunresolved-import = "ignore"\n';
  const { check, run } = project({ "a.py": "import nowhere\n", "tyto.toml": toml });
  expect(check().found).toEqual(["tyto.toml:2 unknown-rule", "tyto.toml:3 renamed-rule"]);
  expect(run(["check"]).stdout).toContain("Did you mean `not-callable`?");
});

test("flags choose the files", () => {
  const script = `# /// script\n# ///\n${ERROR}`;
  const { check } = project({ ".ignore": "b.py", "a.py": ERROR, "b.py": ERROR, "script.py": script });
  const files = (...flags) => check(...flags).found.map((each) => each.split(":")[0]);
  expect(files("--no-respect-ignore-files", "--exclude-scripts")).toEqual(["a.py", "b.py"]);
  expect(files("--exclude-scripts", "--include-scripts", "--exclude", "a.py")).toEqual(["script.py"]);
  expect(files("a.py", "--exclude", "a.py")).toEqual(["a.py"]);
  expect(files("a.py", "--exclude", "a.py", "--force-exclude")).toEqual([]);
});

test("environment variables stand in for flags", () => {
  const { run } = project({ "a.py": "1 / 0\n", "strict.toml": 'rules.all = "error"' });
  const env = { TY_CONFIG_FILE: "strict.toml", TY_OUTPUT_FORMAT: "github", TYTO_OUTPUT_FORMAT: "concise" };
  expect(run(["check"], { env }).found).toEqual(["a.py:1 division-by-zero"]);
  expect(run(["check", "--output-format=github"], { env }).stdout).toMatch(/^::error/);
});

test("quiet prints the count, silent nothing, and verbose logs apart from the result", () => {
  const { check } = project({ "a.py": ERROR });
  expect(check("-q")).toMatchObject({ status: 1, stdout: "Found 1 diagnostic\n" });
  expect(check("-qq")).toMatchObject({ status: 1, stdout: "", stderr: "" });
  expect(check("-v")).toMatchObject({ stdout: check().stdout, stderr: expect.stringContaining("INFO Python version") });
});

test("files give the same result however they were saved", () => {
  const text = "é = 1\nif é:\n\tmissing";
  const legacy = `${text}\n`.replace("é = 1", "# coding: cp1252").replace("if é", "for é in 'é'");
  const { check, at } = project({
    "bom.py": `\ufeff${text}`,
    "cr.py": text.replaceAll("\n", "\r"),
    "crlf.py": text.replaceAll("\n", "\r\n"),
    "feed.py": `\f${text}`,
    "legacy.py": Buffer.from(legacy, "latin1"),
    "名前.py": text,
    "kept/text": text,
  });
  symlinkSync(at("kept/text"), at("link.py"));
  const places = check().stdout.match(/^\S+(?=: error\[unresolved-reference)/gm);
  expect(places).toEqual(["bom", "cr", "crlf", "feed", "legacy", "link", "名前"].map((name) => `${name}.py:3:2`));
});

test("a notebook's positions are those of its cells", () => {
  const { check } = project({ "n.ipynb": notebook("%load_ext autoreload\na = 1", null, "a\nb = missing") });
  expect(check().stdout).toMatch(/^n\.ipynb:cell 3:2:5: error\[unresolved-reference\].*\nFound 1 diagnostic\n$/);
});

test("the output is the same for any number of threads", () => {
  const files = Array.from({ length: 12 }, (_, n) => [
    `m${n}.py`,
    `from m${(n + 5) % 12} import f as g\ndef f(x: int): g("")\n`,
  ]);
  const { run } = project(Object.fromEntries(files));
  const [one, ...more] = ["1", "2", "4"].map(
    (count) => run(["check", "--no-cache"], { env: { TYTO_MAX_PARALLELISM: count } }).stdout,
  );
  expect(one).toContain("Found 12 diagnostics");
  expect(more).toEqual([one, one]);
});

test("a large run, which parses bodies late, reports what a small one does", () => {
  const padding = "    print('enough text for this body to be passed over at first')\n";
  const bodies = {
    "broken.py": "    x = = 1\n    missing\n",
    "context.py": "    break\n",
    "new.py": "    type Alias = int\n",
    "cast.py": "    from typing import cast\n    n = hash('')\n    cast(int, n)\n",
    "ignored.py": '    missing("""\n    """)  # type: ignore\n',
    "plain.py": "    missing\n",
  };
  const files = Object.entries(bodies).map(([name, body]) => [`few/${name}`, `def f():\n${padding}${body}`]);
  const fillers = Array.from({ length: 200 }, (_, n) => [`many/m${n}.py`, ""]);
  const { run } = project(Object.fromEntries([...files, ...fillers]));
  const check = (...paths) => run(["check", "--no-cache", "--python-version=3.11", ...paths]).stdout;
  const small = check("few");
  expect(small.match(/^\w+\[[\w-]+\]/gm)).toEqual([
    "error[invalid-syntax]",
    "error[unresolved-reference]",
    "warning[redundant-cast]",
    "error[invalid-syntax]",
    "error[invalid-syntax]",
    "error[unresolved-reference]",
  ]);
  expect(check("few", "many")).toBe(small);
});

test("a thread that runs out of memory costs one file", () => {
  const { run } = project({ "a.py": ERROR, "huge.py": "f(g(1), [h])\n".repeat(150_000), "z.py": ERROR });
  const env = { NODE_OPTIONS: "--max-old-space-size=80 --max-semi-space-size=2" };
  const { found, status, stdout } = run(["check", CONCISE], { env });
  expect(found).toEqual(["a.py:1 unresolved-reference", "huge.py internal-error", "z.py:1 unresolved-reference"]);
  expect(stdout).toContain("memory");
  expect(status).toBe(101);
});

test("a reader that goes away is no failure", async () => {
  const child = project({ "a.py": ERROR.repeat(5000) }).start("check", CONCISE);
  let errors = "";
  child.stderr.on("data", (chunk) => {
    errors += chunk;
  });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await once(child, "close")).toEqual([1, null]);
  expect(errors).toBe("");
});

describe("colour", () => {
  const hasColor = (flags, env) =>
    project({ "a.py": ERROR })
      .run(["check", ...flags], { env })
      .stdout.includes("\x1b[");

  test("follows the flag, then the environment", () => {
    expect(hasColor([], {})).toBe(false);
    expect(hasColor([], { FORCE_COLOR: "1" })).toBe(true);
    expect(hasColor(["--color=never"], { FORCE_COLOR: "1" })).toBe(false);
    expect(hasColor(["--color=always"], { NO_COLOR: "1" })).toBe(true);
  });

  test.skipIf(process.platform === "win32")("is on in a terminal, unless NO_COLOR is set", () => {
    const { root, environment } = project({ "a.py": ERROR });
    const inTerminal = (env) =>
      spawnSync(
        "python3",
        ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, TYTO, "check", "--no-progress"],
        {
          cwd: root,
          env: environment({ PATH: process.env.PATH, TERM: "xterm", ...env }),
          encoding: "utf8",
        },
      ).stdout;
    expect(inTerminal({})).toContain("\x1b[31m");
    const plain = inTerminal({ NO_COLOR: "1" });
    expect(plain).toContain("Found 1 diagnostic");
    expect(plain).not.toContain("\x1b");
  });
});

test.each([-1, 0, 1, 70_000])("a file of half a mebibyte and %i bytes is read whole", (extra) => {
  const comment = `${"#".repeat(2 ** 19 + extra - ERROR.length - 1)}\n`;
  const { found } = project({ "a.py": comment + ERROR, "b.py": ERROR }).check();
  expect(found).toEqual(["a.py:2 unresolved-reference", "b.py:1 unresolved-reference"]);
});

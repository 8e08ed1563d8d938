import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileModulePattern } from "../../server/project/config/globs.js";
import { lowerBound } from "../../server/project/config/python-version.js";
import { TomlSpans } from "../../server/project/config/toml-spans.js";
import { empty, marked, open, venv } from "./support.js";

const version = (minor, prefix = "") => `[${prefix}environment]\npython-version = "3.${minor}"\n`;
const levels = (rules) => rules.map(({ name, level }) => `${name}=${level}`);

describe("sources", () => {
  test("the defaults need no file and no variable", () => {
    const { settings, root } = open({});
    expect(settings).toMatchObject({ root, problems: [], outputFormat: "full", errorOnWarning: true, baseline: null });
    expect(settings.program).toMatchObject({ pythonVersion: 15, pythonPlatform: process.platform, environment: null });
  });

  test.each([
    [8, { "tyto.toml": version(8), "pyproject.toml": version(9, "tool.tyto."), "ty.toml": version(10) }],
    [9, { "pyproject.toml": version(9, "tool.tyto.") + version(11, "tool.ty."), "ty.toml": version(10) }],
    [10, { "pyproject.toml": version(11, "tool.ty."), "ty.toml": version(10) }],
    [11, { "pyproject.toml": version(11, "tool.ty.") }],
  ])("one file in a folder counts: 3.%i", (minor, files) => {
    expect(open(files).program.pythonVersion).toBe(minor);
  });

  test("the root is the nearest folder with settings, else with a manifest", () => {
    const files = empty("a/b/pyproject.toml", "a/b/c/", "pyproject.toml");
    const plain = open(files, { cwd: "$ROOT/a/b/c" });
    expect(plain.short(plain.settings.root)).toBe("a/b");
    const configured = open({ ...files, "a/ty.toml": "" }, { project: "a/b/c" });
    expect(configured.short(configured.settings.root)).toBe("a");
  });

  test("each source of the version beats those after it", () => {
    const sources = [
      [{}, { pythonVersion: "3.7" }],
      [{}, { configOverrides: ['environment.python-version="3.15"', 'environment.python-version="3.8"'] }],
      [{}, { inlineConfiguration: { environment: { "python-version": "3.9" } } }],
      [{ "ty.toml": version(10) }, {}],
      [{ "pyproject.toml": '[project]\nrequires-python = ">=3.11"' }, {}],
      [{ "home/.config/ty/ty.toml": version(12) }, { env: { HOME: "$ROOT/home" } }],
      [venv(".venv", "3.13"), {}],
    ];
    const chosen = sources.map((_, first) => {
      const merged = (part) => Object.assign({}, ...sources.slice(first).map((source) => source[part]));
      return open(merged(0), merged(1)).program.pythonVersion;
    });
    expect(chosen).toEqual([7, 8, 9, 10, 11, 12, 13]);
  });

  test("a named file replaces the project's, and its paths start at the working directory", () => {
    const files = { "ty.toml": version(8), "ci/x.toml": 'environment.extra-paths = ["lib"]', "lib/m.py": "" };
    const { program, find } = open(files, { configFile: "ci/x.toml" });
    expect([program.pythonVersion, find("m")]).toEqual([15, "lib/m.py"]);
  });

  test("a stray byte spoils only its own line", () => {
    const bytes = Buffer.concat([Buffer.from([0x23, 0xe9, 0x0a]), Buffer.from('environment.extra-paths = ["é"]')]);
    expect(open({ "ty.toml": bytes, "é/m.py": "" }).find("m")).toBe("é/m.py");
  });

  test("paths expand the home folder and variables", () => {
    const files = { "ty.toml": 'environment.extra-paths = ["~/a", "$LIBS/b"]', ...empty("h/a/m.py", "l/b/n.py") };
    const { find } = open(files, { env: { HOME: "$ROOT/h", LIBS: "l" } });
    expect([find("m"), find("n")]).toEqual(["h/a/m.py", "l/b/n.py"]);
  });

  const text = `# café\n${version(9)}`;
  test.each([
    ["a byte order mark", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(text, "utf16le").swap16()],
    ["Latin-1", Buffer.from(text, "latin1")],
  ])("TOML saved with %s", (_, bytes) => {
    expect(open({ "ty.toml": bytes }).settings).toMatchObject({ problems: [], program: { pythonVersion: 9 } });
  });
});

describe("mistakes", () => {
  test.each([
    ['[environment]\npython_version = "3.9"', "python_version", "Did you mean `python-version`?"],
    ["[enviroment]", "enviroment", "Did you mean `environment`?"],
    ['python-version = "3.9"', "python-version", "Did you mean `environment.python-version`?"],
    ["environment = { python-version = 3.9 }", "3.9", "Put the value in quotes"],
    ['src.exclude = "a"', '"a"', 'Write `["a"]`'],
    ['[rules]\n"some-rule" = "warning" # note', '"warning"', "Did you mean `warn`?"],
    ["[tool.ty]", "tool", "Only `pyproject.toml` puts settings under `tool`"],
    ['[src]\nexclude = [\n  "a]", # [x]\n  "../b",\n]', '"../b"', null],
    ['[environment]\nroot = [".", "gone"]', '"gone"', null],
    ['[environment]\npython = "gone"', '"gone"', null],
    ['[environment]\ntypeshed = "."', '"."', null],
    ['analysis.allowed-unresolved-imports = ["a**"]', '"a**"', null],
    ["[src]\r\nexclude = ?\r\n", "?", null],
    [
      '[[overrides]]\ninclude = ["a"]\nrules.a = "warn"\n[[overrides]]\ninclude = ["b"]\n[overrides.analysis]\nstrict-generic-narowing = true',
      "strict-generic-narowing",
      "Did you mean `strict-generic-narrowing`?",
    ],
  ])("%j", (toml, span, help) => {
    const { problems } = open({ "tyto.toml": toml }).settings;
    expect(problems.map((problem) => [problem.severity, marked(problem), problem.help])).toEqual([
      ["fatal", span, help],
    ]);
  });

  test("the other settings still apply", () => {
    const { settings } = open({ "pyproject.toml": `${version(9, "tool.ty.")}pyton = "x"` });
    expect([settings.program.pythonVersion, marked(settings.problems[0])]).toEqual([9, "pyton"]);
  });

  test("sources without a file are named in the message", () => {
    const { problems } = open(
      {},
      { configOverrides: ["a=b", "zzz=1"], configFile: "no.toml", pythonVersion: "2.7" },
    ).settings;
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/no\.toml`: it does not exist/),
      expect.stringMatching(/^Invalid TOML.*--config a=b/),
      expect.stringMatching(/Unknown setting `zzz`.*--config zzz=1/),
      expect.stringMatching(/not `"2.7"` \(from `--python-version`/),
    ]);
  });

  test("pointless entries are warned of", () => {
    const toml = 'src.include = []\n[[overrides]]\ninclude = ["a"]\n[[overrides]]\nrules.a = "warn"';
    const { problems } = open({ "ty.toml": toml }).settings;
    expect(problems.map(({ id, severity, location }) => [id, severity, location.start])).toEqual([
      ["useless-overrides-section", "warning", toml.indexOf("[[")],
      ["unnecessary-overrides-section", "warning", toml.lastIndexOf("[[")],
      ["empty-include", "warning", toml.indexOf("[]")],
    ]);
  });

  test("positions are found past strings that look like TOML", () => {
    const toml = `a = """\n[x]\nb = \\""" """\nc = '''[x]'''''\nd = 1979-05-27 07:32:00\ne = [[1], { f = "}" }]\n[x]\nb = 2`;
    expect(new TomlSpans(toml).find(["x", "b"]).value.start).toBe(toml.length - 1);
  });

  test("looking for positions ends on any text", () => {
    const piece = fc.constantFrom("[", "]", "{", "}", "=", ",", ".", '"', "'", "a", "\n", "#", " ");
    fc.assert(fc.property(fc.string({ unit: piece }), (text) => new TomlSpans(text).find(["absent"]) === null));
  });
});

test.each([
  [">=3.10,<4", 10],
  ["> 3.9.1", 9],
  ["~=3.11", 11],
  ["==3.12.*", 12],
  [">=2.7, !=3.0.*", 7],
  [">=3.9,>=3.13.0rc1", 13],
  ["<3.12", "has no lower bound"],
  ["^3.9", "is not a version specifier"],
  [">=4", "is newer than 3.15, the newest that Tyto knows"],
])("requires-python %s", (specifier, expected) => {
  expect(lowerBound(specifier)).toBe(expected);
});

test.each([
  ["a.**", ["a", "a.b.c"], ["ab", "b.a"]],
  ["**.z", ["z", "a.b.z"], ["az", "z.a"]],
  ["a.**.z", ["a.z", "a.b.c.z"], ["az", "a.bz"]],
  ["*x*.b", ["x.b", "axe.b"], ["a.x.b", "x.bb"]],
  ["**", ["a", "a.b"], []],
])("the module pattern %s", (pattern, matching, others) => {
  const { regex } = compileModulePattern(pattern);
  expect([...matching, ...others].filter((name) => regex.test(name))).toEqual(matching);
});

describe("settings of one file", () => {
  const toml = `
    rules = { one = "warn", all = "error" }
    analysis = { strict-literal-narrowing = true, allowed-unresolved-imports = ["opt.**"] }
    [[overrides]]
    include = ["tests"]
    exclude = ["tests/typed"]
    rules.one = "ignore"
    analysis = { return-type-inference = "always", allowed-unresolved-imports = ["!opt.core"] }`;

  test("`all` comes first in its table, flags follow, and overrides come last", () => {
    const { project, file, settings } = open({ "tyto.toml": toml }, { rules: [{ name: "two", level: "warn" }] });
    expect(levels(project.rulesFor(file("tests/a.py")))).toEqual(["all=error", "one=warn", "two=warn", "one=ignore"]);
    expect(project.rulesFor(file("tests/typed/a.py"))).toBe(project.rulesFor(file("a.py")));
    expect(marked(settings.rules[1])).toBe("one");
  });

  test("an override changes only the analysis settings that it names", () => {
    const { file } = open({ "ty.toml": toml });
    const summary = (name) => {
      const settings = file(name).settings();
      return [
        settings.inferReturnTypes,
        settings.strictEqualitySemantics,
        ...["opt.x", "opt.core"].map(settings.allowsUnresolvedImport),
      ];
    };
    expect(summary("a.py")).toEqual([false, true, true, true]);
    expect(summary("tests/a.py")).toEqual([true, true, true, false]);
  });
});

describe("scripts", () => {
  const script = (...lines) =>
    ["#!/usr/bin/env python", "# /// script", ...lines.map((line) => `# ${line}`), "# ///", ""].join("\n");
  const around = { "tyto.toml": `${version(9)}[rules]\none = "warn"`, ...empty("top.py", "bin/near.py") };

  test("a script has its own version and modules, and the project's rules", () => {
    const { file, find, project } = open({ ...around, "bin/s.py": script('requires-python = ">=3.13"') });
    expect(file("bin/s.py").program.pythonVersion).toBe(13);
    expect([find("near", "bin/s.py"), find("top", "bin/s.py")]).toEqual(["bin/near.py", null]);
    expect(levels(project.rulesFor(file("bin/s.py")))).toEqual(["one=warn"]);
  });

  test("its own table replaces the project's, unless a file was named", () => {
    const files = { ...around, "s.py": script("[tool.tyto.rules]", 'two = "ignore"').replaceAll("\n", "\r\n") };
    const own = open(files);
    expect(levels(own.project.rulesFor(own.file("s.py")))).toEqual(["two=ignore"]);
    expect(own.file("s.py").program.pythonVersion).toBe(15);
    const named = open(files, { configFile: "tyto.toml" });
    expect(levels(named.project.rulesFor(named.file("s.py")))).toEqual(["one=warn"]);
  });

  test("mistakes point into the script", () => {
    const { project, file } = open({ "a.py": script("[tool.tyto]", "rulez = {}"), "b.py": script("x = ?") });
    const problems = ["a.py", "b.py"].flatMap((name) => project.problemsOf(file(name)));
    expect(problems.map((problem) => [problem.id, problem.severity, marked(problem)])).toEqual([
      ["invalid-script-metadata", "error", "rulez"],
      ["invalid-script-metadata", "error", "?"],
    ]);
  });

  test.each(["# /// script\n# a = 1\n", "x = 1 # /// script\n# ///\n", "# /// script\nx = 1\n# ///\n"])(
    "%j is no script",
    (text) => {
      const { file, program } = open({ "a.py": text });
      expect(file("a.py").program).toBe(program);
    },
  );
});

test.each([
  [{}, "tyto"],
  [{ "ty.toml": "" }, "ty"],
  [{ "pyproject.toml": "[tool.ty]" }, "ty"],
  [{ "pyproject.toml": "[tool.ty]\n[tool.tyto]" }, "tyto"],
  [{ "ty.toml": 'preset = "tyto"' }, "tyto"],
  [{ "tyto.toml": 'preset = "ty"' }, "ty"],
])("the preset of %j", (files, preset) => {
  const { settings, file } = open(files);
  expect([settings.preset, file("a.py").settings().inferReturnTypes]).toEqual([preset, preset === "tyto"]);
});

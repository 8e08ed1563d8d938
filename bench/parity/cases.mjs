// The projects and command lines that bench/parity.mjs runs. `differs` marks those in docs/command-line.md.

/** Every file has this, so that the diagnostics show which files were checked. */
const BAD = "missing\n";
const MIXED = 'missing\n1 / 0\nunused = 1  # ty: ignore\nsize: int = "a"\n';
const WARNING = "unused = 1  # ty: ignore\n";
const SCRIPT = `# /// script\n# requires-python = ">=3.9"\n# ///\nimport tomllib\n`;
const PLATFORM = 'import sys\nif sys.platform == "win32":\n    on_windows\nelse:\n    elsewhere\n';
const NOTEBOOK = JSON.stringify(
  {
    cells: [
      { cell_type: "markdown", metadata: {}, source: ["Notes"] },
      { cell_type: "code", execution_count: null, metadata: {}, outputs: [], source: ["%time a = 1\n", "b = missing"] },
    ],
    metadata: {},
    nbformat: 4,
    nbformat_minor: 4,
  },
  null,
  1,
);

const TREE = Object.fromEntries(
  [
    "a.py",
    "stub.pyi",
    "src/app/core.py",
    "src/app/gen_api.py",
    "tests/test_core.py",
    "build/out.py",
    "dist/out.py",
    "node_modules/x.py",
    ".hidden/x.py",
    "notes.txt",
  ].map((name) => [name, BAD]),
);
const IGNORED = {
  ...TREE,
  ".git/HEAD": "ref: refs/heads/main\n",
  ".gitignore": "build/\ngen_*.py\n",
  "tests/.ignore": "test_*\n",
};
const environmentAt = (folder) => ({
  [`${folder}/pyvenv.cfg`]: "home = /usr/bin\nversion = 3.10.4\n",
  [`${folder}/bin/python`]: "",
  [`${folder}/lib/python3.10/site-packages/tool.py`]: "VALUE = 1\n",
  "a.py": "import tool, tomllib\ntool.other\n",
});
const baselineOf = (...entries) =>
  JSON.stringify({
    version: 0,
    files: {
      "a.py": entries.map((endColumn) => ({ rule: "unresolved-reference", startColumn: 0, endColumn, lineCount: 1 })),
    },
  });

const run = (name, files, args = "", rest = {}) => ({ name, files, args, ...rest });
const mixed = (name, args, toml, rest) => run(name, { "a.py": MIXED, ...(toml && { "ty.toml": toml }) }, args, rest);
const tree = (name, args, toml, rest) => run(name, { ...TREE, "ty.toml": toml ?? "" }, args, rest);

export const CASES = [
  run("clean project", { "a.py": "a = 1\n" }),
  run("no Python files", { "notes.txt": "" }),
  run("syntax error", { "a.py": "a = 1 +\n", "b.py": BAD }),
  run("unreadable file", { "a.py": Buffer.from([0xff, 0xfe, 0x61, 0]), "b.py": BAD }),
  run("missing path", { "a.py": BAD }, "a.py gone.py"),
  run("byte order mark and CRLF", { "a.py": "\ufeffa = 1\r\nmissing\r\n" }),
  run("notebook", { "n.ipynb": NOTEBOOK }),

  ...["full", "concise", "github", "gitlab", "junit", "sarif"].map((format) =>
    mixed(`format ${format}`, "", "", { format }),
  ),
  mixed("quiet", "-q"),
  mixed("--exit-zero", "--exit-zero"),
  mixed("conflicting flags", "--exit-zero --error-on-warning"),
  mixed("unknown flag", "--strict"),
  run("a warning", { "a.py": WARNING }),
  run("--exit-zero-on-warning", { "a.py": WARNING }, "--exit-zero-on-warning"),
  run("error-on-warning off", { "a.py": WARNING, "ty.toml": "terminal.error-on-warning = false" }),
  run(
    "--error-on-warning over the setting",
    { "a.py": WARNING, "ty.toml": "terminal.error-on-warning = false" },
    "--error-on-warning",
  ),

  mixed(
    "--error, --warn, --ignore",
    "--error division-by-zero --warn invalid-assignment --ignore unresolved-reference",
  ),
  mixed("the last rule flag wins", "--error division-by-zero --ignore all --warn unresolved-reference"),
  mixed("rules in ty.toml", "", '[rules]\ndivision-by-zero = "warn"\nall = "ignore"'),
  mixed("a flag over a rule's setting", "--error division-by-zero", 'rules.division-by-zero = "ignore"'),
  mixed("-c over the file", '-c rules.unresolved-reference="warn"', 'rules.unresolved-reference = "ignore"'),
  mixed("unknown and renamed rules", "--warn nonsense", '[rules]\nunresolved-import = "warn"\nother = "warn"'),
  run("pyproject.toml", { "a.py": MIXED, "pyproject.toml": '[tool.ty.rules]\ninvalid-assignment = "warn"' }),
  run("ty.toml before pyproject.toml", {
    "a.py": MIXED,
    "ty.toml": "",
    "pyproject.toml": '[tool.ty.rules]\nall = "ignore"',
  }),
  run(
    "--config-file",
    { "a.py": MIXED, "ty.toml": 'rules.all = "ignore"', "ci.toml": 'rules.all = "warn"' },
    "--config-file ci.toml",
  ),
  run("TY_CONFIG_FILE", { "a.py": MIXED, "ci.toml": 'rules.all = "warn"' }, "", { env: { TY_CONFIG_FILE: "ci.toml" } }),
  run("user-level settings", {
    "a.py": MIXED,
    "user/ty/ty.toml": 'rules.division-by-zero = "warn"\nrules.invalid-assignment = "warn"',
    "ty.toml": 'rules.invalid-assignment = "ignore"',
  }),
  tree(
    "overrides",
    "",
    '[[overrides]]\ninclude = ["tests", "src"]\nexclude = ["**/gen_*"]\nrules.unresolved-reference = "warn"',
  ),
  tree(
    "overrides and a rule flag",
    "--ignore unresolved-reference",
    '[[overrides]]\ninclude = ["tests"]\nrules.unresolved-reference = "warn"',
  ),

  tree("default exclusions"),
  tree("paths", "tests a.py dist/out.py notes.txt"),
  tree("from a sub-folder", "", "", { cwd: "src" }),
  tree("--project", "--project ../src", "", { cwd: "tests" }),
  tree("src.include", "", 'src.include = ["src", "*.pyi"]'),
  tree("src.exclude with a negation", "", 'src.exclude = ["**/gen_*", "tests", "!**/dist/"]'),
  tree("--exclude", "--exclude tests/ --exclude **/gen_*"),
  tree("a named file is not excluded", "a.py --exclude a.py"),
  tree("--force-exclude", "a.py tests --exclude a.py --force-exclude"),
  run("ignore files", IGNORED),
  run("--no-respect-ignore-files", IGNORED, "--no-respect-ignore-files"),
  run("a script's own version", { "s.py": SCRIPT, "a.py": "import tomllib\n" }),
  run("--exclude-scripts", { "s.py": SCRIPT, "a.py": BAD }, "--exclude-scripts"),

  run("--python-version", { "a.py": "import tomllib\ntype A = int\n" }, "--python-version 3.10"),
  run("requires-python", {
    "a.py": "import tomllib\n",
    "pyproject.toml": '[project]\nname = "a"\nrequires-python = ">=3.9"',
  }),
  run("--python-platform", { "a.py": PLATFORM }, "--python-platform win32"),
  run("every platform", { "a.py": PLATFORM, "ty.toml": 'environment.python-platform = "all"' }),
  run(
    "--extra-search-path",
    { "a.py": "import tool\ntool.other\n", "vendor/tool.py": "" },
    "a.py --extra-search-path vendor",
  ),
  run("src layout", { "src/app/__init__.py": "", "tests/t.py": "import app\napp.other\n" }),
  run("the project's .venv", environmentAt(".venv")),
  run("--python", environmentAt("envs/one"), "a.py --python envs/one"),
  run("VIRTUAL_ENV", environmentAt("envs/one"), "a.py", { env: { VIRTUAL_ENV: "envs/one" } }),
  run("allowed-unresolved-imports", {
    "a.py": "import gone.one\nimport other\n",
    "ty.toml": 'analysis.allowed-unresolved-imports = ["gone.**"]',
  }),
  run("type: ignore not respected", {
    "a.py": "missing  # type: ignore\n",
    "ty.toml": "analysis.respect-type-ignore-comments = false",
  }),

  mixed("--fix", "--fix"),
  mixed("--add-ignore", "--add-ignore"),
  run(
    "--add-ignore over several lines",
    { "ty.toml": "", "a.py": 'len(\n)\nmissing + """\n"""\nmissing \\\n + 1  # why\n' },
    "--add-ignore",
  ),
  run("--add-ignore in a notebook", { "ty.toml": "", "n.ipynb": NOTEBOOK }, "--add-ignore"),
  mixed("--update-baseline", "--baseline known.json --update-baseline", undefined, {
    differs: "Tyto writes version 1",
  }),
  run(
    "a baseline after edits",
    { "a.py": "\naa\nbbb\nzz\naa\n", "b.json": baselineOf(2, 3, 4, 2) },
    "--baseline b.json",
  ),
  run("--update-baseline without a path", { "a.py": BAD }, "--update-baseline"),

  mixed("a broken setting", "", "rules = 3", {
    differs: "Tyto reports it with a position, and checks the files anyway",
  }),
  run("a missing baseline", { "a.py": BAD }, "--baseline gone.json", { differs: "Tyto gives the file as the place" }),
  run("another checker's codes", { "a.py": "missing  # type: ignore[name-defined]\n" }, "", {
    differs: "they suppress the line",
  }),
  run("a declared encoding", { "a.py": Buffer.from("# coding: latin-1\né = 1\n", "latin1") }, "", {
    differs: "Tyto reads the file",
  }),
  run("a sub-project", { "ty.toml": "", "lib/ty.toml": 'rules.all = "ignore"', "lib/a.py": BAD }, "", {
    differs: "its own settings apply",
  }),
  run("--update-baseline with a missing path", { "a.py": BAD }, "a.py gone.py --baseline b.json --update-baseline", {
    differs: "Tyto leaves the baseline as it is",
  }),
  run("--add-ignore without configuration", { "a.py": BAD }, "--add-ignore", { differs: "the comment says `tyto`" }),
];

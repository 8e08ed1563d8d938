// What is tried on Windows. Paths are given in another case than the one that they were made in.

import { deepStrictEqual as equal, match, ok } from "node:assert";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, mkdtempSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const SITE = "Env/Lib/site-packages";
const FILES = {
  "Proj/tyto.toml": '[[overrides]]\ninclude = ["Tests"]\nrules.invalid-assignment = "ignore"\n',
  "Proj/src/app/__init__.py": "",
  "Proj/src/app/a.py": "from app.b import K\ndef take(k: K): ...\nsize: int = ''\n",
  "Proj/src/app/b.py": "from app.a import take\nclass K: ...\ntake(K())\n",
  "Proj/tests/test_a.py": "size: int = ''\n",
  "Env/pyvenv.cfg": "version = 3.12.1\n",
  "Env/Scripts/python.exe": "",
  [`${SITE}/tool.py`]: "def run(times: int): ...\n",
};
const WRONG = ["src\\app\\a.py:3 invalid-assignment"];

function brief(output) {
  return [...output.matchAll(/^(.*?):(\d+):\d+: \w+\[([\w-]+)\]/gm)].map(
    ([, path, line, rule]) => `${path}:${line} ${rule}`,
  );
}

async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

class Machine {
  children = [];

  constructor(folder) {
    this.tyto = join(folder, "dist", "tyto.js");
    this.top = mkdtempSync(join(folder, "Case-"));
    this.env = { ...process.env, PATH: "", LOCALAPPDATA: this.at("Local"), USERPROFILE: this.top };
    this.write(FILES);
  }

  at(name) {
    return join(this.top, name);
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.at(name)), { recursive: true });
      writeFileSync(this.at(name), text);
    }
  }

  run(args, { cwd = this.at("Proj").toLowerCase(), env } = {}) {
    const { stdout, stderr } = spawnSync(process.execPath, [this.tyto, ...args], {
      cwd,
      env: { ...this.env, ...env },
      encoding: "utf8",
    });
    return { stdout, stderr, found: brief(stdout) };
  }

  check(args = [], options = {}) {
    return this.run(["check", "-v", "--output-format=concise", ...args], options);
  }

  start(...args) {
    const child = spawn(process.execPath, [this.tyto, ...args], { cwd: this.at("PROJ"), env: this.env });
    this.children.push(child);
    return child;
  }
}

export const SCENARIOS = {
  "the command line takes any spelling of a path"(machine) {
    equal(machine.check().found, WRONG);
    equal(machine.check(["SRC\\App\\B.PY"]).stdout, "All checks passed!\n");
    equal(
      machine.check([
        machine.at("PROJ/TESTS").toLowerCase(),
        "Src/APP/a.py",
        `\\\\?\\${machine.at("Proj/src/app/a.py")}`,
      ]).found,
      WRONG,
    );
    equal(machine.check(["--exclude", "SRC\\app\\a.py"]).stdout, "All checks passed!\n");
    equal(machine.check(["--exclude", "**\\A.py"]).stdout, "All checks passed!\n");
  },

  "environments are found by their Windows layouts"(machine) {
    const store = "PythonSoftwareFoundation.Python.3.11_qbz5n2kfra8p0";
    const library = "def run(times: int): ...\n";
    machine.write({
      "Proj/use.py": "import tool\ntool.run()\n",
      "Proj/pyproject.toml": '[project]\nname = "shop"\n',
      "Local/Microsoft/WindowsApps/python.exe": "",
      [`Local/Microsoft/WindowsApps/${store}/python.exe`]: "",
      [`Local/Packages/${store}/LocalCache/local-packages/Python311/site-packages/tool.py`]: library,
      ".pyenv/pyenv-win/shims/python.bat": "",
      ".pyenv/pyenv-win/version": "3.12.4\r\n",
      ".pyenv/pyenv-win/versions/3.12.4/Lib/site-packages/tool.py": library,
    });
    const resolved = ["use.py:2 missing-argument"];
    equal(machine.check(["use.py"]).found, ["use.py:1 import-not-found"]);
    equal(machine.check(["use.py", "--python", machine.at("env/scripts/python").toLowerCase()]).found, resolved);
    for (const folder of ["Local/Microsoft/WindowsApps", ".pyenv/pyenv-win/shims"])
      equal(machine.check(["use.py"], { env: { PATH: `${machine.at(folder)}\\` } }).found, resolved);
    machine.write({
      "Local/hatch/config.toml": '[dirs.env]\nvirtual = ".hatch"\n',
      "Proj/.hatch/shop/pyvenv.cfg": "",
      "Proj/.hatch/shop/Lib/site-packages/tool.py": library,
    });
    equal(machine.check(["use.py"]).found, resolved);
  },

  "the cache is one for all spellings, and follows edits"(machine) {
    match(machine.check().stderr, /Checked 4 of 4/);
    const again = machine.check([], { cwd: machine.at("Proj").toUpperCase() });
    match(again.stderr, /Checked 0 of 4/);
    equal(again.found, WRONG);
    machine.write({ "Proj/src/app/a.py": "def take(k: int): ...\n" });
    equal(machine.check().found, ["src\\app\\b.py:3 invalid-argument-type"]);
  },

  async "watching sees an edit and an installed package"(machine) {
    const child = machine.start(
      "check",
      "--watch",
      "--output-format=concise",
      "--python",
      machine.at("ENV").toLowerCase(),
    );
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
    });
    const after = async (files, expected) => {
      output = "";
      machine.write(files);
      await eventually(() => match(output, expected));
    };
    await after({}, /invalid-assignment/);
    await after({ "Proj/src/app/a.py": "import later\ndef take(k): ...\n" }, /import-not-found/);
    await after({ [`${SITE}/later.py`]: "" }, /All checks passed/);
  },

  async "rewriting waits for a program that holds the file"(machine) {
    machine.write({ "Proj/src/app/a.py": "def take(k): ...\r\nsize: int = ''\r\n" });
    const held = openSync(machine.at("Proj/src/app/a.py"), "r");
    const child = machine.start("check", "--add-ignore", "SRC\\APP\\A.py");
    const closed = once(child, "close");
    const names = () => readdirSync(machine.at("Proj/src/app"));
    await eventually(() => ok(names().length > 3 || child.exitCode !== null));
    closeSync(held);
    equal((await closed)[0], 0);
    equal(
      readFileSync(machine.at("Proj/src/app/a.py"), "utf8"),
      "def take(k): ...\r\nsize: int = ''  # tyto: ignore[invalid-assignment]\r\n",
    );
    equal(names().sort(), ["__init__.py", "a.py", "b.py"]);
  },

  async "the server takes URIs as VS Code spells them"(machine) {
    const uriOf = (path) => `file:///c%3A${path.slice(2).replaceAll("\\", "/")}`;
    const folder = uriOf(machine.at("Proj").toLowerCase());
    machine.write({ "Proj/use.py": "import tool\ntool.run(1)\n" });
    const child = machine.start("server");
    const server = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
    server.onRequest(() => null);
    server.listen();
    await server.sendRequest("initialize", {
      workspaceFolders: [{ name: "project", uri: folder }],
      initializationOptions: { interpreter: machine.at("Env/Scripts/python.exe").toLowerCase() },
      capabilities: { textDocument: { diagnostic: {} } },
    });
    server.sendNotification("initialized", {});
    const open = (uri, text) => {
      server.sendNotification("textDocument/didOpen", {
        textDocument: { uri, languageId: "python", version: 1, text },
      });
      return { uri };
    };
    const codesIn = async (textDocument) =>
      (await server.sendRequest("textDocument/diagnostic", { textDocument })).items.flatMap(({ code }) => code ?? []);
    const shouted = open(`${folder}/SRC/App/B.py`, `${FILES["Proj/src/app/b.py"]}import later\n`);
    equal(await codesIn(shouted), ["import-not-found"]);
    machine.write({ [`${SITE}/later.py`]: "" });
    await eventually(async () => equal(await codesIn(shouted), []));
    const referrers = async (textDocument, line, character) => {
      const params = { textDocument, position: { line, character }, context: { includeDeclaration: false } };
      return [...new Set((await server.sendRequest("textDocument/references", params)).map(({ uri }) => uri))].sort();
    };
    equal(await referrers(shouted, 1, 6), [shouted.uri, `${folder}/src/app/a.py`]);
    const library = open(uriOf(machine.at(`${SITE}/tool.py`)), FILES[`${SITE}/tool.py`]);
    equal(await referrers(library, 0, 5), [`${folder}/use.py`]);
  },
};

export async function runScenario(name, folder) {
  const machine = new Machine(folder);
  try {
    await SCENARIOS[name](machine);
    console.log(`Passed on ${process.platform}`);
  } catch (error) {
    console.log(error);
    process.exitCode = 1;
  }
  for (const child of machine.children) child.kill();
  process.exit();
}

// The packages and the other checkers that the benchmark uses. Each is installed when it is first asked for.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const HOME = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "tyto-bench");
const REQUIREMENTS = fileURLToPath(new URL("requirements.txt", import.meta.url));
const TY_OPTIONS = ["check", "--output-format=concise", "--color=never", "--no-progress"];

export const TYTO = [process.execPath, fileURLToPath(new URL("../../dist/tyto.js", import.meta.url)), ...TY_OPTIONS];

/** By import name, the file in which a method is edited. */
export const PACKAGES = {
  flask: "app.py",
  httpx: "_client.py",
  black: "lines.py",
  fastapi: "applications.py",
  rich: "console.py",
  _pytest: "fixtures.py",
  pydantic: "main.py",
  django: "db/models/query.py",
  sqlalchemy: "orm/session.py",
  pandas: "core/frame.py",
  sympy: "core/expr.py",
};

const PYPROJECT = `[project]
name = "benchmark"
version = "0"
requires-python = ">=3.11"

[tool.pyright]
venvPath = "."
venv = ".venv"

[tool.pyrefly]
python-interpreter-path = ".venv/bin/python"
`;

export function run(command, ...args) {
  execFileSync(command, args, { stdio: ["ignore", 2, 2] });
}

/** The mark is written last, so an interrupted installation starts again. */
export function installed(name, install) {
  const folder = join(HOME, name);
  const mark = `${folder}.installed`;
  if (!existsSync(mark) || !existsSync(folder)) {
    console.error(`Installing ${name} into ${HOME}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    install(folder);
    writeFileSync(mark, "");
  }
  return folder;
}

export function environmentWith(name, ...requirements) {
  return installed(name, (folder) => {
    run("python3", "-m", "venv", folder);
    run(join(folder, "bin/pip"), "install", "--quiet", "--no-compile", "--disable-pip-version-check", ...requirements);
  });
}

function pythonPeer(name, version, checkOptions, serverCommand = null) {
  const program = join(environmentWith(`${name}-${version}`, `${name}==${version}`), "bin", name);
  return { name, check: [program, ...checkOptions], server: serverCommand && `${program} ${serverCommand}` };
}

function pyright(version) {
  const folder = installed(`pyright-${version}`, (prefix) =>
    run("npm", "install", "--silent", "--prefix", prefix, `pyright@${version}`),
  );
  const check = [process.execPath, "--max-old-space-size=12000", join(folder, "node_modules/pyright/index.js")];
  return { name: "pyright", check, server: null };
}

export const PEERS = {
  ty: () => pythonPeer("ty", "1.5.0", TY_OPTIONS, "server"),
  pyrefly: () => pythonPeer("pyrefly", "1.5.3", ["check", "--output-format=min-text", "--color=never"]),
  zuban: () => pythonPeer("zuban", "0.11.1", ["check"], "server"),
  pyright: () => pyright("1.1.414"),
};

/** Makes a project in `folder`: a copy of the package's source, with all the packages as its environment. */
export function makeProject(name, folder) {
  const pins = createHash("sha256").update(readFileSync(REQUIREMENTS)).digest("hex").slice(0, 8);
  const environment = environmentWith(`packages-${pins}`, "--no-deps", "-r", REQUIREMENTS);
  const site = join(environment, "lib", readdirSync(join(environment, "lib"))[0], "site-packages");
  cpSync(join(site, name), join(folder, name), { recursive: true, filter: (path) => !/\.so$|__pycache__/.test(path) });
  writeFileSync(join(folder, "pyproject.toml"), PYPROJECT);
  symlinkSync(environment, join(folder, ".venv"));
}

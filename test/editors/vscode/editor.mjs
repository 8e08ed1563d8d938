// Real VS Code: code-server with the packaged extension, and a Chromium to show it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { run } from "../support/programs.mjs";
import { BUILT_IN_EXTENSIONS, CODE_SERVER, EDITOR_NODE, REPOSITORY } from "../support/tools.mjs";
import { isolatedVariables, temporaryFolder, writeFiles } from "../support/workspace.mjs";
import { freshPage, launchBrowser, recordConsole } from "./browser.mjs";
import { Window } from "./window.mjs";

const EXTENSION = join(REPOSITORY, "editors/vscode/tyto.vsix");
const FAILURES = join(REPOSITORY, "test/editors/failures");

/** Every window would scan about ninety more and start several, such as Git, in the process that Tyto's runs in. */
const NEEDED_BUILT_INS = ["ipynb", "json", "python", "theme-defaults", "theme-seti"];

const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "editor.wordBasedSuggestions": "off",
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Resolves to the address that it prints once it listens. */
function addressOf(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk) => {
      output += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

class Editor {
  async start({ extensions = [], settings = {}, asksForTrust = false } = {}) {
    this.home = temporaryFolder();
    writeFiles(this.home, { "data/User/settings.json": JSON.stringify({ ...USER_SETTINGS, ...settings }) });
    const builtIns = join(this.home, "built-in");
    for (const name of NEEDED_BUILT_INS)
      cpSync(join(BUILT_IN_EXTENSIONS, name), join(builtIns, name), { recursive: true });
    // There is no Node or Python on this PATH, and VSCODE_CLI stops VS Code from asking the shell for another.
    const env = { ...isolatedVariables(this.home, join(this.home, "bin")), EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1" };
    const common = [CODE_SERVER, `--user-data-dir=${this.home}/data`, `--extensions-dir=${this.home}/extensions`];
    await run(EDITOR_NODE, [...common, ...[EXTENSION, ...extensions].map((path) => `--install-extension=${path}`)], {
      env,
    });
    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check"];
    flags.push(
      "--disable-proxy",
      `--builtin-extensions-dir=${builtIns}`,
      ...(asksForTrust ? [] : ["--disable-workspace-trust"]),
    );
    this.server = spawn(EDITOR_NODE, [...common, ...flags], { env, detached: true });
    this.address = await addressOf(this.server);
    this.browser = await launchBrowser(join(this.home, "browser"));
  }

  /** A window on a folder or a `.code-workspace` file, closed when the test ends. */
  async open(path, viewport = { width: 1280, height: 720 }) {
    const page = await freshPage(this.browser, this.address);
    const window = new Window(page);
    const consoleLines = recordConsole(page);
    // Before loading, so that a window that fails to load is recorded and closed too.
    onTestFinished(async ({ task }) => {
      try {
        if (task.result.state === "fail") await this.keepEvidence(task.name, page, consoleLines);
      } finally {
        await window.close();
      }
    });
    await page.setViewportSize(viewport);
    const kind = path.endsWith(".code-workspace") ? "workspace" : "folder";
    await page.goto(`${this.address}/?${new URLSearchParams({ [kind]: path })}`);
    await window.waitForStartUp();
    return window;
  }

  async keepEvidence(testName, page, consoleLines) {
    const folder = join(FAILURES, testName.replace(/\W+/g, "-"));
    rmSync(folder, { recursive: true, force: true });
    writeFiles(folder, { "console.log": consoleLines.join("\n") });
    cpSync(join(this.home, "data/logs"), join(folder, "logs"), { recursive: true });
    await page.screenshot({ path: join(folder, "window.png") });
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      // Its own process group, which holds the extension hosts and their servers too.
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** One editor for the enclosing suite. Returns a function that opens a window for one test. */
export function useEditor(options = () => ({})) {
  const editor = new Editor();
  beforeAll(async () => editor.start(await options()));
  afterAll(() => editor.stop());
  return (path, viewport) => editor.open(path, viewport);
}

// The status item, the explanation of the environment, and the interpreter that the Python extension selects.

import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { REPOSITORY } from "../support/tools.mjs";
import { createProject, environmentFiles, temporaryFolder, writeFiles } from "../support/workspace.mjs";
import { useEditor } from "./editor.mjs";
import { waitForFileWatcher } from "./file-watcher.mjs";

const { createVSIX } = createRequire(join(REPOSITORY, "editors/vscode/package.json"))("@vscode/vsce");
const scratch = temporaryFolder();
afterAll(() => rmSync(scratch, { recursive: true }));

async function withStandIn() {
  const packagePath = join(scratch, "python.vsix");
  const cwd = join(REPOSITORY, "test/editors/vscode/python-extension");
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return { extensions: [packagePath] };
}

const open = useEditor(withStandIn);

const selecting = (path) => JSON.stringify({ "python.defaultInterpreterPath": path });

test("the status item follows the project, and a click explains it", async () => {
  const root = createProject({ "main.py": "missing\n" });
  const window = await open(root);
  await window.openFile("main.py");
  await expect.poll(() => window.status()).toMatch(/^Tyto: 3\.\d+ \(no environment\)$/);

  // The server asks for file events before it reports its first error.
  await expect.poll(() => window.errorCount()).toBe(1);
  await waitForFileWatcher(window, root);
  writeFiles(root, environmentFiles(".venv", "3.11"));
  await expect.poll(() => window.status()).toBe("Tyto: 3.11 (.venv)");

  await window.page.locator('.statusbar-item[id^="tyto."]').click();
  await expect.poll(() => window.activeTab()).toBe("Tyto environment");
  await expect.poll(() => window.text()).toContain("Python version\n  3.11");
  expect(await window.text()).toContain(join(root, ".venv"));
});

test("the interpreter selected in the Python extension is followed, unless a setting names one", async () => {
  const root = createProject({
    "main.py": "import stamps\n",
    ...environmentFiles("bare", "3.11"),
    ...environmentFiles("stocked", "3.13", { "stamps.py": "" }),
  });
  writeFiles(root, { ".vscode/settings.json": selecting(join(root, "bare/bin/python")) });
  const window = await open(root);
  await window.openFile("main.py");
  await expect.poll(() => window.status()).toBe("Tyto: 3.11 (bare)");
  await expect.poll(() => window.errorCount()).toBe(1);

  await waitForFileWatcher(window, root);
  writeFiles(root, { ".vscode/settings.json": selecting(join(root, "stocked/bin/python")) });
  await expect.poll(() => window.status()).toBe("Tyto: 3.13 (stocked)");
  await expect.poll(() => window.errorCount()).toBe(0);

  const settings = {
    "python.defaultInterpreterPath": join(root, "stocked/bin/python"),
    "tyto.interpreter": `\${workspaceFolder}/bare`,
  };
  writeFiles(root, { ".vscode/settings.json": JSON.stringify(settings) });
  await expect.poll(() => window.status()).toBe("Tyto: 3.11 (bare)");
});

test("each folder of a workspace has its own interpreter", async () => {
  const root = createProject({
    "both.code-workspace": JSON.stringify({ folders: [{ path: "front" }, { path: "back" }] }),
    "front/till.py": "",
    "back/store.py": "",
    ...environmentFiles("old", "3.10"),
    ...environmentFiles("new", "3.14"),
  });
  writeFiles(root, {
    "front/.vscode/settings.json": selecting(join(root, "old/bin/python")),
    "back/.vscode/settings.json": selecting(join(root, "new/bin/python")),
  });
  const window = await open(join(root, "both.code-workspace"));
  await window.openFile("till.py");
  await expect.poll(() => window.status()).toBe("Tyto: 3.10 (old)");
  await window.openFile("store.py");
  await expect.poll(() => window.status()).toBe("Tyto: 3.14 (new)");
});

test("an interpreter is selected from a missing import, or from the status item", async () => {
  const root = createProject({
    "main.py": "import stamps\n\nprint(stamps)\n",
    ".vscode/settings.json": "{}",
    ...environmentFiles("bare", "3.11"),
    ...environmentFiles("stocked", "3.13", { "stamps.py": "" }),
  });
  const window = await open(root);
  await window.openFile("main.py");
  await expect.poll(() => window.errorCount()).toBe(1);
  await window.click("stamps", "import stamps");
  await window.applyAction("Select another interpreter");
  await window.row("stocked").waitFor();
  await window.capture("interpreters");
  await window.pick("Python 3.13 (stocked)");
  await expect.poll(() => window.errorCount()).toBe(0);
  expect(readFileSync(join(root, ".vscode/settings.json"), "utf8")).toContain(`\${workspaceFolder}/stocked`);

  await window.page.locator('.statusbar-item[id^="tyto."]').hover();
  await window.page.getByText("Select interpreter", { exact: true }).waitFor();
  await window.capture("status");
  await window.page.getByText("Select interpreter", { exact: true }).click();
  // The list keeps its old rows for a moment, and now has the chosen one first.
  await window.row("It is selected in the editor").waitFor();
  await window.pick("Python 3.11 (bare)");
  await expect.poll(() => window.status()).toBe("Tyto: 3.11 (bare)");
});

test("a mistyped interpreter is reported, and the status item tells of excluded and untitled files", async () => {
  const settings = JSON.stringify({ "tyto.interpreter": "nowhere/python" });
  const window = await open(
    createProject({ "old.py": "", "tyto.toml": "src.exclude = ['old.py']\n", ".vscode/settings.json": settings }),
  );
  await window.openFile("old.py");
  await expect.poll(() => window.notifications()).toEqual([expect.stringContaining("nowhere/python")]);
  await expect.poll(() => window.status()).toMatch(/, file excluded$/);
  await window.capture("excluded");
  await window.command("New Untitled Text File");
  await expect.poll(() => window.status()).toBe("");
  await window.command("Change Language Mode");
  await window.page.locator('.quick-input-box input[placeholder*="Language"]').fill("Python");
  await window.pick("Python");
  await expect.poll(() => window.status()).toMatch(/^Tyto: 3\.\d+ \(no environment\)$/);
});

describe("in Restricted Mode", () => {
  const openUntrusted = useEditor(async () => ({ ...(await withStandIn()), asksForTrust: true }));

  test("the Python extension is off, and Tyto finds the environment by itself", async () => {
    const root = createProject({
      "main.py": "",
      ...environmentFiles(".venv", "3.11"),
      ...environmentFiles("other", "3.13"),
    });
    writeFiles(root, { ".vscode/settings.json": selecting(join(root, "other/bin/python")) });
    const window = await openUntrusted(root);
    await window.openFile("main.py");
    await expect.poll(() => window.status()).toBe("Tyto: 3.11 (.venv)");
    expect(await window.notifications()).toEqual([]);
  });
});

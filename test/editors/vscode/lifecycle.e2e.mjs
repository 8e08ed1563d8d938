// Starting and restarting the server: a custom one, a missing one, crashes, and workspaces that are not trusted.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SERVER } from "../support/tools.mjs";
import { createProject, writeFiles } from "../support/workspace.mjs";
import { useEditor } from "./editor.mjs";
import { waitForFileWatcher } from "./file-watcher.mjs";

const RUNNING = /^Tyto: 3\.\d+ /;

/** A project whose settings name a script of its own as the server. The script notes each start. */
function projectWithServer(command = `exec "${process.execPath}" "${SERVER}" "$@"`) {
  const root = createProject({ "main.py": "print(missing)\n", ".vscode/settings.json": '{ "tyto.path": "./serve" }' });
  const record = join(root, "../starts");
  writeFiles(root, { serve: `#!/bin/sh\necho $$ >> "${record}"\n${command}\n` });
  const starts = () => (existsSync(record) ? readFileSync(record, "utf8").trim().split("\n").map(Number) : []);
  return { root, starts };
}

function isAlive(processId) {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

describe("in a trusted workspace", () => {
  const open = useEditor();

  test("Restart Server replaces the process, and Show Log names it", async () => {
    const { root, starts } = projectWithServer();
    const window = await open(root);
    await window.openFile("main.py");
    await expect.poll(() => window.status()).toMatch(RUNNING);
    await window.command("Tyto: Restart Server");
    await expect.poll(starts).toHaveLength(2);
    await expect.poll(() => starts().map(isAlive)).toEqual([false, true]);
    await window.replace("missing", "one, two");
    await expect.poll(() => window.errorCount()).toBe(2);
    await window.command("Tyto: Show Log");
    await expect.poll(() => window.logLines("Starting")).toContain("shop/serve server");
    expect(await window.notifications()).toEqual([]);
  });

  test("a crashed server starts again with the unsaved text, until it keeps crashing", async () => {
    const { root, starts } = projectWithServer();
    const window = await open(root);
    await window.openFile("main.py");
    await expect.poll(() => window.errorCount()).toBe(1);
    for (const count of [1, 2, 3]) {
      await expect.poll(starts).toHaveLength(count);
      // The status and the underlines of a dead server stay on screen for a while, so they say nothing of the new one.
      // One more error does: only a server that has finished starting, and has the earlier edits, can report it.
      await window.replace("missing", `absent${count}, missing`);
      await expect.poll(() => window.errorCount()).toBe(count + 1);
      await expect.poll(() => window.status()).toMatch(RUNNING);
      expect(await window.notifications()).toEqual([]);
      process.kill(starts().at(-1), "SIGKILL");
    }
    await expect.poll(() => window.notifications()).toEqual([expect.stringMatching(/crashed 3 times.*Read the log/)]);
    await expect.poll(() => window.errorCount()).toBe(0);
    await window.button("Restart Server").click();
    await expect.poll(() => window.errorCount()).toBe(4);
  });

  test("a server that fails to start gets one message, and its output is in the log", async () => {
    const { root } = projectWithServer("echo 'the disk is on fire' >&2; exit 3");
    const window = await open(root);
    await window.openFile("main.py");
    await expect
      .poll(() => window.notifications())
      .toEqual([expect.stringMatching(/while it was starting.*tyto\.path/)]);
    await window.button("Show Log").click();
    await expect.poll(() => window.logLines("disk")).toContain("the disk is on fire");
  });

  test("a server that never answers is ended when the setting is cleared", async () => {
    const { root, starts } = projectWithServer("exec /bin/sleep 300");
    const window = await open(root);
    await window.openFile("main.py");
    await expect.poll(starts).toHaveLength(1);
    await waitForFileWatcher(window, root);
    writeFiles(root, { ".vscode/settings.json": "{}" });
    await expect.poll(() => window.errorCount()).toBe(1);
    await expect.poll(() => starts().map(isAlive)).toEqual([false]);
    expect(await window.notifications()).toEqual([]);
  });

  test("a missing server names the path and the setting, and clearing the setting recovers", async () => {
    const root = createProject({ "main.py": "missing\n", ".vscode/settings.json": '{ "tyto.path": "bin/tyto" }' });
    const window = await open(root);
    await window.openFile("main.py");
    await expect
      .poll(() => window.notifications())
      .toEqual([expect.stringMatching(/no file at .*shop\/bin\/tyto\. Correct the setting tyto\.path/)]);
    await waitForFileWatcher(window, root);
    writeFiles(root, { ".vscode/settings.json": "{}" });
    await expect.poll(() => window.errorCount()).toBe(1);
    await expect.poll(() => window.notifications()).toEqual([]);
  });
});

describe("in Restricted Mode", () => {
  // The user's own relative path would lead into the workspace as well.
  const open = useEditor(() => ({ asksForTrust: true, settings: { "tyto.path": "./serve" } }));

  test("the bundled server runs, and the workspace's only once it is trusted", async () => {
    const { root, starts } = projectWithServer();
    writeFiles(root, { ".vscode/settings.json": '{ "tyto.path": "./serve", "tyto.logFile": "written.log" }' });
    const window = await open(root);
    await window.openFile("main.py");
    await expect.poll(() => window.errorCount()).toBe(1);
    expect(starts()).toEqual([]);
    expect(existsSync(join(root, "written.log"))).toBe(false);

    await window.command("Workspaces: Manage Workspace Trust");
    await window.page
      .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
      .first()
      .click();
    await expect.poll(() => starts().filter(isAlive)).toHaveLength(1);
    await expect.poll(() => existsSync(join(root, "written.log"))).toBe(true);
  });
});

// The Chromium that shows VS Code's windows.

import { createRequire } from "node:module";
import { join } from "node:path";
import { DEADLINE_MS } from "../support/deadline.mjs";
import { which } from "../support/programs.mjs";
import { FOLDERS } from "../support/tools.mjs";

const { chromium } = createRequire(join(FOLDERS.drivers, "package.json"))("playwright-core");

/** With a profile on disk, later windows reuse the workbench's code, which is slow to fetch and compile. */
export function launchBrowser(profile) {
  return chromium.launchPersistentContext(profile, {
    executablePath: which("chromium"),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/** A page that has none of the state which earlier windows stored for `origin`. */
export async function freshPage(browser, origin) {
  const page = await browser.newPage();
  page.setDefaultTimeout(DEADLINE_MS);
  const devTools = await browser.newCDPSession(page);
  await devTools.send("Storage.clearDataForOrigin", { origin, storageTypes: "cookies,indexeddb,local_storage" });
  await devTools.detach();
  return page;
}

/** A list that grows with what the page logs, throws and fails to load. */
export function recordConsole(page) {
  const lines = [];
  const note = (text) => lines.push(`${new Date().toISOString()} ${text}`);
  page.on("console", (message) => note(message.text()));
  page.on("pageerror", (error) => note(error.stack));
  page.on("requestfailed", (request) => note(`${request.failure()?.errorText} ${request.url()}`));
  return lines;
}

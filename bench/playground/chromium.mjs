// Drives Chromium over its own protocol. Playwright attaches a debugger to every worker and records the network, and
// the benchmark would measure that.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findChromium } from "../../test/playground/browser.mjs";

const FLAGS = `--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --disable-extensions --remote-debugging-pipe --window-size=1280,800`.split(
  /\s+/,
);

/** With a new profile, so nothing is cached. */
export function startChromium() {
  const profile = mkdtempSync(join(tmpdir(), "tyto-chromium-"));
  const flags = [...FLAGS, `--user-data-dir=${profile}`, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
  const child = spawn(findChromium(), [...flags, "about:blank"], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  const waiting = new Map();
  let [lastId, unread] = [0, ""];
  child.stdio[4].setEncoding("utf8").on("data", (chunk) => {
    const messages = (unread + chunk).split("\0");
    unread = messages.pop();
    for (const message of messages.map((json) => JSON.parse(json))) waiting.get(message.id)?.(message);
  });
  const send = (method, params, sessionId) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      child.stdio[3].write(`${JSON.stringify({ id: lastId, method, params, sessionId })}\0`);
    });

  /** `setUp` runs in each page of the tab, before the page's own scripts. */
  async function newTab(setUp) {
    const { targetId } = await send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await send("Target.attachToTarget", { targetId, flatten: true });
    const call = (method, params) => send(method, params, sessionId);
    await call("Page.enable");
    await call("Page.addScriptToEvaluateOnNewDocument", { source: `(${setUp})()` });
    return {
      call,
      close: () => send("Target.closeTarget", { targetId }),
      async evaluate(code) {
        const options = { expression: `(${code})()`, awaitPromise: true, returnByValue: true };
        const { result, exceptionDetails } = await call("Runtime.evaluate", options);
        if (exceptionDetails) throw new Error(result.description);
        return result.value;
      },
      async press(key) {
        await call("Input.dispatchKeyEvent", { type: "keyDown", ...key });
        await call("Input.dispatchKeyEvent", { type: "keyUp", ...key });
      },
    };
  }

  async function stop() {
    void send("Browser.close");
    await once(child, "exit");
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }

  return { send, newTab, stop };
}

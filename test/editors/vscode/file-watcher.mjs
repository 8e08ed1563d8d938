// VS Code watches a folder from a process that starts after the window. A change made before then is never reported.

import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";

/** Keeps renaming a file until the explorer shows it. The server ignores `.tmp` files, so this tells it nothing. */
export async function waitForFileWatcher(window, root) {
  let renames = 0;
  const probe = () => join(root, `watcher-probe-${renames}.tmp`);
  const shownProbes = () => window.page.locator(".explorer-item", { hasText: "watcher-probe" }).count();
  writeFileSync(probe(), "");
  await expect
    .poll(() => {
      const old = probe();
      renames++;
      renameSync(old, probe());
      return shownProbes();
    })
    .toBeGreaterThan(0);
  rmSync(probe());
  await expect.poll(shownProbes).toBe(0);
}

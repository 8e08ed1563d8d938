import { defineConfig } from "vitest/config";
import { DEADLINE_MS } from "./support/deadline.mjs";

// These need real editors, so `npm test` leaves them out: their names end in `.e2e.mjs`.
export default defineConfig({
  test: {
    include: ["test/editors/**/*.e2e.mjs"],
    globalSetup: ["test/editors/vscode/package.setup.mjs"],
    fileParallelism: false,
    testTimeout: 4 * DEADLINE_MS,
    hookTimeout: 2 * DEADLINE_MS,
    expect: { poll: { timeout: DEADLINE_MS, interval: 100 } },
  },
});

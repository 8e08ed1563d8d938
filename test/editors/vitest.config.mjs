import { defineConfig } from "vitest/config";

// These need real editors, so `npm test` leaves them out: their names end in `.e2e.mjs`.
export default defineConfig({
  test: {
    include: ["test/editors/**/*.e2e.mjs"],
    globalSetup: ["test/editors/vscode/package.setup.mjs"],
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
  },
});

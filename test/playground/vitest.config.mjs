import { defineConfig } from "vitest/config";

// These need a real browser, so `npm test` leaves them out: their names end in `.e2e.mjs`.
export default defineConfig({
  test: {
    include: ["test/playground/*.e2e.mjs"],
    globalSetup: ["test/playground/build.setup.mjs"],
    fileParallelism: false,
    testTimeout: 90_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
  },
});

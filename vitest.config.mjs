import { defineConfig } from "vitest/config";

const MEASURED = ["server/infer/**", "server/types/**", "server/rules/**"];

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/yield-between-tests.mjs"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    coverage: {
      provider: "v8",
      include: MEASURED,
      reporter: ["text", "html"],
      thresholds: Object.fromEntries(MEASURED.map((folder) => [folder, { lines: 90 }])),
    },
  },
});

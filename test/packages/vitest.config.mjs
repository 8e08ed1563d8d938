import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/packages/*.e2e.mjs"], testTimeout: 600_000, hookTimeout: 600_000 },
});

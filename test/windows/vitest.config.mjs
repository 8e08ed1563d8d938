import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/windows/*.e2e.mjs"], testTimeout: 180_000, hookTimeout: 180_000 },
});

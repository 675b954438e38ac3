import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The installation tests fetch packages, so they run only on request.
    include: [process.env.QUEENS_TEST_INSTALL ? "tests/install/*.test.ts" : "tests/!(install)/*.test.ts"],
    globalSetup: "tests/support/setup.ts",
    setupFiles: "tests/support/seed.ts",
    // Limits against a hang, not assertions about speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});

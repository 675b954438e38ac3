import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The installation tests fetch packages, so they run only on request.
    include: [process.env.QUEENS_TEST_INSTALL ? "tests/install/*.test.ts" : "tests/!(install)/**/*.test.ts"],
    globalSetup: "tests/support/setup.ts",
    setupFiles: "tests/support/seed.ts",
    // Limits against a hang, not assertions about speed.
    testTimeout: 400_000,
    hookTimeout: 400_000,
    // No test changes a module, so files share what is loaded. Some only wait, so there are more of them than cores.
    isolate: false,
    maxWorkers: 5,
  },
});

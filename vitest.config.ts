import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,scripts,tests}/**/*.test.ts"],
    testTimeout: 30_000,
    hookTimeout: 60_000,
    // Vitest leaves a core idle by default, which on a two-core runner is half of them.
    maxWorkers: "100%",
  },
});

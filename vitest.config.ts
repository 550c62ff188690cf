import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      // Bun's `with { type: "file" }` imports a file's path, which Vite does not know.
      name: "embedded-specs",
      enforce: "pre",
      load: (id) => (id.endsWith(".bin") ? `export default ${JSON.stringify(id)}` : undefined),
    },
  ],
  test: {
    include: ["{src,scripts,tests}/**/*.test.ts"],
    testTimeout: 30_000,
    hookTimeout: 60_000,
    // Vitest leaves a core idle by default, which on a two-core runner is half of them.
    maxWorkers: "100%",
  },
});

// Prepares the copy of clipanion that goes into the executable. As published, it would add about 3 ms to every command.
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { BunPlugin } from "bun";
import { ROOT } from "./dist/project.ts";

const SOURCE = join(ROOT, "node_modules", "clipanion", "lib");
/** The licence notices find a bundled package by the `node_modules/NAME` in its path. */
const OUTPUT = join(ROOT, ".cache", "node_modules", "clipanion", "index.mjs");
const TSCONFIG = join(ROOT, ".cache", "tsconfig.compile.json");

/** The file for Node loads `node:tty` to choose colours, which yo does itself. */
const browserPlatform: BunPlugin = {
  name: "clipanion's platform file for browsers",
  setup(build) {
    build.onResolve({ filter: /platform\/node\.mjs$/ }, () => ({ path: join(SOURCE, "platform", "browser.mjs") }));
  },
};

/** Staged and renamed, so that a build running beside this one never reads half a file. */
function replaceFile(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

/** Returns a tsconfig file that makes `import … from "clipanion"` find the prepared copy, with `paths` besides. */
export async function prepareClipanion(paths: Record<string, string[]>): Promise<string> {
  const { outputs } = await Bun.build({
    entrypoints: [join(SOURCE, "advanced", "index.mjs")],
    external: ["typanion"],
    plugins: [browserPlatform],
    drop: ["console"],
    define: {
      // `Cli.defaultContext`, in lib/advanced/Cli.mjs, reads these on loading, and Bun builds each stream when first read.
      "process.stdin": "undefined",
      "process.stdout": "undefined",
      "process.stderr": "undefined",
      // With DEBUG_CLI=1, which may be meant for another program, lib/core.mjs would trace its parser.
      "process.env.DEBUG_CLI": "undefined",
    },
  });
  replaceFile(OUTPUT, (await outputs[0]?.text()) ?? "");
  replaceFile(
    TSCONFIG,
    JSON.stringify({ extends: "../tsconfig.json", compilerOptions: { paths: { ...paths, clipanion: [OUTPUT] } } }),
  );
  return TSCONFIG;
}

import { join } from "node:path";
import { YoError } from "../src/system/errors.ts";
import type { ReleaseInfo } from "../src/system/version.ts";
import { prepareClipanion } from "./clipanion.ts";
import { prepareCookbook } from "./cookbook/prepare.ts";
import { ROOT } from "./dist/project.ts";
import { preparePdfLibrary } from "./pdf-library.ts";
import { prepareSpecs } from "./specs/prepare.ts";

const FLAGS = [
  "--compile",
  "--bytecode",
  // Split modules load only when a command imports them.
  "--format=esm",
  "--splitting",
  // Identifiers stay, so that a stack from -vv can be read. A source map would add 1.4 MB more to the download.
  "--minify-syntax",
  "--minify-whitespace",
  // Each chunk has a fixed cost to load.
  "--min-chunk-size=16384",
  // Puts the bytecode that a question runs side by side, so fewer pages are read. Renew with npm run bench -- --record.
  "--bytecode-order=scripts/bench/bytecode.order",
  // Most code runs once, and starting the JIT's threads for it costs more than it saves. Hot loops still get there.
  "--compile-jit-policy=16",
  // Drops the parts of the runtime that yo never calls, which is nearly half of it.
  "--trim",
  // Nothing in the user's working directory may set variables or run code.
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
  "--compile-exec-argv=--use-system-ca",
];

/**
 * Other languages' formats are a tenth of the download, and asking for one that is gone ends the process.
 * On Linux the default locale is always en-US. Windows keeps them all, since there it may follow the user's.
 */
const ENGLISH_ONLY = "--trim-locales=en";

const MCP_SHIMS = Object.fromEntries(
  ["client", "server"].map((name) => [`@modelcontextprotocol/${name}/_shims`, [join(ROOT, "scripts", "mcp-shims.ts")]]),
);

export interface CompileOptions {
  /** Bun's name for another system, and its executable for that system. */
  cross?: { target: string; runtime: string };
  release?: ReleaseInfo;
  /** Where to write the list of bundled files. */
  metafile?: string;
}

export async function compile(outfile: string, { cross, release, metafile }: CompileOptions = {}): Promise<void> {
  await prepareSpecs();
  prepareCookbook();
  preparePdfLibrary();
  const isForLinux = (cross?.target ?? process.platform).includes("linux");
  const args = [
    ...FLAGS,
    `--tsconfig-override=${await prepareClipanion(MCP_SHIMS)}`,
    ...(isForLinux ? [ENGLISH_ONLY] : []),
    ...(cross ? [`--target=${cross.target}`, `--compile-executable-path=${cross.runtime}`] : []),
    ...(release ? ["--define", `YO_RELEASE=${JSON.stringify(JSON.stringify(release))}`] : []),
    ...(metafile ? [`--metafile=${metafile}`] : []),
  ];
  const child = Bun.spawn([process.execPath, "build", ...args, "src/main.ts", "--outfile", outfile], {
    cwd: ROOT,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const complaints = await child.stderr.text();
  if ((await child.exited) !== 0)
    throw new YoError("input", `Bun could not compile yo:\n${complaints}`, "Mend the cause above.");
}

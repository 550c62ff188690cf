// Draws docs/yo.svg from what the built executable shows in a pseudo-terminal, with a model of a running Ollama.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import xterm from "@xterm/headless";
import { ROOT } from "./dist/project.ts";
import { drawTerminal } from "./picture/svg.ts";

const SIZE = { cols: 92, rows: 50 };
const COMMANDS = ["yo -T 0 how do I find files over 100 MB", "yo explain 'du -xh | sort -hr'"];

const [model] = process.argv.slice(2);
if (!model) throw new Error("Name a model of your Ollama: npm run picture -- MODEL");

async function show(command: string, emulator: xterm.Terminal, home: string): Promise<void> {
  emulator.write(`\x1b[32m$\x1b[39m \x1b[1m${command}\x1b[22m\r\n`);
  const closed = Promise.withResolvers<void>();
  const child = Bun.spawn(["/bin/sh", "-c", command], {
    cwd: home,
    env: {
      PATH: `${join(ROOT, "dist")}:/usr/bin:/bin`,
      HOME: home,
      LANG: "C.UTF-8",
      TERM: "xterm-256color",
      YO_PROVIDER: "ollama",
      YO_RELEASES_URL: process.env.YO_RELEASES_URL,
      YO_MODEL: model,
      OLLAMA_HOST: process.env.OLLAMA_HOST,
    },
    terminal: { ...SIZE, data: (_, bytes) => emulator.write(Buffer.from(bytes)), exit: () => closed.resolve() },
  });
  const [code] = await Promise.all([child.exited, closed.promise]);
  child.terminal?.close();
  if (code !== 0) throw new Error(`${command} ended with code ${code}, so the picture was left as it was.`);
  await new Promise<void>((drawn) => emulator.write("", drawn));
}

const home = mkdtempSync(join(tmpdir(), "yo-picture-"));
try {
  const emulator = new xterm.Terminal({ ...SIZE, allowProposedApi: true });
  for (const [index, command] of COMMANDS.entries()) {
    if (index > 0) emulator.write("\r\n");
    await show(command, emulator, home);
  }
  writeFileSync(join(ROOT, "docs", "yo.svg"), drawTerminal(emulator));
} finally {
  rmSync(home, { recursive: true, force: true });
}

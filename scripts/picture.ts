// Draws docs/yo.svg from what the built executable shows in a pseudo-terminal. The model's answer is scripted.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import xterm from "@xterm/headless";
import { ROOT } from "./dist/project.ts";
import { drawTerminal } from "./picture/svg.ts";

const SIZE = { cols: 92, rows: 50 };
const COMMANDS = ["yo is find -mtime +7 -delete safe for old logs", "yo explain 'du -xh | sort -hr'"];
const ANSWER = `Yes, if you **look first**, because nothing goes to a trash folder.

- \`-mtime +7\` matches files last changed at least *eight* days ago.
- \`-delete\` must come last, or it removes everything that \`find\` visits.

\`\`\`sh
find logs -name '*.log' -mtime +7 -print   # check the list
find logs -name '*.log' -mtime +7 -delete
\`\`\`
`;

/** Answers as Ollama does, a word at a time. */
function scriptedReply(): Response {
  const words = ANSWER.split(/(?<= )/).map((content) => ({ message: { role: "assistant", content }, done: false }));
  const lines = [...words, { done: true, done_reason: "stop" }].map((event) => `${JSON.stringify(event)}\n`);
  return new Response(lines.join(""), { headers: { "content-type": "application/x-ndjson" } });
}

async function show(command: string, emulator: xterm.Terminal, home: string, server: string): Promise<void> {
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
      YO_MODEL: "scripted",
      OLLAMA_HOST: server,
      YO_RELEASES_URL: server,
    },
    terminal: { ...SIZE, data: (_, bytes) => emulator.write(Buffer.from(bytes)), exit: () => closed.resolve() },
  });
  const [code] = await Promise.all([child.exited, closed.promise]);
  child.terminal?.close();
  if (code !== 0) throw new Error(`${command} ended with code ${code}, so the picture was left as it was.`);
  await new Promise<void>((drawn) => emulator.write("", drawn));
}

const home = mkdtempSync(join(tmpdir(), "yo-picture-"));
const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: scriptedReply });
try {
  const emulator = new xterm.Terminal({ ...SIZE, allowProposedApi: true });
  for (const [index, command] of COMMANDS.entries()) {
    if (index > 0) emulator.write("\r\n");
    await show(command, emulator, home, server.url.origin);
  }
  writeFileSync(join(ROOT, "docs", "yo.svg"), drawTerminal(emulator));
} finally {
  await server.stop(true);
  rmSync(home, { recursive: true, force: true });
}

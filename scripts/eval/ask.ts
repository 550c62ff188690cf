// Puts one task or question to the built executable.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** The fields of `--json` that are judged. */
export interface Reply {
  readonly ok: boolean;
  readonly provider?: string;
  readonly model?: string;
  readonly text?: string;
  readonly command?: string;
  readonly finish?: string;
  readonly warnings?: readonly string[];
  readonly error?: { readonly code: string; readonly message: string; readonly hint?: string };
}

export interface Asking {
  readonly executable: string;
  /** Options for yo, such as the model. */
  readonly options: readonly string[];
  readonly cache: string;
}

/** The model answered, though with nothing to use. Any other failure says nothing about the model. */
const BAD_ANSWERS = ["empty_answer", "limit"];

async function run(args: readonly string[], { executable, options, cache }: Asking): Promise<string> {
  const [command = "", ...rest] = args;
  const line = [executable, command, "--json", "--no-history", "--no-stdin", "--cache", ...options, ...rest];
  // The commands are run in Bash, whatever the user's shell.
  const env = { ...process.env, SHELL: "/bin/bash", YO_SHELL: undefined, XDG_CACHE_HOME: cache };
  return new Response(Bun.spawn(line, { env, stdin: "ignore", stderr: "ignore" }).stdout).text();
}

/** yo's cache spares each request that was sent before. It keeps no cut answer, so those are kept here. */
export async function askYo(command: "cmd" | "ask", args: readonly string[], asking: Asking): Promise<Reply> {
  const request = await run([command, "--dry-run", ...args], asking);
  const folder = join(asking.cache, "cut");
  const kept = join(folder, Bun.SHA256.hash(request, "hex"));
  const printed = existsSync(kept) ? readFileSync(kept, "utf8") : await run([command, ...args], asking);
  const reply = JSON.parse(printed) as Reply;
  const { error, finish } = reply;
  if (error && !BAD_ANSWERS.includes(error.code)) throw new Error(`${error.message} ${error.hint ?? ""}`);
  if (finish === "length" || error?.code === "limit") {
    mkdirSync(folder, { recursive: true });
    writeFileSync(kept, printed);
  }
  return reply;
}

import { childEnv } from "../../system/child-env.ts";
import { decodeText } from "../../system/decode.ts";
import { interrupted, YoError } from "../../system/errors.ts";
import type { Env } from "../../system/host.ts";

const MAX_OUTPUT = 64 * 1024;

/** Runs `api_key_cmd` and returns its first line, since `pass` and its like print notes after the secret. */
export async function runKeyCommand(line: string, source: string, env: Env, signal: AbortSignal): Promise<string> {
  const windows = process.platform === "win32";
  const child = Bun.spawn(
    windows ? [env.ComSpec ?? "cmd.exe", "/d", "/s", "/c", `"${line}"`] : ["/bin/sh", "-c", line],
    {
      env: childEnv(env),
      signal,
      // Standard input is the question's. A password manager prompts on the terminal itself.
      stdio: ["ignore", "pipe", "inherit"],
      maxBuffer: MAX_OUTPUT,
      windowsVerbatimArguments: windows,
    },
  );
  const output = new Response(child.stdout).bytes();
  const status = await child.exited;
  if (signal.aborted) throw interrupted();
  const key =
    status === 0 &&
    decodeText(await output)
      .trim()
      .split("\n", 1)[0];
  if (key) return key;
  const cause = status === 0 ? "printed no key" : `failed with exit code ${status}`;
  throw new YoError("config", `${source} ${cause}.`, "Run that command by hand, and check that it prints the key.");
}

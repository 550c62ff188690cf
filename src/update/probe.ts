import semverValid from "semver/functions/valid.js";
import { childEnv } from "../system/child-env.ts";
import { messageOf } from "../system/errors.ts";
import type { Env } from "../system/host.ts";

/** Room for a virus scanner to read a new file. */
const TIMEOUT_MS = 30_000;

/** Starts an executable and gives its version, or what went wrong. */
export function probe(path: string, env: Env): { version?: string; problem: string } {
  try {
    const { stdout, stderr, exitCode, signalCode, success } = Bun.spawnSync([path, "--version"], {
      env: childEnv(env),
      stdin: "ignore",
      timeout: TIMEOUT_MS,
      killSignal: "SIGKILL",
      maxBuffer: 1 << 16,
    });
    const version = success ? semverValid(/^yo (\S+)/.exec(stdout.toString())?.[1]) : undefined;
    if (version) return { version, problem: `it says that it is ${version}` };
    const ending = signalCode ? `it was ended by ${signalCode}` : `it gave no version and exit code ${exitCode}`;
    return { problem: stderr.toString().trim().split("\n")[0] || ending };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

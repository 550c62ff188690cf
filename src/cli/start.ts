import type { Host } from "../system/host.ts";
import { listenForInterrupts } from "../system/interrupts.ts";
import { standardInput, standardOutput } from "../system/streams.ts";
import { runCli } from "./run.ts";

/** Runs a command line with this process as its `Host`, and returns the exit code. */
export function start(argv: readonly string[], isUpdater: boolean): Promise<number> {
  const host: Host = {
    env: process.env,
    platform: process.platform,
    executable: process.execPath,
    stdin: standardInput(),
    stdout: standardOutput(1),
    stderr: standardOutput(2),
    interruptible: listenForInterrupts(),
  };
  return runCli(argv, host, isUpdater);
}

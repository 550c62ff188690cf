import { runCli } from "./cli/run.ts";
import type { Host } from "./system/host.ts";
import { listenForInterrupts } from "./system/interrupts.ts";
import { standardInput, standardOutput } from "./system/streams.ts";

const host: Host = {
  env: process.env,
  platform: process.platform,
  executable: process.execPath,
  stdin: standardInput(),
  stdout: standardOutput(1),
  stderr: standardOutput(2),
  interruptible: listenForInterrupts(),
};

const isUpdater = /(?:^|[\\/])yo-update(?:\.exe)?$/i.test(process.argv0);

// Every write has finished by now, and an idle socket or input must not keep the process alive.
process.exit(await runCli(process.argv.slice(2), host, isUpdater));

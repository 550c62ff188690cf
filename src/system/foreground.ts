import { constants } from "node:os";
import type { Env, Host } from "./host.ts";

interface Launch {
  env: Env;
  /** A descriptor to use in place of yo's own standard input. */
  stdin?: number;
  /** On Windows, passes the arguments with no quoting, as cmd.exe needs. */
  isVerbatim?: boolean;
}

/** Runs a program that takes over the terminal, and returns its exit code, or 128 plus the signal that ended it. */
export function runInForeground(host: Host, argv: string[], { env, stdin, isVerbatim }: Launch): Promise<number> {
  const run = async (): Promise<number> => {
    const child = Bun.spawn(argv, {
      env,
      stdio: [stdin ?? "inherit", "inherit", "inherit"],
      windowsVerbatimArguments: isVerbatim,
    });
    // The terminal sends Ctrl-C and Ctrl-\ to the program too, and they are its to act on.
    const ignore = (): void => {};
    const forward = (): void => child.kill("SIGTERM");
    const events: NodeJS.EventEmitter = process;
    events.on("SIGQUIT", ignore).on("SIGTERM", forward);
    const code = await child.exited;
    events.off("SIGQUIT", ignore).off("SIGTERM", forward);
    const signal = child.signalCode;
    return signal ? 128 + (typeof signal === "number" ? signal : constants.signals[signal]) : code;
  };
  return host.interruptible(run, { waits: true });
}

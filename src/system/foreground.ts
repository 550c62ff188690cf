import { constants } from "node:os";
import { childEnv } from "./child-env.ts";
import type { Env, Host } from "./host.ts";

/** How long to wait for the last output, which a job left in the background holds open. */
const DRAIN_MS = 500;
const INTERRUPTED = 130;

export interface Launch {
  env: Env;
  /** A descriptor to use in place of yo's own standard input. */
  stdin?: number;
  /** On Windows, passes the arguments with no quoting, as cmd.exe needs. */
  isVerbatim?: boolean;
  /** Gets its standard output and error as they come, in place of the terminal. */
  onOutput?(text: string): void;
}

async function relay(stream: ReadableStream<Uint8Array> | undefined, write: (text: string) => void): Promise<void> {
  const decoder = new TextDecoder();
  for await (const bytes of stream ?? []) write(decoder.decode(bytes, { stream: true }));
}

/** Runs a program that takes over the terminal, and returns its exit code, or 128 plus the signal that ended it. */
export function runInForeground(host: Host, argv: string[], launch: Launch): Promise<number> {
  const { env, stdin, isVerbatim, onOutput } = launch;
  const output = onOutput ? "pipe" : "inherit";
  const run = async (interrupt: AbortSignal): Promise<number> => {
    const child = Bun.spawn(argv, {
      env: childEnv(env),
      stdio: [stdin ?? "inherit", output, output],
      windowsVerbatimArguments: isVerbatim,
    });
    let write = onOutput;
    const relayed = Promise.all([child.stdout, child.stderr].map((stream) => relay(stream, (text) => write?.(text))));
    // The terminal sends Ctrl-C and Ctrl-\ to the program too, and they are its to act on.
    const ignore = (): void => {};
    const forward = (): void => child.kill("SIGTERM");
    const events: NodeJS.EventEmitter = process;
    events.on("SIGQUIT", ignore).on("SIGTERM", forward);
    const code = await child.exited;
    await Promise.race([relayed, Bun.sleep(DRAIN_MS)]);
    write = undefined;
    events.off("SIGQUIT", ignore).off("SIGTERM", forward);
    const signal = child.signalCode;
    const status = signal ? 128 + (typeof signal === "number" ? signal : constants.signals[signal]) : code;
    // yo may hear the same Ctrl-C a moment after the program has ended, and would then take it for its own.
    if (status === INTERRUPTED && !interrupt.aborted) await Bun.sleep(DRAIN_MS);
    return status;
  };
  return host.interruptible(run, { waits: true });
}

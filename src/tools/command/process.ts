import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { interrupted, messageOf, YoError } from "../../system/errors.ts";
import type { Env } from "../../system/host.ts";
import { restoreOnExit } from "../../system/restore.ts";

export interface Launch {
  /** The program's full path, then its arguments. */
  argv: string[];
  env: Env;
  /** For cmd.exe, which reads its command line by its own rules. */
  isVerbatim?: boolean;
  /** Drops standard error, for output that is parsed. */
  isQuiet?: boolean;
}

export interface Limits {
  seconds: number;
  bytes: number;
}

export interface Outcome {
  /** The last program's standard output, and every program's standard error. */
  output: Buffer;
  /** The last program's exit code, or the signal that ended it. */
  status: number | string;
  exceeded?: keyof Limits;
}

export const LIMITS: Limits = { seconds: 30, bytes: 1024 * 1024 };
/** Time for a program to remove its lock files, and for its last output to arrive. */
const GRACE_MS = 250;
const IS_WINDOWS = process.platform === "win32";

function endGroup({ pid, exitCode }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (!IS_WINDOWS) process.kill(-pid, signal);
    else if (exitCode === null) {
      const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
      spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    }
  } catch {
    // The group has already ended.
  }
}

function start(
  { argv: [program = "", ...rest], env, isVerbatim, isQuiet }: Launch,
  before?: ChildProcess,
): ChildProcess {
  const child = spawn(program, rest, {
    env,
    stdio: [before ? "pipe" : "ignore", "pipe", isQuiet ? "ignore" : "pipe"],
    // A session of its own has no terminal to read or write, and can be ended as a whole.
    detached: !IS_WINDOWS,
    windowsHide: true,
    windowsVerbatimArguments: isVerbatim ?? false,
  });
  if (before && child.stdin) {
    // A reader such as `head` may leave early, and its writer then ends as it would in a shell.
    child.stdin.on("error", () => {});
    child.on("exit", () => endGroup(before, "SIGTERM"));
    before.stdout?.pipe(child.stdin);
  }
  return child;
}

/** Runs programs with each one's output as the next one's input. Nothing in their process groups outlives the call. */
export async function runPipeline(launches: Launch[], signal: AbortSignal, limits = LIMITS): Promise<Outcome> {
  if (signal.aborted) throw interrupted();
  const children: ChildProcess[] = [];
  const chunks: Buffer[] = [];
  const done = Promise.withResolvers<void>();
  const endAll = (how: NodeJS.Signals): void => {
    for (const child of children) endGroup(child, how);
  };
  let size = 0;
  let exceeded: Outcome["exceeded"];
  let grace: Timer | undefined;
  const stop = (): void => {
    if (grace) return;
    endAll("SIGTERM");
    grace = setTimeout(done.resolve, GRACE_MS);
  };
  const exceed = (limit: keyof Limits): void => {
    exceeded ??= limit;
    stop();
  };
  const collect = (chunk: Buffer): void => {
    if (size < limits.bytes) chunks.push(chunk.subarray(0, limits.bytes - size));
    size += chunk.length;
    if (size > limits.bytes) exceed("bytes");
  };
  const timer = setTimeout(exceed, limits.seconds * 1000, "seconds");
  const forget = restoreOnExit(() => endAll("SIGKILL"));
  signal.addEventListener("abort", stop);
  try {
    for (const launch of launches) {
      const child = start(launch, children.at(-1)).on("error", done.reject);
      child.stderr?.on("data", collect);
      children.push(child);
    }
    const last = children.at(-1);
    last?.stdout?.on("data", collect);
    last?.on("exit", stop).on("close", () => done.resolve());
    await done.promise;
  } catch (error) {
    throw new YoError("input", `The command could not start: ${messageOf(error)}`, "Check that it is installed.");
  } finally {
    endAll("SIGKILL");
    clearTimeout(timer);
    clearTimeout(grace);
    forget();
    signal.removeEventListener("abort", stop);
    for (const stream of children.flatMap((child) => child.stdio)) stream?.destroy();
  }
  if (signal.aborted) throw interrupted();
  const last = children.at(-1);
  const status = last?.exitCode ?? last?.signalCode ?? "SIGKILL";
  return { output: Buffer.concat(chunks), status, ...(exceeded && { exceeded }) };
}

import { readFileSync } from "node:fs";

export interface Program {
  command: string[];
  env: Record<string, string | undefined>;
  /** Text that its output must hold. A run that failed quickly would otherwise look fast. */
  prints: string;
}

/** Runs a program once and gives a time in milliseconds. */
export type Trial = () => Promise<number>;

function check({ command, prints }: Program, status: number, output: string): void {
  if (status === 0 && output.includes(prints)) return;
  throw new Error(`${command.join(" ")} exited with ${status} and printed:\n${output.slice(0, 500)}`);
}

/** Throws unless a file in the program's home folder holds the answer. Storing nothing would otherwise look fast. */
export function checkStored({ command, env, prints }: Program): void {
  const files = [...new Bun.Glob("**").scanSync({ cwd: env.HOME, dot: true, absolute: true })];
  if (!files.some((file) => readFileSync(file).includes(prints))) throw new Error(`${command[0]} stored no answer.`);
}

/** From the start of the process to its first byte of output, or to its end. */
export function piped(program: Program, until: "first" | "exit"): Trial {
  return async () => {
    const started = performance.now();
    const child = Bun.spawn(program.command, { env: program.env, stdio: ["ignore", "pipe", "inherit"] });
    const chunks: Uint8Array[] = [];
    let first = 0;
    for await (const chunk of child.stdout) {
      first ||= performance.now();
      chunks.push(chunk);
    }
    const status = await child.exited;
    const ended = performance.now();
    check(program, status, Buffer.concat(chunks).toString());
    return (until === "first" ? first : ended) - started;
  };
}

/** The same on an 80-column pseudo-terminal, where "first" is the moment that `prints` shows. */
export function onTerminal(program: Program, until: "first" | "exit"): Trial {
  return async () => {
    let output = "";
    let first = 0;
    const shown = Promise.withResolvers<void>();
    await using terminal = new Bun.Terminal({
      cols: 80,
      rows: 24,
      data(_, bytes) {
        if (first) return;
        output += Buffer.from(bytes).toString();
        if (!output.includes(program.prints)) return;
        first = performance.now();
        shown.resolve();
      },
    });
    const started = performance.now();
    const status = await Bun.spawn(program.command, { env: program.env, terminal }).exited;
    const ended = performance.now();
    await Promise.race([shown.promise, Bun.sleep(1000)]);
    check(program, status, output);
    return (until === "first" ? first : ended) - started;
  };
}

/** From the start of an interactive shell to the moment that its prompt shows `prints`. */
export function untilPrompt(program: Program): Trial {
  return async () => {
    let output = "";
    const shown = Promise.withResolvers<number>();
    // Only a terminal that spawn makes itself is the child's controlling terminal, which fish needs.
    const terminal: Bun.TerminalOptions = {
      cols: 80,
      rows: 24,
      data(self, bytes) {
        const text = Buffer.from(bytes).toString();
        output += text;
        // PowerShell waits for the cursor's position, and fish 4 for the terminal's kind.
        if (text.includes("\x1b[6n")) self.write("\x1b[1;1R");
        if (text.includes("\x1b[0c")) self.write("\x1b[?1;2c");
        if (output.includes(program.prints)) shown.resolve(performance.now());
      },
    };
    const started = performance.now();
    const child = Bun.spawn(program.command, { env: program.env, terminal, timeout: 30_000, killSignal: "SIGKILL" });
    const ended = await Promise.race([shown.promise, child.exited]);
    child.kill("SIGKILL");
    await child.exited;
    child.terminal?.close();
    check(program, 0, output);
    return ended - started;
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** The median times of two trials. They take turns to go first, so that a busy moment falls on both. */
export async function compare(subject: Trial, baseline: Trial, runs: number): Promise<[number, number]> {
  const sides = [subject, baseline].map((trial) => ({ trial, times: [] as number[] }));
  const warmUps = Math.ceil(runs / 30);
  for (let run = -warmUps; run < runs; run++) {
    for (const { trial, times } of run % 2 ? sides.toReversed() : sides) {
      const time = await trial();
      if (run >= 0) times.push(time);
    }
  }
  return sides.map(({ times }) => median(times)) as [number, number];
}

/** In MB. Linux's `getrusage` would count the memory of this process, which the child began as a copy of. */
export async function peakMemory(program: Program): Promise<number> {
  const child = Bun.spawn(program.command, { env: program.env, stdio: ["ignore", "pipe", "inherit"] });
  let kibibytes = 0;
  while (process.platform === "linux") {
    const peak = /^VmHWM:\s+(\d+)/m.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1];
    // A process that has ended has no such line.
    if (!peak) break;
    kibibytes = Number(peak);
  }
  const output = await child.stdout.text();
  check(program, await child.exited, output);
  return (kibibytes * 1024 || (child.resourceUsage()?.maxRSS ?? Number.NaN)) / 1e6;
}

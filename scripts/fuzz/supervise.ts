import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const MOST_MEGABYTES = 1024;
/** Processor time, so that a busy machine causes no finding. The clock catches an input that only waits. */
const MOST_CPU_SECONDS = 3;
const MOST_CLOCK_SECONDS = 60;
const POLL_MS = 50;

function usageOf(pid: number | undefined): { seconds: number; megabytes: number } | undefined {
  try {
    // The main thread alone, without the compiler's and the collector's.
    const fields = readFileSync(`/proc/${pid}/task/${pid}/stat`, "utf8").split(") ")[1]?.split(" ") ?? [];
    const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
    return { seconds: (Number(fields[11]) + Number(fields[12])) / 100, megabytes: Number(kilobytes) / 1024 };
  } catch {
    return undefined;
  }
}

/** Runs child.ts until it ends or passes a cap. A `fault` belongs to the last of the inputs that it began. */
export async function supervise(args: string[], folder: string): Promise<{ inputs: number; fault?: string }> {
  const child = spawn(process.execPath, [join(import.meta.dir, "child.ts"), ...args], {
    env: { HOME: folder, TMPDIR: folder },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let inputs = 0;
  let complaint = "";
  let passedCap: string | undefined;
  let start = { inputs, seconds: 0, clock: Date.now() };
  child.stdout.on("data", (dots: Buffer) => {
    inputs += dots.length;
  });
  child.stderr.on("data", (text: Buffer) => {
    complaint += text;
  });
  const watch = setInterval(() => {
    const usage = usageOf(child.pid);
    if (!usage) return;
    if (start.inputs !== inputs) start = { inputs, seconds: usage.seconds, clock: Date.now() };
    if (usage.megabytes > MOST_MEGABYTES) passedCap = `Took over ${MOST_MEGABYTES} MB of memory`;
    if (usage.seconds - start.seconds > MOST_CPU_SECONDS) passedCap = `Took over ${MOST_CPU_SECONDS} s`;
    if (Date.now() - start.clock > MOST_CLOCK_SECONDS * 1000) passedCap = "Hung";
    if (passedCap) child.kill("SIGKILL");
  }, POLL_MS);
  const [code, signal] = await once(child, "close");
  clearInterval(watch);
  return { inputs, fault: code === 0 ? undefined : (passedCap ?? (complaint.trim() || `Ended by ${signal ?? code}`)) };
}

import { YoError } from "../../src/system/errors.ts";

/** Runs another program without a shell and returns its standard output. */
export async function runTool(name: string, args: readonly string[]): Promise<string> {
  const path = Bun.which(name);
  if (!path) throw new YoError("config", `${name} is not installed.`, "Install it, and put it on PATH.");
  const child = Bun.spawn([path, ...args], { stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr, status] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (status === 0) return stdout;
  throw new YoError(
    "provider",
    `${name} failed with exit code ${status}:\n${stderr || stdout}`,
    "Mend the cause above, then run this again.",
  );
}

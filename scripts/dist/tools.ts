import { YoError } from "../../src/system/errors.ts";

/** The path of a program that the build needs. */
export function requireTool(name: string): string {
  const path = Bun.which(name);
  if (!path) throw new YoError("config", `${name} is not installed.`, "Install it, and put it on PATH.");
  return path;
}

/** Runs another program without a shell and returns its standard output. */
export async function runTool(name: string, args: readonly string[]): Promise<string> {
  const child = Bun.spawn([requireTool(name), ...args], { stdio: ["ignore", "pipe", "pipe"] });
  const [stdout, stderr, status] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (status === 0) return stdout;
  throw new YoError(
    "provider",
    `${name} failed with exit code ${status}:\n${stderr || stdout}`,
    "Mend the cause above, then run this again.",
  );
}

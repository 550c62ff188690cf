// Runs a script that nobody has read, with bubblewrap: no privileges, no network, and nothing of the host to write to.
import { spawnSync } from "node:child_process";

export interface SandboxResult {
  readonly stdout: string;
  readonly stderr: string;
  /** Null when it was ended for taking too long or printing too much. */
  readonly code: number | null;
}

const NOBODY = "65534";
const FOLDER_BYTES = String(64 * 1024 * 1024);
const OUTPUT_BYTES = 4 * 1024 * 1024;
const READ_ONLY = ["/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc/alternatives", "/etc/passwd", "/etc/group"];
const VARIABLES = { PATH: "/usr/bin:/bin", HOME: "/tmp", LANG: "C.UTF-8", TZ: "UTC" };

const BUBBLEWRAP = [
  ...["bwrap", "--unshare-all", "--unshare-user", "--die-with-parent", "--new-session", "--clearenv"],
  ...["--uid", NOBODY, "--gid", NOBODY, "--cap-drop", "ALL"],
  ...READ_ONLY.flatMap((path) => ["--ro-bind-try", path, path]),
  ...["/tmp", "/work"].flatMap((path) => ["--size", FOLDER_BYTES, "--tmpfs", path]),
  ...["--proc", "/proc", "--dev", "/dev", "--remount-ro", "/", "--chdir", "/work"],
  ...Object.entries(VARIABLES).flatMap((pair) => ["--setenv", ...pair]),
];
/** A user namespace only renames root, who would still own the system's files. */
const LEAVE_ROOT = ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"];
/** Processes, and KiB of memory for each. */
const LIMITS = "ulimit -u 256 -v 2097152";

/** Runs `script` in Bash, in an empty folder that lives in memory. `args` become `$1` and so on. */
export function runInSandbox(script: string, args: readonly string[] = [], seconds = 30): SandboxResult {
  const [program = "", ...rest] = [...(process.getuid?.() === 0 ? LEAVE_ROOT : []), ...BUBBLEWRAP];
  const line = [...rest, "bash", "-c", `${LIMITS}\n${script}`, "bash", ...args];
  const { stdout, stderr, status, error } = spawnSync(program, line, {
    cwd: "/",
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: seconds * 1000,
    killSignal: "SIGKILL",
    maxBuffer: OUTPUT_BYTES,
  });
  return { stdout: stdout ?? "", stderr: stderr || (error?.message ?? ""), code: status ?? null };
}

/** Why no sandbox can be made here, or undefined when one can. */
export function sandboxFault(): string | undefined {
  const { code, stderr } = runInSandbox("true");
  return code === 0 ? undefined : stderr.trim() || "bubblewrap did not start";
}

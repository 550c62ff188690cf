import { join } from "node:path";
import { type JSONRPCMessage, ReadBuffer, serializeMessage, type Transport } from "@modelcontextprotocol/client";
import { restoreOnExit } from "../../system/restore.ts";
import type { Allowance } from "./allowance.ts";
import type { Program } from "./program.ts";

const COMPLAINT_LENGTH = 400;
const GRACE_MS = 50;
const IS_WINDOWS = process.platform === "win32";

/** Synchronous, since it also runs while yo exits. */
function endGroup(pid: number): void {
  try {
    if (IS_WINDOWS) {
      const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
      Bun.spawnSync([taskkill, "/pid", String(pid), "/t", "/f"]);
      return;
    }
    process.kill(-pid, "SIGTERM");
    Bun.sleepSync(GRACE_MS);
    process.kill(-pid, "SIGKILL");
  } catch {
    // Nothing of it is left.
  }
}

/**
 * The SDK's own transport starts each server twice, leaves a server's children running, and reads without limit.
 * This one gives the server a process group of its own, which also keeps the terminal and its Ctrl-C from it.
 */
export class ProgramTransport implements Transport {
  onclose?: () => void;
  onmessage?: (message: JSONRPCMessage) => void;
  /** By these two names the SDK knows a transport over standard streams, where silence means an older revision. */
  pid?: number;
  stderr = "";
  private child?: Bun.Subprocess<"pipe", "pipe", "pipe">;
  private release?: () => void;

  constructor(
    private readonly program: Program,
    private readonly allowance: Allowance,
    private readonly fail: (cause: unknown) => void,
  ) {}

  async start(): Promise<void> {
    const { argv, env, cwd } = this.program;
    const child = Bun.spawn(argv, { env, cwd, stdio: ["pipe", "pipe", "pipe"], detached: !IS_WINDOWS });
    this.child = child;
    this.pid = child.pid;
    this.release = restoreOnExit(() => endGroup(child.pid));
    const reading = Promise.all([this.readMessages(child.stdout), this.readComplaints(child.stderr)]).catch(this.fail);
    void child.exited.then(async () => {
      // Something that it left running may hold its streams open.
      await Promise.race([reading, Bun.sleep(GRACE_MS)]);
      if (!this.child) return;
      const how = child.signalCode ? `was ended by ${child.signalCode}` : `exited with code ${child.exitCode}`;
      this.fail(new Error(`It ${how}${this.stderr.trim() ? `: ${this.stderr}` : "."}`));
    });
  }

  async send(message: JSONRPCMessage): Promise<void> {
    try {
      await this.child?.stdin.write(serializeMessage(message));
      await this.child?.stdin.flush();
    } catch {
      // It has closed its input. Its exit, or else the time limit, says more than a broken pipe does.
    }
  }

  async close(): Promise<void> {
    if (!this.child) return;
    endGroup(this.child.pid);
    this.child = undefined;
    this.release?.();
    this.onclose?.();
  }

  private async readMessages(stream: ReadableStream<Uint8Array>): Promise<void> {
    const buffer = new ReadBuffer();
    for await (const chunk of stream) {
      this.allowance.spend(chunk);
      buffer.append(Buffer.from(chunk));
      for (;;) {
        try {
          const message = buffer.readMessage();
          if (!message) break;
          this.onmessage?.(message);
        } catch {
          // Some servers log in JSON on standard output.
        }
      }
    }
  }

  /** Keeps the end, where a program says why it failed. It is cut between words, since half a key cannot be hidden. */
  private async readComplaints(stream: ReadableStream<Uint8Array>): Promise<void> {
    const decoder = new TextDecoder();
    for await (const chunk of stream) {
      this.allowance.spend(chunk);
      this.stderr += decoder.decode(chunk, { stream: true });
      if (this.stderr.length > COMPLAINT_LENGTH)
        this.stderr = this.stderr.slice(-COMPLAINT_LENGTH).replace(/^\S*/, "…");
    }
  }
}

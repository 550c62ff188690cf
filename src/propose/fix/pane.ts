import { findProgram } from "../../system/find-program.ts";
import type { Env } from "../../system/host.ts";

const TIME_LIMIT_MS = 2000;
const SCROLLBACK_ROWS = 2000;
const MAX_CAPTURE_BYTES = 4 * 1024 * 1024;
const MAX_LINES = 200;
const MAX_CHARACTERS = 16_000;
/** The prompt, and then `yo fix` with any options between the two words. */
const FIX_LINE = /^(.*?\S\s+|)(?:\w+=\S*\s+)*(?:\S*\/)?yo\s(?:.*\s)?fix(?:\s|$)/;
const MAX_PROMPT_LINE = 2000;

export interface PaneOutput {
  readonly text: string;
  readonly lines: number;
  readonly isCut: boolean;
}

/** The prompt on a line that runs `yo fix`. */
function promptOfFix(line: string): string | undefined {
  return FIX_LINE.exec(line.slice(0, MAX_PROMPT_LINE))?.[1]
    ?.replace(/\S*\$\($/, "")
    .trimEnd();
}

/** Whole lines from the end, where the error usually is. Cutting inside one could hide a secret from masking. */
function lastLines(lines: readonly string[]): PaneOutput | undefined {
  const kept = lines.slice(-MAX_LINES);
  while (kept.join("\n").length > MAX_CHARACTERS) kept.shift();
  const text = kept.join("\n").trimEnd();
  return text ? { text, lines: text.split("\n").length, isCut: kept.length < lines.length } : undefined;
}

/** What stands between the line where `command` was typed and the next prompt. Nothing, unless both are found. */
export function outputOnScreen(screen: string, command: string): PaneOutput | undefined {
  const lines = screen.split("\n").map((line) => line.trimEnd());
  const now = lines.findLastIndex((line) => promptOfFix(line) !== undefined);
  // A prompt may show the time or a status, but its last sign stays. It tells the command from an error that quotes it.
  const sign = promptOfFix(lines[now] ?? "")?.at(-1);
  if (!sign) return undefined;
  const typed = command.trim().split("\n");
  // A prompt on the right may follow, after a gap.
  const entry = new RegExp(`^(.*?${RegExp.escape(sign)})\\s+${RegExp.escape(typed[0]?.trim() ?? "")}(?:$|\\s{2})`);
  const start = lines.slice(0, now).findLastIndex((line) => entry.test(line));
  const prompt = entry.exec(lines[start] ?? "")?.[1];
  if (!prompt) return undefined;

  const output: string[] = [];
  for (const line of lines.slice(start + typed.length, now + 1)) {
    const nextPrompt = promptOfFix(line);
    if (nextPrompt?.endsWith(sign)) {
      // Output with no final newline shares its line with the prompt.
      if (nextPrompt !== prompt && nextPrompt.endsWith(prompt)) output.push(nextPrompt.slice(0, -prompt.length));
      break;
    }
    if (line === prompt || line.startsWith(`${prompt} `)) break;
    output.push(line);
  }
  return lastLines(output);
}

/** The text of the tmux pane that yo runs in. Undefined outside tmux, and when tmux fails or is slow. */
export async function capturePane(env: Env): Promise<string | undefined> {
  const pane = env.TMUX_PANE ?? "";
  // Any other form of target could name another pane.
  const tmux = env.TMUX && /^%\d+$/.test(pane) && findProgram("tmux", env);
  if (!tmux) return undefined;
  try {
    const child = Bun.spawn([tmux, "capture-pane", "-p", "-J", "-S", `-${SCROLLBACK_ROWS}`, "-t", pane], {
      env,
      stdio: ["ignore", "pipe", "ignore"],
      timeout: TIME_LIMIT_MS,
      killSignal: "SIGKILL",
      maxBuffer: MAX_CAPTURE_BYTES,
    });
    // A stopped server keeps the pipe open after its client is killed, so the exit is awaited first.
    const text = child.stdout.text().catch(() => undefined);
    return (await child.exited) === 0 ? await text : undefined;
  } catch {
    return undefined;
  }
}

import type { Env } from "../../system/host.ts";

export interface LastCommand {
  readonly command: string;
  readonly status?: number;
  readonly output?: string;
}

/** The `yo init` scripts cut a line here. */
const RECORDED_LENGTH = 8000;
export const TOO_LONG = `The last command is past the limit of ${RECORDED_LENGTH} characters.`;

/** What the script of `yo init` recorded. */
export function lastCommand({ YO_LAST_COMMAND: line = "", YO_LAST_STATUS: status = "" }: Env): LastCommand | undefined {
  return line.trim()
    ? { command: line.trim(), status: /^-?\d+$/.test(status) ? Number(status) : undefined }
    : undefined;
}

export function isRecordCut(env: Env): boolean {
  return (env.YO_LAST_COMMAND ?? "").length >= RECORDED_LENGTH;
}

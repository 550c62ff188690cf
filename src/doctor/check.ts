import { type ErrorCode, messageOf, YoError } from "../system/errors.ts";

export type Finding =
  | { status: "ok"; detail: string }
  | { status: "warn"; detail: string; fix: string }
  | { status: "fail"; detail: string; fix: string; code: ErrorCode };

export type Check = Finding & { name: string };

export const ok = (detail: string): Finding => ({ status: "ok", detail });

export const warn = (detail: string, fix: string): Finding => ({ status: "warn", detail, fix });

/** Any error but Ctrl-C becomes a finding, so that it does not stop the other checks. */
export function failure(error: unknown): Finding {
  if (!(error instanceof YoError)) {
    return {
      status: "fail",
      detail: messageOf(error),
      fix: "This is a bug in yo. Please report it.",
      code: "internal",
    };
  }
  if (error.code === "interrupted") throw error;
  return { status: "fail", detail: error.message, fix: error.hint, code: error.code };
}

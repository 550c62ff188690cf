import type { Reporter } from "../terminal/reporter.ts";
import type { Paint } from "../terminal/style.ts";
import { wrap } from "../terminal/wrap.ts";
import type { Check } from "./check.ts";

const COLORS = { ok: "green", warn: "yellow", fail: "red" } as const;
const STATUS_WIDTH = "warn  ".length;
const NAME_WIDTH = "provider  ".length;
/** In a narrower window, the text goes under the name. */
const NARROWEST_TABLE = 60;

function withoutSecrets(check: Check, reporter: Reporter): Check {
  const detail = reporter.clean(check.detail);
  return check.status === "ok" ? { ...check, detail } : { ...check, detail, fix: reporter.clean(check.fix) };
}

function render(check: Check, width: number, paint: Paint): string {
  const status = paint(COLORS[check.status], check.status) + " ".repeat(STATUS_WIDTH - check.status.length);
  const isTable = width >= NARROWEST_TABLE;
  const indent = " ".repeat(isTable ? STATUS_WIDTH + NAME_WIDTH : 2);
  const text = check.status === "ok" ? check.detail : `${check.detail}\n${paint("bold", "Fix:")} ${check.fix}`;
  const body = wrap(text, width, indent);
  return status + (isTable ? check.name.padEnd(NAME_WIDTH) + body.slice(indent.length) : `${check.name}\n${body}`);
}

/** Prints the checks, and returns the exit code. */
export function report(found: readonly Check[], reporter: Reporter, width: number): number {
  const checks = found.map((check) => withoutSecrets(check, reporter));
  const failed = checks.find((check) => check.status === "fail");
  const fields = {
    ok: !failed,
    checks: checks.map((check) => ({
      name: check.name,
      status: check.status,
      detail: check.detail,
      fix: check.status === "ok" ? null : check.fix,
    })),
    error: failed && { code: failed.code, message: failed.detail, hint: failed.fix },
  };
  reporter.result(fields, checks.map((check) => render(check, width, reporter.paint)).join("\n"));
  return failed ? 1 : 0;
}

import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Context } from "../context.ts";
import { shortPath } from "../doctor/files.ts";
import { missingStartupLine } from "../doctor/shell.ts";
import { writeError } from "../system/atomic-file.ts";
import { findProgram } from "../system/find-program.ts";
import { confirm, tell } from "./prompts.ts";

/** Appends, so that a link, the mode and all that is in the file stay. Windows PowerShell saves profiles as UTF-16. */
function appendLine(file: string, line: string): void {
  const old = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const mark = old.toString("hex", 0, 2);
  const isWide = mark === "fffe" || mark === "feff";
  const end = file.endsWith(".ps1") && old.includes("\r") ? "\r\n" : "\n";
  // The first line end also closes a last line that has none.
  const bytes = Buffer.from(`${old.length > 0 ? end : ""}${line}${end}`, isWide ? "utf16le" : "utf8");
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, mark === "feff" ? bytes.swap16() : bytes);
}

/** Offers to load `yo init` from the shell's start-up file, unless it is loaded already. */
export async function offerStartupLine({ host, reporter }: Context): Promise<void> {
  const missing = missingStartupLine(host);
  if (!missing) return;
  const { file, line } = missing;
  const name = shortPath(file, host);
  tell("info", `One line lets you ask without quotes, and tells yo fix what failed:\n${line}`);
  if (!(await confirm(`Add it to ${name}?`))) return;
  try {
    appendLine(file, line);
  } catch (error) {
    return reporter.warn(`${writeError(file, error).message} Add the line yourself.`);
  }
  const when = findProgram("yo", host.env) ? "in each new terminal" : "once yo is on PATH";
  tell("success", `Added to ${name}. It takes effect ${when}.`);
}

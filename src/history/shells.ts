import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cacheFolder, type Machine } from "../system/paths.ts";
import { tryStat } from "../system/stat.ts";
import type { Warn } from "./database.ts";
import { findConversation } from "./read.ts";
import type { StoredConversation } from "./types.ts";

const ENDING = ".conversation";
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** The file that names this shell's last conversation. The id becomes part of a path, so only a plain one counts. */
function noteFile(machine: Machine): string | undefined {
  const shell = machine.env.YO_SESSION ?? "";
  return /^[A-Za-z0-9-]{1,100}$/.test(shell) ? join(cacheFolder(machine), "shells", shell + ENDING) : undefined;
}

function prune(folder: string): void {
  for (const name of readdirSync(folder).filter((each) => each.endsWith(ENDING))) {
    const file = join(folder, name);
    if (Date.now() - Number(tryStat(file)?.mtimeMs) > KEPT_MS) rmSync(file, { force: true });
  }
}

/** Notes that this shell has just added to conversation `id`. */
export function noteShellConversation(id: number, machine: Machine): void {
  const file = noteFile(machine);
  if (!file) return;
  try {
    if (!tryStat(file)) {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      prune(dirname(file));
    }
    writeFileSync(file, `${id} ${new Date().toISOString()}\n`, { mode: 0o600 });
  } catch {
    // Then -c takes the latest conversation, and names it.
  }
}

function readNote(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The conversation that this shell added to last, if it is still there. */
export function shellConversation(machine: Machine, warn: Warn): StoredConversation | undefined {
  const file = noteFile(machine);
  const [, id, noted = ""] = /^(\d+) (\S+)/.exec(file ? readNote(file) : "") ?? [];
  const conversation = id ? findConversation(id, machine, warn) : undefined;
  // A new database counts from 1 again, so a conversation made after the note is another one.
  return conversation && conversation.created <= noted ? conversation : undefined;
}

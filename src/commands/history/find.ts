import { findRecord } from "../../history/read.ts";
import type { ConversationRecord } from "../../history/types.ts";
import { YoError } from "../../system/errors.ts";
import type { Machine } from "../../system/paths.ts";
import type { Reporter } from "../../terminal/reporter.ts";

/** The conversation with this id or name, or else the latest. */
export function requireConversation(ref: string | undefined, machine: Machine, reporter: Reporter): ConversationRecord {
  const found = findRecord(ref, machine, (text) => reporter.warn(text));
  if (found) return found;
  if (ref === undefined) throw new YoError("input", "No conversations are stored.", "Ask something first.");
  throw new YoError("input", `No conversation has the id or name "${ref}".`, "List them with: yo history");
}

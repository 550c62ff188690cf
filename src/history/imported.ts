import { YoError } from "../system/errors.ts";
import type { Conversation } from "./types.ts";

/** A conversation as a file gives it. Only yo's own export has ids. */
export type ImportedConversation = Omit<Conversation, "id"> & { id?: number };

export function badImport(where: string, problem: string, hint = "Mend or remove it, and import again."): YoError {
  return new YoError("input", `${where}: ${problem}.`, `Nothing was imported. ${hint}`);
}

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?$/;

/** ISO 8601 in UTC, or undefined for what is no time. One without a zone is in UTC, as SQLite writes it. */
export function readTime(value: unknown): string | undefined {
  const [, day, clock, zone = "Z"] = (typeof value === "string" && TIME.exec(value.trim())) || [];
  const date = new Date(`${day}T${clock}${zone.replace("UTC", "Z")}`);
  return day && !Number.isNaN(date.getTime()) ? date.toISOString() : undefined;
}

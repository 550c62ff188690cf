import { YoError } from "../system/errors.ts";

/** Hides the secrets in a text from another program. */
export type Mask = (text: string) => string;

/** A `uid` for a source that has none. `parts` must be masked, so that the hash gives no way to guess a secret. */
export const uidOf = (...parts: unknown[]): string => Bun.SHA256.hash(JSON.stringify(parts), "hex").slice(0, 32);

export function badImport(where: string, problem: string, hint = "Mend or remove it, and import again."): YoError {
  return new YoError("input", `${where}: ${problem}.`, `Nothing was imported. ${hint}`);
}

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?$/;

/** ISO 8601 in UTC, or undefined for what is no time. One without a zone is in UTC, as SQLite writes it. */
export function readTime(value: unknown): string | undefined {
  const [, day, clock, zone = "Z"] = (typeof value === "string" && TIME.exec(value.trim())) || [];
  const date = new Date(`${day}T${clock}${zone.replace("UTC", "Z")}`);
  // A zone can carry a time out of the years that have four digits, and an export of it could not be read back.
  const year = date.getUTCFullYear();
  return day && year >= 0 && year <= 9999 ? date.toISOString() : undefined;
}

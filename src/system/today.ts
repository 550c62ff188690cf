import { Database } from "bun:sqlite";

const DATE_SENTENCE = / Today is \w+, \d{4}-\d\d-\d\d\./;
const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/**
 * Today as `date +%F` prints it. SQLite asks the C library, and is loaded for the history anyway. `Date` would first load
 * ICU's time zones, which takes a tenth of a question's time.
 */
function localDate(): string {
  using database = new Database(":memory:");
  using statement = database.prepare("SELECT date('now', 'localtime')");
  return String(statement.values()[0]?.[0]);
}

/** Adds the local date to a prompt. */
export function withDate(prompt: string): string {
  const date = localDate();
  return `${prompt} Today is ${DAYS[new Date(date).getUTCDay()]}, ${date}.`;
}

/** The prompt as it was before `withDate`, for what must not change from day to day. */
export function withoutDate(prompt: string): string {
  return prompt.replace(DATE_SENTENCE, "");
}

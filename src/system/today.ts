const DATE_SENTENCE = / Today is \w+, \d{4}-\d\d-\d\d\./;
const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/** Adds the local date to a prompt. */
export function withDate(prompt: string, now = new Date()): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return `${prompt} Today is ${DAYS[now.getDay()]}, ${local.toISOString().slice(0, 10)}.`;
}

/** The prompt as it was before `withDate`, for what must not change from day to day. */
export function withoutDate(prompt: string): string {
  return prompt.replace(DATE_SENTENCE, "");
}

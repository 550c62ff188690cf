import { all, list, table } from "./wording.ts";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
const NICKNAME = table(
  "@reboot once, at start-up|@hourly at the start of each hour|@daily,@midnight each day at 00:00|@weekly each Sunday at 00:00|@monthly on the first of each month at 00:00|@yearly,@annually each 1 January at 00:00",
);

function field(text: string, unit: string, least: number, most: number, names?: readonly string[]): string | undefined {
  const value = (word: string): string | undefined => {
    if (!/^\d+$/.test(word)) return names?.find((name) => name.slice(0, 3).toLowerCase() === word.toLowerCase());
    return Number(word) < least || Number(word) > most
      ? undefined
      : (names?.[Number(word) - least] ?? String(Number(word)));
  };
  const items = all(text.split(","), (item) => {
    const [, range = "", step] = /^(\*|\w+(?:-\w+)?)(?:\/([1-9]\d*))?$/.exec(item) ?? [];
    const span = all(range.split("-"), value)?.join(" to ");
    if (range === "*") return step ? `every ${step} ${unit}s` : `every ${unit}`;
    return span && (step ? `${span}, every ${step} ${unit}s` : span);
  });
  return items && `${names || text.startsWith("*") ? "" : `${unit} `}${list(items)}`;
}

/** The five time fields of a crontab line, or a nickname such as `@daily`. */
export function schedule(text: string): string | undefined {
  const fields = text.trim().split(/\s+/);
  if (fields.length !== 5) return NICKNAME(text);
  const [m = "", h = "", d = "", mo = "", w = ""] = fields;
  const [minute, hour, day, month, weekday] = [
    field(m, "minute", 0, 59),
    field(h, "hour", 0, 23),
    field(d, "day", 1, 31),
    field(mo, "month", 1, 12, MONTHS),
    field(w, "weekday", 0, 7, DAYS),
  ];
  if (!minute || !hour || !day || !month || !weekday) return undefined;
  const time = /^\d+$/.test(m + h)
    ? `at ${h.padStart(2, "0")}:${m.padStart(2, "0")}`
    : m.startsWith("*")
      ? `${minute}${h === "*" ? "" : `, during ${hour}`}`
      : `at ${minute} of ${hour}`;
  // crontab(5): when neither day field starts with a star, either may match.
  const days = [d !== "*" && `on ${day} of the month`, w !== "*" && `on ${weekday}`]
    .filter(Boolean)
    .join(d.startsWith("*") || w.startsWith("*") ? " if " : " and also ");
  return `${time}, ${days || "every day"}${mo === "*" ? "" : `, in ${month}`}`;
}

/** Splits a crontab line into its schedule and the command after it. */
export function cronLine(line: string): { text: string; meaning: string; command: string } | undefined {
  const [, text = "", command = ""] = /^(@\w+|[\d*]\S*(?:[ \t]+\S+){4})(?:[ \t]+(.*))?$/.exec(line) ?? [];
  const meaning = schedule(text);
  return meaning ? { text, meaning: `A cron schedule: ${meaning}.`, command } : undefined;
}

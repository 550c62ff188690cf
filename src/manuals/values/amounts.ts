import { all, count, type Decoder, forms, list, table } from "./wording.ts";

const TIME_UNIT = table(
  "ms millisecond|s,sec,second,seconds second|m,min,minute,minutes minute|h,hour,hours hour|d,day,days day|w,week,weeks week|month,months month|y,year,years year",
);
const COMPARED = table("+ more than|- less than");

/** A size where a bare letter is a power of 1024, as in GNU's tools. */
export const size = forms([
  /^(\d+(?:\.\d+)?)([kmgtp])(i?b?)$/i,
  (amount, letter, rest) => `${amount} ${letter.toUpperCase()}${/^b$/i.test(rest) ? "B" : "iB"}`,
]);
export const bytes: Decoder = (text) => (/^\d+$/.test(text) ? count(text, "byte") : size(text));
export const resize = forms(
  [/^\+(.+)$/, (text) => bytes(text)?.replace(/^/, "grow by ")],
  [/^-(.+)$/, (text) => bytes(text)?.replace(/^/, "shrink by ")],
  [/^(.+)$/, bytes],
);
export const bitRate = forms([/^([\d.]+)[kK]$/, "$1 kilobits a second"], [/^([\d.]+)M$/, "$1 megabits a second"]);

export const findSize = forms([
  /^([-+]?)(\d+)([bcwkMG]?)$/,
  (sign, amount, unit) => {
    const name = table("c bytes|w two-byte words|k KiB|M MiB|G GiB")(unit) ?? "blocks of 512 bytes";
    return `${COMPARED(sign) ?? "exactly"} ${amount} ${name}${unit === "c" || sign === "+" ? "" : ", after the file's size is rounded up to that unit"}`;
  },
]);
export const compared = forms([/^([-+]?)(\d+)$/, (sign, amount) => `${COMPARED(sign) ?? "exactly"} ${amount}`]);
export const findMinutes = forms([
  /^([-+]?)(\d+)$/,
  (sign, amount) => `${COMPARED(sign) ?? "about"} ${count(amount, "minute")} ago`,
]);
export const findDays = forms(
  [/^\+(\d+)$/, (days) => `more than ${count(days, "whole day")} ago, so at least ${count(Number(days) + 1, "day")}`],
  [/^-(\d+)$/, (days) => `less than ${count(days, "day")} ago`],
  [/^(\d+)$/, (days) => `between ${days} and ${Number(days) + 1} days ago`],
);

export const duration = forms([
  /^((?:\d+(?:\.\d+)?[a-z]+)+)$/,
  (text) =>
    list(
      all(text.match(/[\d.]+[a-z]+/g) ?? [], (piece) => {
        const unit = TIME_UNIT(piece.replace(/[\d.]+/, ""));
        return unit && count(Number.parseFloat(piece), unit);
      }) ?? [],
    ) || undefined,
]);
export const seconds: Decoder = (text) => (/^\d*\.?\d+$/.test(text) ? count(text, "second") : duration(text));
export const clock = forms(
  [
    /^(?:(\d+):)?(\d\d?):(\d\d(?:\.\d+)?)$/,
    (hours, minutes, rest) => duration(`${+hours ? `${hours}h` : ""}${+minutes ? `${minutes}m` : ""}${rest}s`),
  ],
  [/^(.+)$/, seconds],
);
export const moment = forms(
  [
    /^@(\d{1,11})$/,
    (since) => `seconds since 1970: ${new Date(Number(since) * 1000).toISOString().slice(0, 19).replace("T", " ")} UTC`,
  ],
  [
    /^(\d+)[ .](second|minute|hour|day|week|month|year)s?[ .]ago$/,
    (amount, unit) => `${count(amount, unit)} before now`,
  ],
  [
    /^([-+]?)(\d+) ?(second|minute|hour|day|week|month|year)s?$/,
    (sign, amount, unit) => `${count(amount, unit)}${table("+ from now|- before now")(sign)?.replace(/^/, " ") ?? ""}`,
  ],
  [/^(\d{4}-\d\d-\d\d)$/, "the date $1, as year, month and day"],
  [/^(\d{4}-\d\d-\d\d)[ T]([\d:]+)$/, "the time $2 on $1"],
  [/^(today|yesterday|tomorrow|now|(?:next|last) \w+)$/, "a time relative to the present: $1"],
);
export const shutdownTime = forms(
  [/^now$/, "at once"],
  [/^\+(\d+)$/, (minutes) => `in ${count(minutes, "minute")}`],
  [/^(\d\d?:\d\d)$/, "at $1, on the 24-hour clock"],
);

/** The count of `head` or `tail`, whose sign changes its meaning. */
export const portion = (end: "first" | "last", unit: string): Decoder =>
  forms([
    /^([-+]?)(\d+[a-zA-Z]*)$/,
    (sign, amount) => {
      const many = /\D/.test(amount) ? unit === "byte" && size(amount) : count(amount, unit);
      if (!many) return undefined;
      if (sign === "+" && end === "last") return `from ${unit} ${amount} to the end`;
      return sign === "-" && end === "first" ? `all but the last ${many}` : `the ${end} ${many}`;
    },
  ]);

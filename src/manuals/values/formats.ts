import { all, code, type Decoder, forms, table } from "./wording.ts";

const ESCAPE = table(
  "\\n a new line|\\t a tab|\\0 a NUL byte|\\r a carriage return|\\e,\\033 the escape character|%% a percent sign",
);
export const escaped = ESCAPE;

function format(directive: RegExp, meaning: Decoder): Decoder {
  return (text) => {
    const meanings = all(new Set(text.match(directive)), (found) => {
      const about = ESCAPE(found) ?? meaning(found.slice(1));
      return about && `${code(found)} is ${about}`;
    });
    return meanings && `a format: ${meanings.join("; ")}`;
  };
}

const DATE =
  table(`Y the year|y the year in two digits|m the month (01-12)|d the day of the month|e the day of the month, padded with a space
  H the hour (00-23)|I the hour (01-12)|k the hour (0-23)|l the hour (1-12)|M the minute|S the second|N the nanoseconds|3N the milliseconds|6N the microseconds
  s the seconds since 1970|F the date, as 2024-12-31|T the time, as 23:59:59|R the time, as 23:59|r the 12-hour time|D the date, as 12/31/24|a the short weekday name|A the weekday name
  b,h the short month name|B the month name|j the day of the year|u the weekday (1 is Monday)|w the weekday (0 is Sunday)|V the ISO week number|G the ISO week's year
  U the week number, from Sunday|W the week number, from Monday|p AM or PM|P am or pm|z the time zone's offset|:z the time zone's offset, as +01:00|Z the time zone's name
  c the local date and time|x the local date|X the local time|n a new line|t a tab|C the century|q the quarter`);
export const dateFormat = format(/%[-_0^]?[:\d]?./g, (key) => DATE(key.replace(/^[-_0^]/, "")));

const CONVERSION =
  table(`s text|d,i a whole number|u a whole number with no sign|f a decimal number|e,E a number with an exponent|g a number in its shortest form
  x,X a hexadecimal number|o an octal number|c one character|b text with its escapes expanded|q text quoted for the shell`);
export const printfFormat = format(
  /%[-+ #0']*\d*(?:\.\d+)?.|\\(?:033|[ntre]|0(?!\d))/g,
  forms([
    /^([-+ #0']*)(\d*)(?:\.(\d+))?(.)$/,
    (flags, width, precision, letter) =>
      CONVERSION(letter)?.concat(
        width && `, ${width} wide`,
        flags.includes("-") ? ", aligned left" : flags.includes("0") ? ", padded with zeros" : "",
        precision && (/[feE]/.test(letter) ? `, to ${precision} decimal places` : `, with a precision of ${precision}`),
      ),
  ]),
);

const padded =
  (meaning: Decoder): Decoder =>
  (key) =>
    meaning(key.replace(/^-?[\d.]*/, ""));
export const statFormat = format(
  /%-?[\d.]*.|\\[nt]/g,
  padded(
    table(`a the permissions in octal|A the permissions in letters|n the name|N the quoted name, with a link's target
  s the size in bytes|b the number of blocks|U the owner's name|u the owner's ID|G the group's name|g the group's ID|F the file type|h the number of hard links|i the inode number
  m the mount point|d the device number|w the time of creation|x the time of last access|y the time of last modification|z the time of last status change
  W the creation in seconds since 1970|X the last access in seconds since 1970|Y the last modification in seconds since 1970|Z the last status change in seconds since 1970`),
  ),
);

const FILE_TIME = table("T modification|A access|C status change");
const FIND =
  table(`p the path|P the path below the starting point|f the name without its folder|h the folder|s the size in bytes|k the disk space in KiB|m the permissions in octal
  M the permissions in letters|u the owner|g the group|U the owner's ID|G the group's ID|y the file type|l a link's target|d the depth|i the inode number|n the number of hard links
  t the time of last modification|a the time of last access|c the time of last status change`);
export const findFormat = format(
  /%-?[\d.]*[TAC]?.|\\[nt0]/g,
  padded(
    forms(
      [
        /^([TAC])(.)$/,
        (which, part) =>
          (table("@ the seconds since 1970|+ the date and time")(part) ?? DATE(part))?.concat(
            ` of the last ${FILE_TIME(which)}`,
          ),
      ],
      [/^(.)$/, FIND],
    ),
  ),
);

const PERSON = table(
  "n name|e email|d date|r date, relative to now|t date in seconds since 1970|i,I date in ISO form|s date, short",
);
const GIT =
  table(`H the commit's hash|h the short hash|T the tree's hash|P the parents' hashes|p the parents' short hashes|s the subject|b the body|B the whole message
  d,D the branches and tags|n a new line|N the notes|G? the signature's status|gd the reflog entry`);
export const gitFormat = format(
  /%(?:[C<>]?\([^)]*\)|C(?:red|green|blue|reset)|[acgG].|x\w\w|.)/g,
  forms(
    [/^C/, "a change of color"],
    [/^[<>]\(/, "padding for the next field"],
    [/^\((.+)\)$/, "the field $1"],
    [/^x(\w\w)$/, "the byte $1"],
    [/^([ac])(.)$/, (who, key) => PERSON(key)?.replace(/^/, who === "a" ? "the author's " : "the committer's ")],
    [/^(.+)$/, GIT],
  ),
);
export const gitLayout = table(
  "oneline each commit's hash and subject on one line|short the hash, author and subject|full the hash, author, committer and message|fuller the hash, author, committer, both dates and message",
);

export const curlFormat = format(/%\{\w+\}|\\[nt]/g, (key) =>
  table(`http_code,response_code the HTTP status|time_total the total seconds|time_connect the seconds until connected
  time_namelookup the seconds until the name was resolved|time_starttransfer the seconds until the first byte|time_appconnect the seconds until TLS was set up|size_download the bytes downloaded
  speed_download the bytes a second|url_effective the final URL|redirect_url the redirect's target|remote_ip the server's address|content_type the content type`)(
    key.slice(1, -1),
  ),
);

export function goTemplate(text: string): string | undefined {
  const fields = [...new Set(text.match(/(?<=\{\{[^{}]*?)(?<![\w$])\.[A-Za-z][\w.]*/g))];
  return fields.length > 0 ? `a Go template that uses ${fields.map(code).join(", ")}` : undefined;
}

import { escaped } from "./formats.ts";
import { all, code, commaList, type Decoder, either, forms, list, table } from "./wording.ts";

export const positions = (unit: string): Decoder =>
  commaList(
    forms(
      [/^(\d+)$/, `${unit} $1`],
      [/^(\d+)-(\d+)$/, `${unit}s $1 to $2`],
      [/^(\d+)-$/, `${unit} $1 to the end`],
      [/^-(\d+)$/, `${unit}s 1 to $1`],
    ),
  );

const ORDER = table(
  "n as numbers|r in reverse|h as sizes such as 2K|g as floating-point numbers|f ignoring case|V as version numbers|M as month names|b ignoring leading blanks|d in dictionary order|R at random",
);
export const sortKey = forms([
  /^(\d+(?:\.\d+)?)([a-zA-Z]*)(?:,(\d+(?:\.\d+)?)([a-zA-Z]*))?$/,
  (from, first, to, second) => {
    const place = (at: string): string => `field ${at.replace(".", ", character ")}`;
    const order = first + second ? all(first + second, ORDER) : [];
    return (
      order &&
      [`sort by ${place(from)}${from === to ? "" : ` to ${to ? place(to) : "the end of the line"}`}`, ...order].join(
        ", ",
      )
    );
  },
]);

const character = either(escaped, forms([/^ $/, "a space"], [/^(.)$/, code]));
export const separator: Decoder = (text) => character(text)?.replace(/^/, "the separator is ");

const CLASS = table(
  `upper capital letters|lower small letters|alpha letters|digit digits|alnum letters and digits|space white space|blank spaces and tabs|punct punctuation|print printable characters|cntrl control characters`,
);
export function characterSet(text: string): string | undefined {
  const member = either(
    character,
    forms(
      [/^\[:(\w+):\]$/, CLASS],
      [/^(.)-(.)$/, "`$1` to `$2`"],
      [/^\\([0-7]+)$/, "the character with octal code $1"],
      [/^\\(\W)$/, code],
    ),
  );
  const members = all(text.match(/\[:\w+:\]|\\[0-7]{1,3}|\\.|.-.|./gs) ?? [], member);
  return members && `a set of characters: ${list(members)}`;
}

const COLUMN =
  table(`pid process ID|ppid parent's ID|user user|uid user ID|%cpu,pcpu CPU share|%mem,pmem memory share|rss memory in use|vsz virtual memory|cmd,args,command command line|comm program name
  etime time since start|time CPU time|stat,state state|tty terminal|ni,nice niceness|lstart,start start time|pgid process group|nlwp number of threads`);
export const processColumns = commaList((name) => COLUMN(name.replace(/=$/, "")));
export const processOrder = commaList(
  forms([/^([-+]?)(.+)$/, (sign, name) => COLUMN(name)?.concat(sign === "-" ? ", highest first" : ", lowest first")]),
);
export const fileTypes = commaList(
  table(
    "f a regular file|d a directory|l a symbolic link|b a block device|c a character device|p a named pipe|s a socket",
  ),
  "or",
);

import { code, forms, table } from "./wording.ts";

const SPECIAL =
  table(`? the exit code of the last command, where 0 is success|$ the process ID of the shell|! the process ID of the last background command|# the number of arguments
  @ all the arguments, each its own word when quoted|* all the arguments, joined into one word when quoted|0 the name of the script or shell|- the shell's option letters|_ the last argument of the previous command
  HOME your home folder|PATH the folders that are searched for programs|PWD the current folder|OLDPWD the previous folder|USER your user name|SHELL your login shell|RANDOM a random number from 0 to 32767
  IFS the characters at which words are split|UID your user ID|EUID your effective user ID|LINENO the current line number|SECONDS the seconds since the shell started|PPID the process ID of the shell's parent
  PIPESTATUS the exit codes of the last pipeline|BASH_SOURCE the path of the current script|PS1 the prompt|OPTARG the value of the option that getopts found`);
const variable = (name: string): string =>
  SPECIAL(name) ?? (/^\d+$/.test(name) ? `argument ${name}` : `the value of the variable ${name}`);

const operation = forms(
  [/^$/, ""],
  [
    /^(:?)([-=?+])(.*)$/s,
    (colon, sign, word) => {
      const unset = `unset${colon && " or empty"}`;
      if (sign === "?") return `, or an error if it is ${unset}`;
      if (sign === "+") return ` replaced by ${code(word)}, unless it is ${unset}`;
      return `, or ${word ? code(word) : "nothing"} if it is ${unset}${sign === "=" ? ", which is then assigned to it" : ""}`;
    },
  ],
  [
    /^(##?|%%?)(.+)$/s,
    (sign, pattern) =>
      ` without the ${sign.length > 1 ? "longest" : "shortest"} ${sign[0] === "#" ? "start" : "ending"} that matches ${code(pattern)}`,
  ],
  [
    /^\/([/#%]?)((?:\\.|[^/\\])+)\/?(.*)$/s,
    (which, from, to) =>
      ` with ${table("/ every|# a leading|% a trailing")(which) ?? "the first"} ${code(from)} ${to ? `replaced by ${code(to)}` : "removed"}`,
  ],
  [/^:(\d+):(\d+)$/, ", cut to a length of $2 from offset $1"],
  [/^:(\d+)$/, ", from offset $1"],
  [/^: -(\d+)$/, ", only the last $1"],
  [/^\^\^$/, " in capitals"],
  [/^,,$/, " in small letters"],
  [/^\^$/, " with a capital first letter"],
  [/^@Q$/, ", quoted for the shell"],
  [/^\[[@*]\]$/, ", every item of the array"],
  [/^\[(.+)\]$/, ", item $1 of the array"],
);

const parameter = forms(
  [/^#(\w+)\[[@*]\]$/, "the number of items in the array $1"],
  [/^#(\w+)$/, "the length of $1"],
  [/^!(\w+)\[[@*]\]$/, "the keys of the array $1"],
  [/^!(\w+)$/, "the value of the variable that $1 names"],
  [/^(\w+|[-?$!#@*])(.*)$/s, (name, rest) => operation(rest)?.replace(/^/, () => variable(name))],
);

/** The parameters that the shell would expand in a word as typed. */
export function liveParameters(text: string): string[] {
  const live = text.replace(/\\.|'[^']*'|("(?:\\.|[^"\\])*")/gs, "$1").replace(/\\\$/g, "");
  return [...new Set(live.match(/\$(?:\{[^{}]*\}|[A-Za-z_]\w*|[-\d?$!#@*])/g))];
}

export function parameters(text: string): string | undefined {
  return (
    liveParameters(text)
      .flatMap((typed) => {
        const meaning = parameter(typed.replace(/^\$\{(.*)\}$|^\$(.*)$/s, "$1$2"));
        return meaning ? [`${code(typed)} is ${meaning}`] : [];
      })
      .join("; ") || undefined
  );
}

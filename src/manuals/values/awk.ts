import { all, code, forms, list, table } from "./wording.ts";

const VARIABLE = table(
  "$0 the whole line|$NF the last field|NR the line number|FNR the line number in this file|NF the number of fields|FILENAME the file's name|length,length($0) the line's length",
);
const COMPARISON = table(
  "== is|!= is not|> is over|< is under|>= is at least|<= is at most|~ matches|!~ does not match",
);
const TERM = /"(?:\\.|[^"\\])*"|[^\s,"]+/g;

const term = (text: string): string =>
  VARIABLE(text) ??
  forms(
    [/^\$(\d+)$/, "field $1"],
    [/^\$\(NF-(\d+)\)$/, "the field $1 before the last"],
    [/^"([^"]*)"$|^\/(.*)\/$/, "`$1$2`"],
    [/^([\d.]+)$/, "$1"],
  )(text) ??
  code(text);
const test = forms(
  [/^(!?)\/([^/]*)\/$/, (not, pattern) => `the line ${not ? "does not match" : "matches"} ${code(pattern)}`],
  [/^NF$/, "the line is not blank"],
  [/^!\w+\[(\$\w+)\]\+\+$/, (key) => `${term(key)} has not been seen before`],
  [
    /^([^"/|]+?)\s*([=!<>]=|!?~|[<>])\s*("[^"]*"|\/[^/]*\/|[\w$.]+)$/,
    (left, sign, right) => `${term(left)} ${COMPARISON(sign)} ${term(right)}`,
  ],
);
const condition = forms(
  [/^$/, "for each line"],
  [/^BEGIN$/, "at the start"],
  [/^END$/, "at the end"],
  [/^1$/, "for each line"],
  [/^\/([^/]*)\/\s*,\s*\/([^/]*)\/$/, "from a line that matches `$1` to one that matches `$2`"],
  [
    /^(.+)$/,
    (text) =>
      all(text.split(/\s*&&\s*/), (both) => all(both.split(/\s*\|\|\s*/), test)?.join(" or "))
        ?.join(" and ")
        .replace(/^/, "where "),
  ],
);
const statement = forms(
  [/^print$/, "print the line"],
  [/^next$/, "skip to the next line"],
  [/^exit$/, "stop"],
  [
    /^printf[ (]*("(?:\\.|[^"\\])*")\s*,(.+?)\)?$/,
    (format, values) =>
      `print ${list(values.split(",").map((value) => term(value.trim())))} in the format ${term(format)}`,
  ],
  [
    /^print\s+([^>|]+)$/,
    (values) =>
      `print ${/[(]| [-+*/%?] /.test(values.replace(/"[^"]*"|\$\(NF-\d+\)/g, "")) ? code(values) : list(values.match(TERM)?.map(term) ?? [])}`,
  ],
  [/^([\w$[\]]+)\s*\+=\s*(.+)$/, (name, value) => `add ${term(value)} to ${code(name)}`],
  [/^([\w$[\]]+)\+\+$/, "add 1 to `$1`"],
  [/^([\w$[\]]+)\s*=\s*([^=].*)$/, (name, value) => `set ${term(name)} to ${term(value)}`],
  [
    /^(g?)sub\(\/([^/]*)\/,\s*("[^"]*")(?:,\s*(\$\w+))?\)$/,
    (every, pattern, text, field) =>
      `replace ${every ? "every" : "the first"} match of ${code(pattern)} in ${term(field || "$0")} with ${term(text)}`,
  ],
  [
    /^for\s*\((\w+) in (\w+)\)\s*(.+)$/,
    (key, array, body): string | undefined =>
      statement(body)?.replace(/^/, `for each key ${code(key)} of ${code(array)}, `),
  ],
  [
    /^if\s*\(([^()]+)\)\s*(.+)$/,
    (when, body): string | undefined => test(when) && statement(body)?.concat(` if ${test(when)}`),
  ],
);

/** A program with no nested block of several statements. */
export function awkProgram(program: string): string | undefined {
  // Braces around the single statement of an `if` or `for` change nothing.
  const text = program.replace(/(\b(?:if|for)\s*\([^(){}]*\))\s*\{([^{};\n]*);?\s*\}/g, "$1 $2;");
  const rules = text.trim().match(/[^{}]*\{[^{}]*\}|[^{}]+$/g) ?? [];
  if (rules.join("") !== text.trim()) return undefined;
  return all(rules, (rule) => {
    const [when = "", body = "print"] = rule.split(/[{}]/);
    const steps = all(
      body
        .match(/(?:"(?:\\.|[^"\\])*"|[^;\n"])+/g)
        ?.map((step) => step.trim())
        .filter(Boolean) ?? [],
      statement,
    );
    const where = condition(when.replace(/^[\s;]+/, "").trim());
    return where && steps && `${where}, ${steps.join(", then ")}`;
  })?.join("; ");
}

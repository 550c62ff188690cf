import { type Dialect, matched } from "./regexes.ts";
import { all, code, forms, table } from "./wording.ts";

const ADDRESS = String.raw`\d+(?:~\d+)?|\$|/(?:\\.|[^/\\])*/I?`;
const ADDRESSES = new RegExp(String.raw`^(?:(${ADDRESS})(?:\s*,\s*(${ADDRESS}|\+\d+))?)?\s*(!?)\s*`);
const COMMAND =
  table(`d delete the line|p print the line|q quit|Q quit without printing|= print the line number|n go on to the next line|N append the next line
  D delete up to the first line break|P print up to the first line break|h copy the line to the hold space|H append the line to the hold space|g replace the line with the hold space
  G append the hold space|x swap the line and the hold space|l print the line with its escapes shown|z empty the line|{ begin a group|} end the group`);
const WITH_TEXT = table(
  "a after it, add|i before it, insert|c replace the line with|r add the contents of the file|w write the line to the file",
);
const FLAG = table(
  "g ,|i,I ignoring case|p and print the result|m,M in multi-line mode|e and run the result as a command",
);

function substitution(pattern: string, replacement: string, flags: string, dialect: Dialect): string {
  const nth = /\d+/.exec(flags)?.[0];
  const which = nth
    ? `match ${nth}${flags.includes("g") ? " and later ones" : ""}`
    : flags.includes("g")
      ? "every match"
      : "the first match";
  const target = `${which} on a line of ${pattern ? (matched(pattern, dialect) ?? code(pattern)) : "the last pattern"}`;
  const references = [...new Set(replacement.match(/\\.|&/g))]
    .filter((each) => /^(?:&|\\\d)$/.test(each))
    .map((each) => `${code(each)} is ${each === "&" ? "the match" : `group ${each[1]}`}`);
  const action = replacement ? `replace ${target} with ${code(replacement)}` : `delete ${target}`;
  return [
    action + (references.length > 0 ? ` (${references.join(", ")})` : ""),
    ...(all(flags.replace(/[g\d]/g, ""), FLAG) ?? []),
  ].join(", ");
}

/** A command's length and meaning. */
function command(text: string, dialect: Dialect): [number, string] | undefined {
  const [whole, letter, , from = "", to = "", flags = ""] =
    /^([sy])([^\\\n])((?:\\.|(?!\2)[^\\])*)\2((?:\\.|(?!\2)[^\\])*)\2([gpiImMe\d]*)(?=[\s;}]|$)/s.exec(text) ?? [];
  if (whole)
    return [
      whole.length,
      letter === "s"
        ? substitution(from, to, flags, dialect)
        : `change each character of ${code(from)} to its partner in ${code(to)}`,
    ];
  const [line, name = "", argument = ""] = /^([aicrw])\\?\s*(.+)/.exec(text) ?? [];
  if (line) return [line.length, `${WITH_TEXT(name)} ${code(argument)}`];
  const [jump, kind, label = ""] = /^([:bt]) *(\w*)(?=[\s;}]|$)/.exec(text) ?? [];
  if (jump)
    return [
      jump.length,
      kind === ":"
        ? `set the label ${code(label)}`
        : `jump to ${label ? code(label) : "the end"}${kind === "t" ? " if something was replaced" : ""}`,
    ];
  const plain = /^(?:\{|.\s*(?:[;}\n]|$))/.test(text) ? COMMAND(text.charAt(0)) : undefined;
  return plain ? [1, plain] : undefined;
}

export function sedScript(script: string, dialect: Dialect): string | undefined {
  const address = forms(
    [/^\$$/, "the last line"],
    [/^(\d+)~(\d+)$/, "line $1 and each $2 lines on"],
    [/^\+(\d+)$/, "$1 lines later"],
    [/^(\d+)$/, "line $1"],
    [
      /^\/(.*)\/(I?)$/s,
      (pattern, anyCase) =>
        `a line that matches ${matched(pattern, dialect) ?? code(pattern)}${anyCase && ", in any case"}`,
    ],
  );
  const steps: string[] = [];
  for (let rest = script.trimStart(); rest; rest = rest.replace(/^[\s;]+/, "")) {
    const [head = "", from, to, not] = ADDRESSES.exec(rest) ?? [];
    const found = command(rest.slice(head.length), dialect);
    if (!found) return undefined;
    const where = from
      ? `${not ? "except " : ""}${to ? `from ${address(from)} to ${address(to)}` : `on ${address(from)}`}: `
      : "";
    steps.push(where + found[1]);
    rest = rest.slice(head.length + found[0]);
  }
  return steps.join("; ") || undefined;
}

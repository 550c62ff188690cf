import { code, type Decoder, table } from "./wording.ts";

export type Dialect = "basic" | "extended" | "perl";

const CLASS =
  table(`alpha a letter|digit a digit|alnum a letter or digit|space white space|blank a space or tab|upper a capital letter|lower a small letter
  punct a punctuation mark|xdigit a hexadecimal digit|print a printable character|cntrl a control character|graph a visible character`);
const SIGN =
  table(`^ the start of the line|$ the end of the line|. any character|\\w a word character|\\W a non-word character|\\s white space|\\S a non-space character
  \\b a word's edge|\\B no word's edge|\\< a word's start|\\> a word's end|\\t a tab|\\n a new line|\\r a carriage return`);
const PERL_SIGN = table(
  "\\d a digit|\\D a non-digit|\\K the start of what is reported|\\A the start of the text|\\z the end of the text|\\h a space or tab|(?i) a switch to ignoring case",
);
const GROUP = table(
  "( a group of|(?: a group of|(?= a place followed by|(?! a place not followed by|(?<= a place after|(?<! a place not after",
);
const TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\?\{\d*,?\d*\\?\}|\\.|./gs;
const PERL_TOKEN = /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\{\d+,?\d*\}|\(\?(?:i\)|<?[=!]|:)|\\.|./gs;

function bracket(token: string): string {
  const [, not, members = ""] = /^\[(\^?)(.*)\]$/s.exec(token) ?? [];
  const named = members === "0-9" ? "a digit" : CLASS(/^\[:(\w+):\]$/.exec(members)?.[1] ?? "");
  return not ? `any character but ${named ?? code(members)}` : (named ?? `one of ${code(members)}`);
}

function repetition(token: string): string | undefined {
  const [, least, comma, most] = /^\{(\d*)(,?)(\d*)\}$/.exec(token) ?? [];
  if (least || most) return `${comma ? (most ? `${least || 0} to ${most}` : `${least} or more`) : least} times`;
  return table("* any number of times|+ one or more times|? optional")(token);
}

/** In a basic regex these signs act only after a backslash; in the others, only without one. */
function asExtended(token: string): string {
  if (/^\\[(){|+?]/.test(token)) return token.replaceAll("\\", "");
  return /^[(){}|+?]/.test(token) ? `\\${token}` : token;
}

/** What a regex matches, piece by piece. */
export function matched(text: string, dialect: Dialect): string | undefined {
  const typed = text.match(dialect === "perl" ? PERL_TOKEN : TOKEN) ?? [];
  const tokens = dialect === "basic" ? typed.map(asExtended) : typed;
  const isPerl = dialect === "perl";
  const outer: { pieces: string[]; name: string }[] = [];
  let pieces: string[] = [];
  let literal = "";
  const flush = (): void => {
    if (literal) pieces.push(/^ $/.test(literal) ? "a space" : code(literal));
    literal = "";
  };
  const joined = (): string =>
    pieces
      .join(", then ")
      .replaceAll(", then \0, then ", "; or ")
      .replace(/(?:, then )?\0(?:, then )?/g, " or nothing ");
  for (const [at, token] of tokens.entries()) {
    const times = repetition(token);
    const isPlainAnchor =
      dialect === "basic" &&
      ((token === "^" && !/^[(|]$/.test(tokens[at - 1] ?? "(")) ||
        (token === "$" && !/^[)|]$/.test(tokens[at + 1] ?? ")")));
    const sign = isPlainAnchor ? undefined : (SIGN(token) ?? (isPerl ? PERL_SIGN(token) : undefined));
    if (!times && !sign && /^(?:\\\W.*|\\_|[^\\[()|].*)$/s.test(token)) {
      if (repetition(tokens[at + 1] ?? "")) flush();
      literal += token.replace(/^\\/, "");
      continue;
    }
    flush();
    const name = GROUP(token);
    if (times) {
      const last = pieces.pop();
      if (!last || last === "\0" || tokens[at - 1] === "^") return undefined;
      if (isPerl && token === "?" && repetition(tokens[at - 1] ?? "")) pieces.push(`${last}, as little as possible`);
      else pieces.push(last === "any character" && token === "*" ? "any text" : `${last} (${times})`);
    } else if (name) {
      outer.push({ pieces, name });
      pieces = [];
    } else if (token === ")") {
      const group = outer.pop();
      if (!group) return undefined;
      pieces = [...group.pieces, `${group.name} [${joined()}]`];
    } else if (token === "|") pieces.push("\0");
    else if (/^\\[1-9]$/.test(token)) pieces.push(`what group ${token[1]} matched`);
    else if (/^\[./s.test(token)) pieces.push(bracket(token));
    // grep reads \t, \n and \r as letters, where sed and awk do not; the caller knows which it has.
    else if (sign) pieces.push(sign);
    else return undefined;
  }
  flush();
  if (outer.length > 0) return undefined;
  return text === "^$" ? "an empty line" : joined() || undefined;
}

export const regex =
  (dialect: Dialect): Decoder =>
  (text) => {
    const meaning = dialect !== "perl" && /\\[tnr]/.test(text) ? undefined : matched(text, dialect);
    if (meaning === code(text)) return `the pattern to look for: the text ${meaning}`;
    return (
      meaning &&
      `${table("basic a basic|extended an extended|perl a Perl-style")(dialect)} regular expression: ${meaning}`
    );
  };

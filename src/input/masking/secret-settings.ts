// Tells `password: hunter2` from `password: string`, by the name, the syntax around it and the value.
import { CREDENTIAL_NAME, HARMLESS_NAME, NOT_A_VALUE, PASSWORD_NAME, PLACEHOLDER, SETTING } from "./secret-patterns.ts";

/** The start and end of a secret in a text. */
export type Span = readonly [start: number, end: number];

interface Setting {
  readonly name: string;
  /** What precedes the name on its line, as far as it matters. */
  readonly before: string;
  readonly joint: string;
  readonly value: string;
  readonly quoted: boolean;
  /** The start of what follows the value. */
  readonly after: string;
}

const LOOK_BACK = 120;
/** How much of a value is judged. A secret is masked to its end. */
const JUDGED = 256;
/** No verdict depends on text further than this from the end of the name, on either side. */
const REACH = JUDGED + 64;

const QUOTED: Readonly<Record<string, RegExp>> = {
  '"': /"(?<=(?:^|[^\\])(?:\\\\){0,16}")|[\r\n]/g,
  "'": /'|[\r\n]/g,
  "`": /`|[\r\n]/g,
  '\\"': /\\"|[\r\n]/g,
};
const END_OF_QUERY_VALUE = /[\s"'`&#<>\\)]/g;
const END_OF_WORD = /[\s"'`]|\\[nr"]|[;&](?=[\w ]{1,30}=)|[,;]?[)}\]]{0,3}[,;]?(?=\s|$)/g;

export function* secretSettings(text: string): Generator<Span> {
  let done = 0;
  let harmless = "";
  for (const match of text.matchAll(SETTING)) {
    if (match.index < done) continue;
    const [whole, ending = "", , joint = ""] = match;
    const opening = match.index + whole.length;
    // The same surroundings get the same verdict, which makes a flood of one setting cheap.
    const surroundings = match.index < REACH ? "" : text.slice(match.index - REACH, opening + REACH);
    if (surroundings && surroundings === harmless) continue;
    harmless = surroundings;

    const nameStart = startOfName(text, match.index);
    const name = text.slice(nameStart, match.index) + ending;
    if (joint === " " && !name.startsWith("--")) continue;

    const lead = text.slice(Math.max(0, nameStart - LOOK_BACK), nameStart);
    const before = lead.slice(lead.lastIndexOf("\n") + 1);
    const quote = /^(?:\\"|["'`])/.exec(text.slice(opening, opening + 2))?.[0] ?? "";
    const start = opening + quote.length;
    const stop = QUOTED[quote] ?? (/(?:[?&]|&amp;)$/.test(before.slice(-5)) ? END_OF_QUERY_VALUE : END_OF_WORD);
    const window = text.slice(start, start + JUDGED);
    const length = find(stop, window, 0);
    const value = window.slice(0, length);
    const after = text.slice(start + length, start + length + 40);
    // In `print("Password: " + x)` the quote closes a string.
    const isClosed = length === JUDGED || after.startsWith(quote);
    if (quote && (/^[\s,;)+]/.test(value) || !(isClosed || /^[\w+/=-]{8,}$/.test(value)))) continue;
    if (!isSecret({ name, before, joint, value, quoted: quote !== "", after })) continue;
    harmless = "";
    done = length < JUDGED ? start + length : find(stop, text, start);
    yield [start, done];
  }
}

function startOfName(text: string, from: number): number {
  let start = from;
  while (start > 0 && from - start < 64 && /[\w.-]/.test(text.charAt(start - 1))) start--;
  return start;
}

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

function isSecret(setting: Setting): boolean {
  const { name, joint, value, quoted } = setting;
  if (value.length < 3 || NOT_A_VALUE.test(value) || PLACEHOLDER.test(value) || isLocation(value)) return false;
  const words = snakeCase(name).replace(/_?(?:\d+|base|data|prod|production|dev|test|staging|live|old|new)$/, "");
  if (HARMLESS_NAME.test(words) || (!quoted && isCode(setting))) return false;

  const isPassword = PASSWORD_NAME.test(words);
  // In an option, a query or JSON, a token is seldom a parser's.
  const isToken = words.endsWith("token") && (name.startsWith("--") || /[?&"]$/.test(setting.before));
  if (!isPassword && !isToken && !isVariable(setting) && !CREDENTIAL_NAME.test(words)) {
    // `key` and `token` have many other meanings, so the value has to speak for itself.
    if (/[Kk]ey$/.test(name)) return looksRandom(value) && !isDigest(value);
    return looksRandom(value) || (/token$|_key$/.test(words) && /^(?=.*\d.*\d)(?=.*[a-z])[\w-]{8,}$/.test(value));
  }
  if (namesASecret(setting)) return false;
  if (quoted) return isPassword || !value.includes(" ");
  const hasDigit = /\d/.test(value) && value.length >= 6;
  return hasDigit || joint === "=" || (joint !== " " && standsAlone(setting));
}

function snakeCase(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .replace(/^-+/, "")
    .replace(/[.-]/g, "_");
}

/** `NAME=value`, as in a shell or an env file. */
function isVariable({ name, joint }: Setting): boolean {
  return joint === "=" && /^[A-Z\d_-]+$/.test(name);
}

/** A path or an address says where a secret is. A password inside a URL has its own pattern. */
function isLocation(value: string): boolean {
  return /^(?:~?\/[a-z._-]+(?:\/|$)|~\/|\.\.?\/|[A-Z]:\\|[a-z]+:\/\/)|\.(?:pem|key|json|txt|crt|p8|p12|gpg)$/.test(
    value,
  );
}

/** An unquoted value that is an expression or a variable. */
function isCode(setting: Setting): boolean {
  const { name, before, joint, value, after } = setting;
  if (isVariable(setting) || name.startsWith("--")) return /^[A-Za-z_.]+[([][A-Za-z_.]*$|^process\.env\./.test(value);
  if (/^(?:[(/!*&:=>|\\]|\+\+)/.test(value) && !looksRandom(value)) return true;
  if (/^[\w$.?!:-]+(?:[([<]|->)/.test(value)) return true;
  // An AWS resource name: `…:secret:prod-db`.
  if (joint === ":" && name === "secret" && before.endsWith(":")) return true;
  // Few variables are this long and hold a digit, unless they are named for what they hold.
  if (/^(?=.*\d)(?=.*[A-Z])[\w.]{8,}$/.test(value) && !/key|token|passw|secret|^this|^self|Array$|Buffer$/i.test(value))
    return false;
  if (/^[A-Za-z_$][\w$]*(?:(?:\??\.|::)[A-Za-z_$#][\w$]*)+!?(?:$|[,;)}])/.test(value)) {
    return !looksRandom(value) || /Key$/.test(value);
  }
  if (!/^[\w$]+(?:$|[,;)}|&?])/.test(value) || looksRandom(value)) return false;
  if (/^(?:this|self)\./.test(name) || /\b(?:const|let|var) $/.test(before)) return true;
  if (joint === " = " && /^[+-]? {2}/.test(before) && !/\d/.test(value)) return true;
  // A connection string also ends its values with a semicolon.
  if (joint === "=" && /=[^ ;]*;$/.test(before)) return false;
  return /^[,;)}]| [|&?+]/.test(after.slice(0, 2)) || /[,;)}]/.test(value);
}

/** The setting is all there is on its line, as in YAML and INI, and unlike prose. */
function standsAlone({ before, after }: Setting): boolean {
  return /^[^A-Za-z*/]*$/.test(before) && /^[ \t]*(?:$|[\r\n#;]|\\n)/.test(after);
}

/** As `OPENAI_API_KEY`, `userPassword`, `KeyObject` and "Enter a password" do. */
function namesASecret(setting: Setting): boolean {
  const { name, joint, value, quoted } = setting;
  if (/\d/.test(value)) return false;
  if (/^[A-Z_]+_(?:KEY|TOKEN|PASSWORD|SECRET)$/.test(value) || /^_?[A-Z][A-Za-z]*PrivateKey$/.test(value)) return true;
  const spelt = snakeCase(value);
  if (snakeCase(name) === spelt || (spelt.includes("_") && snakeCase(name).endsWith(`_${spelt}`))) return true;
  if (quoted) return value.includes(" ") && /password|passphrase|secret (?:must|is) /i.test(value);
  if (isVariable(setting) || name.startsWith("--")) return false;
  if (/^[a-z]+(?:Key|Token|Pass|Secret)|Key|Token|Str(?:ing)?$/.test(value)) return true;
  return joint.includes("=") && /(?:^|_)(?:key|token|password|secret)(?:$|_)/.test(value);
}

/** A UUID, or a long run that switches between digits and letters more often than a name does. */
function looksRandom(value: string): boolean {
  if (value.length < 16 || !/^[\w+/=.~%-]+$/.test(value) || !/[A-Za-z\d]{12}/.test(value)) return false;
  return (value.match(/\d[A-Za-z]|[A-Za-z]\d/g)?.length ?? 0) >= 3;
}

/** A commit hash, a SHA-256 or a UUID, alone or ending a cache key. */
function isDigest(value: string): boolean {
  return /(?:^|[_/=-])(?:[\da-f]{40}|[\da-f]{64}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$|^sha\d+-/i.test(value);
}

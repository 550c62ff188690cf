// Tells `password: hunter2` from `password: string`, by the name, the syntax around it and the value.
import { CREDENTIAL_NAME, HARMLESS_NAME, PASSWORD_NAME, SETTING } from "./secret-patterns.ts";
import {
  isLabel,
  isPasswordLike,
  isStandIn,
  looksRandom,
  nameWords,
  SHORT_NAME,
  type Span,
  snakeCase,
  startOfName,
} from "./secret-values.ts";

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
const END_OF_WORD = /[\s"'`]|\\[nr"]|[;&](?=[\w ]{1,30}=)|,(?=[A-Za-z][\w.]{1,40}=)|[,;]?[)}\]]{0,3}[,;]?(?=\s|$)/g;

export function* secretSettings(text: string): Generator<Span> {
  let done = 0;
  let harmless = "";
  for (const match of text.matchAll(SETTING)) {
    if (match.index < done) continue;
    const [whole, ending = "", closer, spelt = ""] = match;
    // The end of a remark in brackets, as in `[skip this pass]: …`.
    if (closer === "]" && ending === "pass") continue;
    const joint = /[:=]/.test(spelt) ? spelt : " ";
    const opening = match.index + whole.length;
    // The same surroundings get the same verdict, which makes a flood of one setting cheap.
    const surroundings = match.index < REACH ? "" : text.slice(match.index - REACH, opening + REACH);
    if (surroundings && surroundings === harmless) continue;
    harmless = surroundings;

    const nameStart = startOfName(text, match.index);
    const name = text.slice(nameStart, match.index) + ending;
    if (joint === " " && !/^--|^-[A-Za-z]*[Pp]assword$/.test(name)) continue;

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

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

function isSecret(setting: Setting): boolean {
  const { name, joint, value, quoted } = setting;
  // A default inside `${…}` has its own pattern.
  if (isStandIn(value) || setting.before.endsWith("${")) return false;
  const words = nameWords(name);
  if (HARMLESS_NAME.test(words) || isTranslation(setting)) return false;
  if (!quoted && isCode(setting) && !isStrongPassword(setting)) return false;

  const isPassword = PASSWORD_NAME.test(words);
  if (!isPassword && SHORT_NAME.test(words)) return isShortNamed(setting);
  if (/(?:pw|psw|pswd|psk)$/.test(words) && !isPassword) return isVariable(setting) && isPasswordLike(value);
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

/** `pass` and `pwd` have other meanings, so the value has to look the part unless a variable holds it. */
function isShortNamed(setting: Setting): boolean {
  const { name, before, joint, value, quoted } = setting;
  // Test runners print `PASS: name`.
  if (name === "PASS" && joint.includes(":") && !quoted && (!/^ +(?:- )?$/.test(before) || /^test|\//i.test(value)))
    return false;
  if (/^(?:-|[[{].*[,:])/.test(value)) return false;
  if (isPasswordLike(value)) return true;
  if (namesASecret(setting) || name === "PWD") return false;
  return (
    isVariable(setting) ||
    (/^[A-Z\d]+_[A-Z\d_]+$/.test(name) && (quoted || standsAlone(setting)) && /[a-z]/.test(value))
  );
}

/** Brackets make a value look like code, but code seldom has a digit and one of these symbols inside a word. */
function isStrongPassword(setting: Setting): boolean {
  const { value } = setting;
  return /\d/.test(value) && /[A-Za-z\d][!@#%^]/.test(value) && !/[,;]$/.test(value) && standsAlone(setting);
}

/** A label in a translation file, whose name may be a phrase of its own. */
function isTranslation({ name, before, joint, value, quoted, after }: Setting): boolean {
  if (quoted && /^\s*["'][A-Z][A-Za-z' ]* $/.test(before) && /^[A-Z][^\d_]*$/.test(value)) return true;
  if (joint === " " || isVariable({ name, joint })) return false;
  return isLabel(name, quoted ? value : value + (/^ [^\r\n#]*/.exec(after)?.[0].trimEnd() ?? ""));
}

/** `NAME=value`, as in a shell or an env file. */
function isVariable({ name, joint }: Pick<Setting, "name" | "joint">): boolean {
  return joint === "=" && /^[A-Z\d_-]+$/.test(name);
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
  // So does a list of options with a comma, as in `mount -o`.
  if (joint === "=" && /^,[A-Za-z]/.test(after) && isPasswordLike(value) && !/\(/.test(before)) return false;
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

/** A commit hash, a SHA-256 or a UUID, alone or ending a cache key. */
function isDigest(value: string): boolean {
  return /(?:^|[_/=-])(?:[\da-f]{40}|[\da-f]{64}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$|^sha\d+-/i.test(value);
}

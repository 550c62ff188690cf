// Reads a value out of a text, and judges names and values apart from the syntax around them.
import { CREDENTIAL_NAME, HARMLESS_NAME, NOT_A_VALUE, PASSWORD_NAME, PLACEHOLDER } from "./secret-patterns.ts";

/** The start and end of a secret in a text. */
export type Span = readonly [start: number, end: number];

/** Finds the place where a value starts. */
export interface Lead {
  /** Quick to search for. `pattern` is compiled and tried only near it. */
  readonly cue: RegExp;
  /** A second quick test of the text near the cue. */
  readonly needs?: RegExp;
  /** Ends where the value or its opening quote starts. A group `name`, or a name that ends in a
   * leading group `ending`, must be a secret's. A string ignores case. */
  readonly pattern: RegExp | string;
  /** An unquoted value, if it is not a shell word. */
  readonly bare?: RegExp;
  readonly accepts?: (value: string) => boolean;
}

const IN_QUOTES = /\\"(.{0,4096}?)\\"|"((?:[^"\\\r\n]|\\.){0,4096})"|'((?:[^'\r\n]|''){0,4096})'|`([^`\r\n]{0,4096})`/y;
const WORD = /(?:[^\s"'`\\;]|;(?=\S)|\\[^\snr"]){1,4096}/y;

/** The value at `at`, without its quotes. It never holds a line break. */
export function valueAt(text: string, at: number, bare = WORD): Span {
  IN_QUOTES.lastIndex = at;
  const quoted = IN_QUOTES.exec(text);
  if (quoted) {
    const quote = quoted[1] === undefined ? 1 : 2;
    return [at + quote, at + quoted[0].length - quote];
  }
  bare.lastIndex = at;
  return [at, at + (bare.exec(text)?.[0].length ?? 0)];
}

const compiled = new Map<string, RegExp>();

export function compile(source: string, flags = "g"): RegExp {
  const pattern = compiled.get(flags + source) ?? new RegExp(source, flags);
  compiled.set(flags + source, pattern);
  return pattern;
}

/** As `matchAll`, which would copy the pattern and may compile it again. */
export function* matches(pattern: RegExp, text: string): Generator<RegExpExecArray> {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) yield match;
}

const BEFORE_CUE = 300;
const AFTER_CUE = 600;

/** The stretches of `text` around each cue, which never overlap. */
function stretchesNear(cue: RegExp, text: string): Span[] {
  const stretches: [number, number][] = [];
  if (!cue.test(text)) return stretches;
  if (text.length <= AFTER_CUE) return [[0, text.length]];
  const search = compile(cue.source, `${cue.flags}g`);
  for (const match of matches(search, text)) {
    const start = Math.max(0, match.index - BEFORE_CUE);
    const last = stretches.at(-1);
    if (last && start <= last[1]) last[1] = match.index + AFTER_CUE;
    else stretches.push([start, match.index + AFTER_CUE]);
  }
  return stretches;
}

export function* valuesAfter(leads: readonly Lead[], text: string): Generator<Span> {
  const near = new Map<RegExp, Span[]>();
  for (const lead of leads) {
    const stretches = near.get(lead.cue) ?? stretchesNear(lead.cue, text);
    near.set(lead.cue, stretches);
    if (stretches.length > 0) yield* valuesIn(stretches, lead, text);
  }
}

function* valuesIn(stretches: readonly Span[], { needs, pattern, bare, accepts }: Lead, text: string): Generator<Span> {
  let done = 0;
  for (const [from, to] of stretches) {
    const stretch = text.slice(from, to);
    if (needs?.test(stretch) === false) continue;
    const search = typeof pattern === "string" ? compile(pattern, "gi") : pattern;
    for (const { 0: lead, index, groups } of matches(search, stretch)) {
      const at = from + index;
      if (at + lead.length < done) continue;
      const [start, end] = valueAt(text, at + lead.length, bare);
      const value = text.slice(start, end);
      const scheme = AUTH_SCHEME.exec(value)?.[0].length ?? 0;
      if (value.length > 256) done = end;
      if (isStandIn(value.slice(scheme)) || accepts?.(value) === false) continue;
      const name = groups?.ending ? text.slice(startOfName(text, at), at) + groups.ending : groups?.name;
      if (name !== undefined && !isSecretPair(name, value)) continue;
      done = end;
      yield [start + scheme, end];
    }
  }
}

export function startOfName(text: string, from: number): number {
  let start = from;
  while (start > 0 && from - start < 64 && /[\w.-]/.test(text.charAt(start - 1))) start--;
  return start;
}

const AUTH_SCHEME = /^(?:bearer|basic|token|bot|api-?key|ssws) +(?=\S)/i;

/** Whether a value is secret where nothing but its nearness ties it to the name, as in a list or a call. */
function isSecretPair(name: string, value: string): boolean {
  const words = nameWords(name);
  if (
    HARMLESS_NAME.test(words) ||
    isLabel(name, value) ||
    /^-|(?:secret|password) (?:must|is) |^[A-Z\d]+(?:_[A-Z\d]+)+$/.test(value)
  )
    return false;
  if (/(?:^|_)authorization$/.test(words))
    return isPasswordLike(value.replace(AUTH_SCHEME, "")) || /^Basic \S{8,}$/.test(value);
  // WordPress's keys and salts hold spaces.
  if (/^[A-Z_]+_(?:KEY|SALT)$/.test(name) && value.length > 40 && isPasswordLike(value.replaceAll(" ", "")))
    return true;
  const isPassword = PASSWORD_NAME.test(words) || SHORT_NAME.test(words);
  if (isPassword || CREDENTIAL_NAME.test(words) || /_token$/.test(words)) {
    // A list of names also puts one after another, so a plain word needs a variable's or an option's name.
    const isSetting = /^(?:--[a-z-]+|[A-Z\d]+(?:_[A-Z\d]+)+)$/.test(name);
    if (isPasswordLike(value)) return true;
    return (
      isSetting && PASSWORD_NAME.test(words) && /^[a-z][a-z -]{5,}$/.test(value) && !words.includes(snakeCase(value))
    );
  }
  if (words === "token" || /^[A-Z\d_]+_(?:KEY|SALT)$/.test(name)) return isPasswordLike(value) && value.length >= 8;
  return /_key$|(?:^|_)(?:auth|credentials?)$/.test(words) && looksRandom(value);
}

export const SHORT_NAME = /(?:^|_)(?:pass|pwd?|psw|pswd|psk)$/;

export function snakeCase(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .replace(/^-+/, "")
    .replace(/[.:/-]/g, "_");
}

/** A name as lower_snake_case, without an ending such as `_2` or `_prod`. */
export function nameWords(name: string): string {
  return snakeCase(name).replace(
    /_?(?:\d+|base|data|prod|production|dev|test|staging|live|old|new|value|plain|b64)$/,
    "",
  );
}

export function isStandIn(value: string): boolean {
  const start = value.slice(0, 256);
  return start.length < 3 || NOT_A_VALUE.test(start) || PLACEHOLDER.test(start) || isLocation(start);
}

/** A path or an address says where a secret is. A password inside a URL has its own pattern. */
function isLocation(value: string): boolean {
  return /^(?:~?\/[a-z._-]+(?:\/|$)|~\/|\.\.?\/|[A-Z]:\\|[a-z]+:\/\/)|\.(?:pem|key|json|txt|crt|p8|p12|gpg)$/.test(
    value,
  );
}

/** One word that mixes letters with digits or symbols, and is not a name such as `sha256` or `test_2`. */
export function isPasswordLike(value: string): boolean {
  if (
    value.length < 6 ||
    /\s|^(?:sha|md|utf|base|aes|u?int|pkcs|oauth|pbkdf)[_-]?\d+$|^[a-z]+(?:_[a-z]+)*_\d$/i.test(value)
  )
    return false;
  return /[A-Za-z]/.test(value) && /\d|[A-Za-z][!@#%^&*]/.test(value);
}

/** A UUID, or a long run that switches between digits and letters more often than a name does. */
export function looksRandom(value: string): boolean {
  if (value.length < 16 || !/^[\w+/=.~%-]+$/.test(value) || !/[A-Za-z\d]{12}/.test(value)) return false;
  return (value.match(/\d[A-Za-z]|[A-Za-z]\d/g)?.length ?? 0) >= 3;
}

const PASSWORD_IN_TRANSLATION =
  /(?:^|[ '’])(?:Password|contraseña|mot de passe|\S*(?:passwort|kennwort|wachtwoord|lösenord|passord|adgangskode|salasana|jelszó)|senha|palavra-passe|hasło|heslo|parol[aăe]|şifre|lozinka|geslo|contrasenya|kata sandi|mật khẩu|slaptažodis)(?:$|[ :?.])/i;
const ACTION_IN_NAME =
  /(?:^|_)(?:forgot(?:ten)?|reset|change|confirm|enter|repeat|retype|invalid|wrong|incorrect|hide|show|copy|label|error|weak|missing|update|your)_/;

/** Text for people, as a translation file holds: `"password": "Mot de passe"`. */
export function isLabel(name: string, value: string): boolean {
  const isAscii = /^[ -~]*$/.test(value);
  if (!isAscii && /\S \S+ \S/.test(value) && /^[^a-z]/.test(value)) return true;
  if (/[\d_@#$^&*=+]/.test(value) || /^[a-z -]+$/.test(value)) return false;
  if (!isAscii && !/^[A-Z_]+$/.test(name)) return true;
  if (
    PASSWORD_IN_TRANSLATION.test(value) ||
    /^(?:Secret[oe]?|Segre[dt]o|Geheim(?:nis)?|Jeton|Clave|Chave|Chiave)$/.test(value)
  )
    return true;
  if (!/^[A-Z]/.test(value)) return false;
  if (ACTION_IN_NAME.test(snakeCase(name)) && /^[A-Z][a-z]+(?:$| )/.test(value)) return true;
  return / .*[.?:]$|^(?:Secret[oe]?|Segre[dt]o|Jeton|Clave|Chave|Chiave|Token) |^(?:Client|API|App)[ -][A-Za-z]+$/.test(
    value,
  );
}

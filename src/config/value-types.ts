import { isTable } from "./tree.ts";

export interface ValueType {
  /** How a word from the command line is read. */
  form: "text" | "number" | "boolean" | "list" | "toml";
  /** Ends the sentence "KEY must be …". */
  expected: string;
  accepts(value: unknown): boolean;
  choices?: readonly string[];
  /** Whether a number must be written without a point. */
  whole?: boolean;
  /** The value as it may be printed. */
  mask?(text: string): string;
}

const MASK = "********";
const KEY_SHAPED = /\b(?:sk-|xai-|gsk_|AIza)[\w-]{8,}/g;
const KEY_ARGUMENT = /((?:key|token|secret|password)=|--[\w-]*(?:key|token|secret|password) +|Bearer +)[^\s"']+/gi;

function textType(expected: string, accepts: (text: string) => boolean, mask?: ValueType["mask"]): ValueType {
  return { form: "text", expected, accepts: (value) => typeof value === "string" && accepts(value), mask };
}

function maskUrl(url: string): string {
  return url
    .replace(/(?<=\/\/)([^/:@]*:)?[^/]*@/, `$1${MASK}@`)
    .replace(/([?&](?!api-version=)[^=&]*=)[^&]*/g, `$1${MASK}`);
}

/** A command should fetch its key, but some have it written in. */
function maskCommand(line: string): string {
  if (/^\s*(?:echo|printf)\s[^|$]*$/.test(line)) return line.replace(/(?<=\w\s).*/s, MASK);
  return line.replace(KEY_SHAPED, MASK).replace(KEY_ARGUMENT, `$1${MASK}`);
}

export const TEXT = textType("text in quotes", () => true);
export const NAME = textType("a name in quotes, on one line", (text) => !/[\x00-\x1f\x7f]/.test(text));
export const SHELL_LINE = textType("a command line in quotes", (text) => !text.includes("\0"), maskCommand);

/** Travels in an HTTP header, which cannot hold more than this. */
export const SECRET = textType(
  "one line of ASCII text in quotes",
  (text) => /^[\t -~]*$/.test(text),
  () => MASK,
);

export const VARIABLE = textType(
  'the name of an environment variable, such as "WORK_KEY"',
  (text) => /^[A-Za-z_]\w*$/.test(text),
  maskCommand,
);

export const HTTP_URL = textType(
  "a URL that starts with http:// or https://",
  (text) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text),
  maskUrl,
);

export const PROGRAM: ValueType = {
  form: "list",
  expected: 'a list of a program and its arguments, such as ["my-agent", "--print"]',
  accepts: (value) =>
    Array.isArray(value) &&
    Boolean(value[0]) &&
    value.every((word) => typeof word === "string" && !word.includes("\0")),
  mask: maskCommand,
};

export const SECRET_TEXT = textType(
  "text in quotes",
  (text) => !text.includes("\0"),
  () => MASK,
);

export const NAMES: ValueType = {
  form: "list",
  expected: 'a list of names in quotes, such as ["one", "another"]',
  accepts: (value) => Array.isArray(value) && value.every((name) => NAME.accepts(name) && name.trim() !== ""),
};

export const SWITCH: ValueType = {
  form: "boolean",
  expected: "true or false, without quotes",
  accepts: (value) => typeof value === "boolean",
};

/** Timers overflow a little past 24 days. */
const MOST_SECONDS = 2_000_000;

export const SECONDS: ValueType = {
  form: "number",
  expected: `a number of seconds above 0, at most ${MOST_SECONDS}`,
  accepts: (value) => typeof value === "number" && value > 0 && value <= MOST_SECONDS,
};

export const TEMPERATURE: ValueType = {
  form: "number",
  expected: "a number from 0 to 2",
  accepts: (value) => typeof value === "number" && value >= 0 && value <= 2,
};

/** TOML also has dates, `inf`, `nan` and integers too large for a number, which JSON lacks. */
function isJson(value: unknown): boolean {
  if (Array.isArray(value) || isTable(value)) return Object.values(value).every(isJson);
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

export const JSON_VALUE: ValueType = {
  form: "toml",
  expected: "text, a number, true or false, a list or a table",
  accepts: isJson,
};

export const PRICE: ValueType = {
  form: "toml",
  expected: "dollars for a million tokens, such as { input = 0.1, output = 0.5 }, with an optional cached_input",
  accepts(value) {
    if (!isTable(value)) return false;
    const { input, output, cached_input = 0, ...unknown } = value;
    const isPrice = (price: unknown): boolean => Number.isFinite(price) && Number(price) >= 0;
    return [input, output, cached_input].every(isPrice) && Object.keys(unknown).length === 0;
  },
};

export function wholeNumber(min: number, max: number): ValueType {
  return {
    form: "number",
    whole: true,
    expected: min === max ? String(min) : `a whole number from ${min} to ${max}`,
    accepts: (value) => typeof value === "number" && Number.isInteger(value) && value >= min && value <= max,
  };
}

export const COUNT: ValueType = { ...wholeNumber(1, Number.MAX_SAFE_INTEGER), expected: "a whole number of 1 or more" };

export function oneOf(choices: readonly string[]): ValueType {
  return { ...textType(`one of ${choices.join(", ")}`, (text) => choices.includes(text)), choices };
}

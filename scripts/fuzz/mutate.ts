import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseJson } from "../../src/system/json.ts";
import type { Random } from "./random.ts";

export const ROOT = join(import.meta.dir, "../..");

export interface Language {
  samples: readonly string[];
  tokens: readonly string[];
  /** The most characters in an input. */
  longest: number;
}

// biome-ignore format: a table
const AWKWARD = [
  " ", "\t", "\n", "\r", "\r\n", "\0", "\x1b", "\x1b[2J", "\x1b]0;x\x07", "\x9b", "\u202e", "\u2028", "\ufeff", "\uffff",
  "\u0301", "é", "日本", "👩‍👩‍👧", "constructor", "__proto__", "toString", "-1", "0", "99999999999999999999", "a",
];

// biome-ignore format: a table
const ODD_JSON = [
  "null", "true", "0", "-1", "1.5", "1e999", "9007199254740993", '""', '"\\ud800"', '"\\u0000"', "[]", "{}", "[null]",
  '{"toString":0,"valueOf":0}', '{"__proto__":{"a":1}}', "[".repeat(50_000) + "]".repeat(50_000),
];

/** The quoted strings of test files, and each line of their templates: the cases that we thought of ourselves. */
export function stringsIn(...files: string[]): string[] {
  return files.flatMap((file) =>
    [...readFileSync(join(ROOT, file), "utf8").matchAll(/"(?:[^"\\\n]|\\.)*"|`((?:[^`\\]|\\.)*)`/gs)].flatMap(
      ([quoted, template]) => (template ? [template, ...template.split(/\n\s*/)] : String(parseJson(quoted) ?? "")),
    ),
  );
}

function mutateOnce(text: string, random: Random, { samples, tokens, longest }: Language): string {
  const token = (): string => random.pick(random.oneIn(5) ? AWKWARD : tokens);
  const phrase = (): string => random.some(4, token).join("");
  const from = random.below(text.length + 1);
  const to = from + random.size(200);
  const [before, middle, after] = [text.slice(0, from), text.slice(from, to), text.slice(to)];
  // Floods and deep nests are what show up quadratic work and unbounded recursion.
  const times = (unit: string): number => random.size(random.oneIn(8) ? longest / (unit.length + 1) : 20);
  const flood = (unit: string): string => before + unit.repeat(times(unit)) + middle + after;
  const numbered = (left: string, right: string): string =>
    Array.from({ length: times(left + right) }, (_, number) => left + number + right).join("");
  const nest = (open: string, close: string): string => {
    const depth = times(open + close);
    return before + open.repeat(depth) + middle + close.repeat(depth) + after;
  };
  return random.pick([
    () => before + token() + middle + after,
    () => before + phrase() + after,
    () => before + after,
    () => before + middle,
    () => before + random.pick(samples) + middle + after,
    () => flood(middle),
    () => flood(phrase()),
    () => before + numbered(middle.slice(0, random.size(20)), phrase()) + after,
    () => nest(phrase(), phrase()),
  ])();
}

/** A sample or a run of tokens, changed a few times. */
export function mutateText(random: Random, language: Language): string {
  const { samples, tokens, longest } = language;
  let text = random.oneIn(4) ? random.some(200, () => random.pick(tokens)).join("") : random.pick(samples);
  for (let left = random.size(8); left > 0; left--) text = mutateOnce(text, random, language).slice(0, longest);
  return text;
}

/** `value` as valid JSON in which about one value in `rarity` is of another type, or has other text. */
export function mutateJson(value: unknown, random: Random, rarity: number, text: () => string): string {
  if (random.oneIn(rarity)) return random.oneIn(2) ? random.pick(ODD_JSON) : JSON.stringify(text());
  const inner = (item: unknown): string => mutateJson(item, random, rarity, text);
  if (Array.isArray(value)) return `[${value.map(inner)}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const kept = Object.entries(value).filter(() => !random.oneIn(rarity * 2));
  return `{${kept.map(([key, item]) => `"${key}":${inner(item)}`)}}`;
}

/** Overwrites a few bytes, and sometimes cuts the end off. */
export function damage(bytes: Uint8Array, random: Random): Buffer {
  const copy = Buffer.from(bytes);
  for (let left = random.size(30); left > 0; left--) copy[random.below(copy.length)] = random.below(256);
  return random.oneIn(5) ? copy.subarray(0, random.below(copy.length)) : copy;
}

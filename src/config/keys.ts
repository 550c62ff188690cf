// Keys and values as they are typed after `yo config`, and as it prints them.
import { YoError } from "../system/errors.ts";
import { parseToml } from "./file.ts";
import { ANY_NAME, ourPath, SETTINGS, settingAt, settingsUnder } from "./schema.ts";
import { formatKey, formatValue, isTable, type KeyPath, leaves } from "./tree.ts";
import { describeUnknown } from "./validate.ts";

export function unknownKey(path: KeyPath): YoError {
  const keys = SETTINGS.map(({ key }) => key);
  return new YoError("config", describeUnknown(path), `The keys are: ${keys.join(", ").replaceAll(ANY_NAME, "NAME")}.`);
}

function tryToml(text: string): unknown {
  try {
    return parseToml(text);
  } catch {
    return undefined;
  }
}

/** A dotted key, where a part in quotes may hold dots. */
export function parseKey(typed: string): KeyPath {
  const path = /["']/.test(typed) ? leaves(tryToml(`${typed} = 0`))[0]?.[0] : typed.split(".");
  if (path && !path.includes("") && !typed.includes("=")) return ourPath(path);
  const hint =
    'Write it as in `yo config get providers.work.model`. A name with a dot goes in quotes: roles."a.b".prompt';
  throw new YoError("usage", "That is not a dotted key.", hint);
}

/** As `parseKey`, for a setting or a table of them. */
export function parseKnownKey(typed: string): KeyPath {
  const path = parseKey(typed);
  if (settingsUnder(path).length === 0) throw unknownKey(path);
  return path;
}

/** Text is taken as typed, and all else is read as TOML. What does not parse is left for validation to refuse. */
export function parseValue(path: KeyPath, typed: string): unknown {
  const form = settingAt(path)?.type.form;
  if (typed.trim() === "") {
    throw new YoError("usage", "The value is empty.", `To remove it, run \`yo config unset ${formatKey(path)}\`.`);
  }
  if (form === "text") return typed;
  if (form === "list" && /^[^\s[]+$/.test(typed)) return [typed];
  const parsed = tryToml(`value = ${typed}`);
  return isTable(parsed) && Object.keys(parsed).length === 1 ? parsed.value : typed;
}

/** `value`, which is at `path`, with all secrets in it hidden. */
export function masked(value: unknown, path: KeyPath): unknown {
  if (isTable(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, masked(child, [...path, key])]));
  }
  const mask = settingAt(path)?.type.mask;
  if (!mask) return value;
  if (!Array.isArray(value)) return mask(String(value));
  // A word is judged with the one before it, which may be an option such as --api-key.
  return value.map((word, index) => {
    const option = /^--[\w-]+$/.test(value[index - 1] ?? "") ? `${value[index - 1]} ` : "";
    return mask(option + word).slice(option.length);
  });
}

/** One `key = value` line for each setting in `table`. */
export function formatSettings(table: unknown, path: KeyPath): string {
  return leaves(table, path)
    .map(([key, value]) => `${formatKey(key)} = ${formatValue(value)}`)
    .join("\n");
}

import { nearest } from "../system/suggest.ts";
import { ANY_NAME, ourPath, pathOf, RUST_KEYS, SETTINGS, settingAt, settingsUnder } from "./schema.ts";
import { formatKey, isTable, type KeyPath, newTable, type Table, valueAt, withValue } from "./tree.ts";
import type { ValueType } from "./value-types.ts";

/** `message` never quotes a value, since any value may be a misplaced API key. */
export interface Problem {
  path: KeyPath;
  message: string;
}

export interface Findings {
  /** The right values alone, under our keys, with defaults filled in. */
  values: Table;
  problems: Problem[];
  unknown: KeyPath[];
}

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** The right key that an unknown one was most likely meant to be: misspelt, or in the wrong table. */
function nearestKey(path: KeyPath): string | undefined {
  const mended: string[] = [];
  for (const key of path) {
    const siblings = settingsUnder(mended).flatMap((setting) => pathOf(setting)[mended.length] ?? []);
    const match = siblings.includes(ANY_NAME) ? key : nearest(key, siblings);
    if (match === undefined) break;
    mended.push(match);
  }
  if (mended.length === path.length) return formatKey(mended);
  const names = SETTINGS.map((setting) => pathOf(setting).findLast((key) => key !== ANY_NAME) ?? "");
  const name = nearest(path.at(-1) ?? "", names);
  return name === undefined ? undefined : SETTINGS[names.indexOf(name)]?.key.replaceAll(ANY_NAME, "NAME");
}

export function describeUnknown(path: KeyPath, place = ""): string {
  const right = nearestKey(path);
  return `Unknown key ${formatKey(path)}${place}.${right ? ` Did you mean ${right}?` : ""}`;
}

function mismatch(path: KeyPath, type: ValueType, value: unknown): Problem {
  if (type.form === "number" && typeof value === "string" && type.accepts(Number(value))) {
    return { path, message: `${formatKey(path)} must be ${type.expected}, without quotes.` };
  }
  const choice = typeof value === "string" && nearest(value, type.choices ?? []);
  return { path, message: `${formatKey(path)} must be ${type.expected}.${choice ? ` Did you mean ${choice}?` : ""}` };
}

/** Returns what is right in `value`, and notes the rest in `findings`. */
function check(value: unknown, path: KeyPath, findings: Omit<Findings, "values">): unknown {
  const setting = settingAt(ourPath(path));
  if (setting) {
    const isHeader = setting.key.endsWith(`headers.${ANY_NAME}`);
    // The Rust program writes an empty string for what is not set.
    if (value === "" && setting.type.form === "text" && !isHeader) return undefined;
    if (isHeader && !HEADER_NAME.test(path.at(-1) ?? "")) {
      findings.problems.push({ path, message: `${formatKey(path)} is not a valid HTTP header name.` });
    } else if (setting.type.accepts(value)) return value;
    else findings.problems.push(mismatch(path, setting.type, value));
    return undefined;
  }
  const below = settingsUnder(path);
  if (below.length === 0) findings.unknown.push(path);
  else if (!isTable(value)) findings.problems.push({ path, message: `${formatKey(path)} must be a table.` });
  else {
    const table = newTable();
    for (const [key, child] of Object.entries(value)) {
      const checked = check(child, [...path, key], findings);
      if (checked !== undefined) table[key] = checked;
    }
    for (const required of below.filter((candidate) => candidate.required)) {
      const [key, ...deeper] = pathOf(required).slice(path.length);
      if (key && deeper.length === 0 && (value[key] ?? "") === "") {
        findings.problems.push({ path, message: `${formatKey(path)} needs a ${key}.` });
      }
    }
    return table;
  }
  return undefined;
}

export function validate(document: Table): Findings {
  const findings: Omit<Findings, "values"> = { problems: [], unknown: [] };
  let values = check(document, [], findings) as Table;
  for (const setting of SETTINGS) {
    if (setting.default === undefined || valueAt(values, pathOf(setting)) !== undefined) continue;
    values = withValue(values, pathOf(setting), setting.default) as Table;
  }
  for (const [rustKey, path] of RUST_KEYS) {
    const value = values[rustKey];
    if (value === undefined) continue;
    delete values[rustKey];
    values = withValue(values, path, valueAt(values, path) ?? value) as Table;
  }
  return { ...findings, values };
}

import { closeSync, openSync, readSync } from "node:fs";
import { parse, TomlError } from "smol-toml";
import { decodeText } from "../system/decode.ts";
import { systemCode, YoError } from "../system/errors.ts";
import { describeFileFault } from "../system/file-faults.ts";
import { CONFIG_VERSION } from "./schema.ts";
import { formatKey, type Table } from "./tree.ts";
import type { Problem } from "./validate.ts";

export const CONFIG_LIMIT = 1024 * 1024;
export const CONFIG_MODE = 0o600;
export const NEW_FILE = `version = ${CONFIG_VERSION}\n`;

export interface ConfigFile {
  path: string;
  /** Absent when there is no file. */
  bytes?: Uint8Array;
  text: string;
  document: Table;
}

/** Reads one byte past the limit at most. The size on disk is no guide, as the path may be a pipe. */
function readBounded(path: string): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const buffer = Buffer.allocUnsafe(CONFIG_LIMIT + 1);
    let size = 0;
    for (let count = -1; count !== 0 && size < buffer.length; size += count) {
      count = readSync(descriptor, buffer, size, buffer.length - size, null);
    }
    return buffer.subarray(0, size);
  } catch (error) {
    const code = systemCode(error);
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    const { cause } = describeFileFault(error);
    const hint = "Make it a file that you can read, or set YO_CONFIG to another.";
    throw new YoError("config", `Could not read ${path}: ${cause}.`, hint, { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function parseToml(text: string): Table {
  return parse(text, { integersAsBigInt: "asNeeded" });
}

/** What copying from a web page or a chat leaves in a line. */
const PASTE_DAMAGE: [sign: RegExp, advice: string][] = [
  [/^\s*```/, "Remove the Markdown fence lines. "],
  [/[“”‘’]/, 'Use straight quotes ("), not curly ones. '],
  [/[\u00a0\u200b\u202f\u3000]/, "The line holds a no-break or invisible space; type a plain one. "],
];

function syntaxError(path: string, text: string, error: TomlError): YoError {
  // The rest of the message shows lines of the file, which may hold an API key. So it is no `cause` either.
  const reason = error.message.split("\n", 1)[0]?.replace("Invalid TOML document: ", "");
  const line = text.split("\n")[error.line - 1] ?? "";
  const advice = PASTE_DAMAGE.find(([sign]) => sign.test(line))?.[1] ?? "";
  return new YoError(
    "config",
    `${path}, line ${error.line}, column ${error.column}: not valid TOML (${reason}).`,
    `${advice}Run \`yo config edit\` to mend it.`,
  );
}

/** The file as TOML of a version that this yo knows. Its values are not checked yet. */
export function loadConfigFile(path: string): ConfigFile {
  const bytes = readBounded(path);
  if (!bytes) return { path, text: "", document: {} };
  if (bytes.length > CONFIG_LIMIT) {
    const hint = "Shorten it, or set YO_CONFIG to another file.";
    throw new YoError("config", `${path} is over the 1 MiB limit for a config file.`, hint);
  }
  // TOML has no use for a bare CR, so one can only be a line end.
  const text = decodeText(bytes).replaceAll("\r", "\n");
  let document: Table;
  try {
    document = parseToml(text);
  } catch (error) {
    throw error instanceof TomlError ? syntaxError(path, text, error) : error;
  }
  const { version } = document;
  if (typeof version === "number" && Number.isInteger(version) && version > CONFIG_VERSION) {
    const message = `${path} is version ${version}, from a newer yo; this one reads version ${CONFIG_VERSION}.`;
    throw new YoError("config", message, "Update yo, or set YO_CONFIG to another file.");
  }
  return { path, bytes, text, document };
}

export function problemError({ path, text }: ConfigFile, problem: Problem): YoError {
  // Loaded here, since only a wrong file needs the second, slower parser that knows lines.
  const { lineOf } = require("./outline.ts") as typeof import("./outline.ts");
  const line = lineOf(text, problem.path);
  return new YoError(
    "config",
    `${path}${line ? `, line ${line}` : ""}: ${problem.message}`,
    `Mend it with \`yo config edit\` or \`yo config set\`, or remove it with \`yo config unset ${formatKey(problem.path)}\`.`,
  );
}

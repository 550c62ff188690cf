// Clack's prompts, drawn on standard error, with text made safe and cancelling turned into an error.
import type { Key } from "node:readline";
import * as clack from "@clack/prompts";
import { interrupted, YoError } from "../system/errors.ts";
import { restoreOnExit } from "../system/restore.ts";
import { sanitize } from "../terminal/sanitize.ts";

export interface Item {
  value: string;
  label?: string;
  hint?: string;
}

type Validator = (text: string) => string | undefined;

const COLOR_CODE = /\x1b\[[39]\dm/g;
const SHOW_CURSOR = "\x1b[?25h";
const MOST_WITHOUT_SEARCH = 10;

let output: NodeJS.WriteStream = process.stderr;

/** Clack heeds NO_COLOR, but has no setting for `--color never`. */
function withoutColor(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  const write = (text: unknown): boolean => stream.write(String(text).replace(COLOR_CODE, ""));
  return new Proxy(stream, { get: (target, name) => (name === "write" ? write : Reflect.get(target, name)) });
}

/** Clack knows Ctrl-C and Escape, but would wait for ever after Ctrl-D. */
async function answerTo(prompt: (common: clack.CommonOptions) => Promise<unknown>): Promise<string> {
  const ended = new AbortController();
  const end = (): void => ended.abort();
  const onKey = (_: unknown, key?: Key): void => void (key?.ctrl && key.name === "d" && end());
  process.stdin.on("keypress", onKey).on("end", end);
  const release = restoreOnExit(() => {
    process.stdin.setRawMode(false);
    output.write(`\n${SHOW_CURSOR}`);
  });
  try {
    const answer = await prompt({ output, signal: ended.signal });
    if (clack.isCancel(answer)) throw interrupted();
    return String(answer ?? "");
  } finally {
    release();
    process.stdin.off("keypress", onKey).off("end", end);
  }
}

export function begin(title: string, hasColor: boolean): void {
  output = hasColor ? process.stderr : withoutColor(process.stderr);
  clack.intro(title, { output });
}

export function tell(kind: "info" | "step" | "success" | "warn" | "error", text: string): void {
  clack.log[kind](sanitize(text), { output });
}

export function finish(text: string): void {
  clack.outro(text, { output });
}

/** A long list can be searched by typing. */
export function pick(question: string, items: readonly Item[], initialValue?: string): Promise<string> {
  const options = items.map(({ value, label, hint }) => ({ value, label: sanitize(label ?? value), hint }));
  const list = { message: sanitize(question), options, initialValue, maxItems: MOST_WITHOUT_SEARCH };
  if (items.length <= MOST_WITHOUT_SEARCH) return answerTo((common) => clack.select({ ...common, ...list }));
  const validate = (value: unknown): string | undefined =>
    value ? undefined : "Nothing matches. Delete some letters.";
  return answerTo((common) => clack.autocomplete({ ...common, ...list, validate }));
}

/** For an offer that comes after the work is saved, so leaving it gives undefined and is no failure. */
export async function confirm(question: string): Promise<boolean | undefined> {
  try {
    const field = { message: sanitize(question), initialValue: false };
    return (await answerTo((common) => clack.confirm({ ...common, ...field }))) === "true";
  } catch (error) {
    if (error instanceof YoError && error.code === "interrupted") return undefined;
    throw error;
  }
}

export async function askText(question: string, problemWith: Validator, initial = ""): Promise<string> {
  const validate = (text = ""): string | undefined => problemWith(text.trim());
  const field = { message: sanitize(question), initialValue: sanitize(initial), validate };
  return (await answerTo((common) => clack.text({ ...common, ...field }))).trim();
}

export async function askSecret(question: string, problemWith: Validator): Promise<string> {
  const validate = (text = ""): string | undefined => problemWith(text.trim());
  const field = { message: sanitize(question), clearOnError: true, validate };
  return (await answerTo((common) => clack.password({ ...common, ...field }))).trim();
}

import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { RE2JS } from "re2js";
import { statOf } from "../input/file.ts";
import { Skipped } from "../input/skipped.ts";
import { type Entry, walk } from "../input/walk.ts";
import { interrupted, messageOf, YoError } from "../system/errors.ts";
import type { Machine } from "../system/paths.ts";
import { MOST_MEBIBYTES, readLines } from "./file-text.ts";
import { firstPage } from "./page.ts";
import { pathRule } from "./paths.ts";

const MOST_MATCHES = 100;
const MOST_SECONDS = 10;
const LONGEST_PATTERN = 500;
const SHOWN_LENGTH = 300;
const LONGEST_NOTE = 500;
/** A longer line is searched in pieces of this length, so that no one match can outlast the time limit by much. */
const PIECE_LENGTH = 8192;
const PAUSE_EVERY_MS = 20;

/** RE2 takes time in proportion to the text, where JavaScript's own engine can take years over `(a+)+$`. */
export function compilePattern(pattern: string): RE2JS {
  if (pattern.length > LONGEST_PATTERN) {
    throw new YoError("input", `The pattern is longer than ${LONGEST_PATTERN} characters.`, "Use a shorter one.");
  }
  try {
    const hasCapital = /\p{Lu}/u.test(pattern.replace(/\\./g, ""));
    return RE2JS.compile(pattern, hasCapital ? 0 : RE2JS.CASE_INSENSITIVE);
  } catch (error) {
    const hint = "Put a backslash before punctuation. Lookarounds and backreferences do not work here.";
    throw new YoError("input", `The pattern is not valid: ${messageOf(error)}.`, hint);
  }
}

/** The text around the first match, if there is one. */
function excerpt(text: string, pattern: RE2JS): string | undefined {
  if (!pattern.test(text)) return undefined;
  if (text.length <= SHOWN_LENGTH) return text;
  const matcher = pattern.matcher(text);
  const start = Math.max(0, (matcher.find() ? matcher.start() : 0) - SHOWN_LENGTH / 3);
  return `${start > 0 ? "…" : ""}${text.slice(start, start + SHOWN_LENGTH).toWellFormed()}…`;
}

/** One search of a file or a tree, which stops at the limits on matches and time. */
export class Search {
  private readonly matches: string[] = [];
  private readonly skipped = new Skipped();
  private readonly notes = new Set<string>();
  private readonly deadline = performance.now() + MOST_SECONDS * 1000;
  private pausedAt = performance.now();
  private hasStopped = false;

  constructor(
    private readonly pattern: RE2JS,
    private readonly masks: boolean,
    private readonly signal: AbortSignal,
  ) {}

  /** `name` is the path as the model wrote it. */
  async run(name: string, real: string, machine: Machine): Promise<string> {
    if (statOf(real)?.isDirectory()) await this.searchFolder(name, real, machine);
    else await this.searchFile(name, real);
    const page = firstPage(this.matches);
    if (this.hasStopped || page.length < this.matches.length) {
      this.notes.add("The search stopped early. Narrow the pattern or the path to see the rest.");
    }
    const notes = [...this.notes, this.skipped.summary().slice(0, LONGEST_NOTE)].filter(Boolean);
    return [...(page.length > 0 ? page : ["No line matches."]), ...notes.map((note) => `[${note}]`)].join("\n");
  }

  private goesOn(): boolean {
    if (this.signal.aborted) throw interrupted();
    this.hasStopped ||= this.matches.length >= MOST_MATCHES || performance.now() > this.deadline;
    return !this.hasStopped;
  }

  private isPauseDue(): boolean {
    return performance.now() - this.pausedAt > PAUSE_EVERY_MS;
  }

  /** Lets Ctrl-C be heard. */
  private async pause(): Promise<void> {
    await setImmediate();
    this.pausedAt = performance.now();
  }

  private async searchFolder(name: string, real: string, machine: Machine): Promise<void> {
    const objection = pathRule(machine, real);
    const isWanted = ({ path, relative, isIgnored, type }: Entry): boolean => {
      const shown = join(name, relative);
      if (isIgnored || type.name === "node_modules") this.skipped.add("ignored", shown);
      else if (type.isSymbolicLink()) this.skipped.add("link", shown);
      else if (!type.isFile() && !type.isDirectory()) this.skipped.add("not a regular file", shown);
      else if (objection(path)) this.skipped.add("key file", shown);
      else return true;
      return false;
    };
    for (const entry of walk(real, (folder) => this.goesOn() && isWanted(folder), this.skipped)) {
      if (this.isPauseDue()) await this.pause();
      if (!this.goesOn()) return;
      if (!isWanted(entry)) continue;
      const shown = join(name, entry.relative);
      try {
        await this.searchFile(shown, entry.path);
      } catch (error) {
        if (!(error instanceof YoError) || this.signal.aborted) throw error;
        this.skipped.add(error.cause ? "unreadable" : "binary", shown);
      }
    }
  }

  private async searchFile(name: string, real: string): Promise<void> {
    const { lines, isCut } = readLines(real, this.masks);
    if (isCut) this.notes.add(`Only the first ${MOST_MEBIBYTES} MiB of a file are searched.`);
    for (const [index, line] of lines.entries()) {
      // The pieces overlap, so that a match across a border is found.
      for (let at = 0; at === 0 || at + SHOWN_LENGTH < line.length; at += PIECE_LENGTH - SHOWN_LENGTH) {
        if (this.isPauseDue()) await this.pause();
        if (!this.goesOn()) return;
        const found = excerpt(line.slice(at, at + PIECE_LENGTH), this.pattern);
        if (found === undefined) continue;
        this.matches.push(`${name}:${index + 1}: ${found}`);
        break;
      }
    }
  }
}

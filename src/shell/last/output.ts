const MAX_LINES = 200;
const MAX_CHARACTERS = 16_000;
const MAX_PROMPT_LINE = 2000;
const SEARCHED_ROWS = 5000;
/** The word `yo` as a command, with any assignments and folder before it. */
const YO_WORD = /(?<=\s)(?:\w+=\S*\s+)*(?:\S*\$\(|\S*\/)?yo(?=\s|$)/g;
/** The ways in which a prompt commonly ends. */
const PROMPT_END = /[$#%>❯»λ](?=\s)/g;
/** The last row of the menu of `yo cmd` and `yo fix`, and what follows it after any choice but to run. */
const MENU_END = /^(?:\[\w\] .*)?\[q\] cancel$/;
const NOT_RUN = /^(?:yo: (?:Nothing was run|Copied)|Edit:|Change:)/;

export interface PaneOutput {
  readonly text: string;
  readonly lines: number;
  readonly isCut: boolean;
}

/** What may be the prompt on a line that runs yo, likeliest first. A folder may be named yo, and a pipe may come first. */
function promptsBeforeYo(whole: string): string[] {
  if (whole.startsWith("yo: ")) return [];
  const line = whole.slice(0, MAX_PROMPT_LINE);
  const before = [...line.matchAll(YO_WORD)].map(({ index }) => line.slice(0, index).trimEnd()).filter(Boolean);
  const signed = [...`${before.at(-1) ?? ""} `.matchAll(PROMPT_END)].map(({ index }) => line.slice(0, index + 1));
  return [...new Set([...signed, ...before])];
}

/** A prompt may show the time, a folder or a status, but its last sign stays, and so does one of its words. */
function isAlike(prompt: string, current: string): boolean {
  if (prompt.at(-1) !== current.at(-1)) return false;
  const [ours, theirs] = [current, prompt].map((text): string[] => text.match(/\p{L}+/gu) ?? []);
  // Output with no final newline may stand before either.
  if (ours?.length) return ours.some((word) => theirs?.some((other) => other.endsWith(word) || word.endsWith(other)));
  return !theirs?.length && /^\s/.test(prompt) === /^\s/.test(current);
}

/** Whole lines from the end, where the error usually is. Cutting inside one could hide a secret from masking. */
function lastLines(lines: readonly string[]): PaneOutput | undefined {
  const kept = lines.slice(-MAX_LINES);
  while (kept.join("\n").length > MAX_CHARACTERS) kept.shift();
  const text = kept.join("\n").replace(/^\n+/, "").trimEnd();
  return text ? { text, lines: text.split("\n").length, isCut: kept.length < lines.length } : undefined;
}

/** Joins the rows that fill the width, so that masking sees a long secret whole. */
function unwrapped(rows: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let isOpen = false;
  for (const row of rows) {
    lines.push(isOpen ? lines.pop() + row : row);
    isOpen = Bun.stringWidth(row) === width;
  }
  return lines;
}

/** GNU screen garbles all but ASCII, and a row may break at a space, so only the other characters are compared. */
const skeleton = (text: string): string => text.replace(/[^!-~]/g, "");

/** The row after `command`, if that is what stands on row `at` from `column` on. It may take several rows. */
function rowAfter(command: string, rows: readonly string[], at: number, column: number): number | undefined {
  let left = skeleton(command);
  for (let row = at; row < rows.length; row++) {
    const text = (rows[row] ?? "").slice(row === at ? column : 0).trim();
    // A prompt may follow on the right, after a gap, and one may open each further line of a command.
    const readings = [text, text.replace(/\s{2,}\S.*$/, ""), row > at ? text.replace(/^[\w ]*>+/, "") : ""];
    const part = readings.map(skeleton).find((reading) => reading && left.startsWith(reading));
    if (part === undefined && (text || row === at)) return undefined;
    left = left.slice(part?.length ?? 0);
    if (!left) return row + 1;
  }
  return undefined;
}

interface Entry {
  /** The first row of output. */
  readonly start: number;
  readonly prompt: string;
}

/** The first row of output, if row `at` ends a menu at which `command` was accepted. The shell runs it under that menu. */
function acceptedAt(command: string, rows: readonly string[], at: number): number | undefined {
  if (!MENU_END.test(rows[at] ?? "")) return undefined;
  const next = rows[at + 1]?.startsWith("Type yes to run it:") ? at + 2 : at + 1;
  if (NOT_RUN.test(rows[next] ?? "")) return undefined;
  const echoed = rowAfter(command, rows, next, /^[$>+] /.test(rows[next] ?? "") ? 2 : 0);
  if (echoed !== undefined) return echoed;
  for (let row = at - 1; row >= 0 && !MENU_END.test(rows[row] ?? ""); row--) {
    const end = rowAfter(command, rows, row, 0);
    if (end !== undefined && rows[end] === "") return next;
  }
  return undefined;
}

/** Where `command` last ran. An error or an answer that quotes it has no prompt like the current one. */
function findEntry(command: string, rows: readonly string[], current: string): Entry | undefined {
  const sign = new RegExp(`${RegExp.escape(current.at(-1) ?? "")}(?=\\s)`, "g");
  let unlike: Entry | undefined;
  for (let at = rows.length - 1; at >= 0; at--) {
    const accepted = acceptedAt(command, rows, at);
    if (accepted !== undefined) return { start: accepted, prompt: current };
    const row = (rows[at] ?? "").slice(0, MAX_PROMPT_LINE);
    for (const { index } of row.matchAll(sign)) {
      const prompt = row.slice(0, index + 1);
      const start = rowAfter(command, rows, at, prompt.length);
      if (start === undefined) continue;
      if (isAlike(prompt, current)) return { start, prompt };
      // The command may have changed the folder, which is all that some prompts show.
      if (/^\S/.test(prompt) && prompt.length > 1) unlike ??= { start, prompt };
    }
  }
  return unlike;
}

function rowsUntilPrompt(rows: readonly string[], { start, prompt }: Entry, current: string): string[] {
  const output: string[] = [];
  for (const row of rows.slice(start)) {
    if (row === prompt || row.startsWith(`${prompt} `) || row === current) break;
    const next = promptsBeforeYo(row).find((each) => each.at(-1) === current.at(-1));
    if (next !== undefined) {
      // Output with no final newline shares its line with the prompt.
      if (next.endsWith(prompt)) output.push(next.slice(0, -prompt.length));
      break;
    }
    if (row.startsWith(`${current} `)) break;
    output.push(row);
  }
  return output;
}

/**
 * What stands between the line where `command` was typed and the next prompt. Nothing, unless both are found.
 * `width` is given where the terminal has split long lines.
 */
export function outputOnScreen(screen: string, command: string, width?: number): PaneOutput | undefined {
  const rows = screen
    .trimEnd()
    .split("\n")
    .slice(-SEARCHED_ROWS)
    .map((row) => row.trimEnd());
  const now = rows.findLastIndex((row) => promptsBeforeYo(row).length > 0);
  for (const current of promptsBeforeYo(rows[now] ?? "")) {
    const entry = findEntry(command, rows.slice(0, now), current);
    if (!entry) continue;
    const output = rowsUntilPrompt(rows.slice(0, now + 1), entry, current);
    return lastLines(width ? unwrapped(output, width) : output);
  }
  return undefined;
}

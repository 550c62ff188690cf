import { evaluate, readCondition } from "./conditions.ts";
import { bareName, plainText, splitArguments, withoutComment } from "./escapes.ts";

/** A call of a macro that the page does not define or, where `macro` is empty, a line of text. No escape is left. */
export interface Line {
  readonly macro: string;
  readonly args: readonly string[];
}

export type Include = (target: string) => string | undefined;

interface Frame {
  readonly lines: readonly string[];
  readonly args: readonly string[];
  next: number;
}

// Roff is a programming language, so a page gets a budget of work, and yields what was read when that is spent.
const MAX_WORK = 24_000_000;
const LINE_COST = 100;
const INCLUDE_COST = MAX_WORK / 64;
const MAX_LINE_LENGTH = 20_000;
const MAX_DEPTH = 16;

const INTERPOLATION = /\\(?:\\|([*$]|n[+-]?)(\(..|\[[^\]]{0,80}\]|.))/g;
// biome-ignore format: a table
const PREDEFINED = {
  lq: "“", rq: "”", Lq: "“", Rq: "”", R: "®", Tm: "™", q: "\\(dq", Ba: "|", Lt: "<", Gt: ">", Le: "≤", Ge: "≥",
  Am: "&", Pm: "±", ".T": "utf8",
};
/** Pages carry fallbacks for these, which would hide their meaning. */
const KEPT_MACROS = /^(?:SH|SS|TP|TQ|IP|PP|RS|RE|UR|UE|MT|ME|URL|MTO|MR|SY|YS|OP|EX|EE)$/;

function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** What roff does to text as it stores it in a string or macro. */
function copyMode(text: string): string {
  return text.replaceAll("\\\\", "\\");
}

class Interpreter {
  private readonly output: Line[] = [];
  private readonly frames: Frame[] = [];
  private readonly strings = new Map(Object.entries(PREDEFINED));
  private readonly macros = new Map<string, readonly string[]>();
  private readonly registers = new Map(Object.entries({ ".g": 1, ".H": 24, ".V": 40 }));
  private readonly pendingElse: boolean[] = [];
  private work = 0;

  constructor(private readonly include?: Include) {}

  run(roff: string): Line[] {
    this.enter(splitLines(roff), []);
    while (this.frames.length > 0 && this.work < MAX_WORK) {
      let line = this.nextLine();
      if (line === undefined) this.frames.pop();
      else line = this.interpolate(line, 0);
      while (line !== undefined && this.work < MAX_WORK) line = this.execute(line);
    }
    return this.output;
  }

  private enter(lines: readonly string[], args: readonly string[]): void {
    if (this.frames.length < MAX_DEPTH) this.frames.push({ lines, args, next: 0 });
  }

  /** The current frame's next line, joined with those that continue it. */
  private nextLine(): string | undefined {
    const frame = this.frames.at(-1);
    if (!frame || frame.next >= frame.lines.length) return undefined;
    let line = "";
    while (frame.next < frame.lines.length) {
      const raw = frame.lines[frame.next++] ?? "";
      this.work += raw.length + LINE_COST;
      const part = withoutComment(raw.slice(0, MAX_LINE_LENGTH));
      const continues = part.endsWith("\\") && part.replaceAll("\\\\", "").endsWith("\\");
      line += continues ? part.slice(0, -1) : part;
      if (!continues) break;
    }
    return line.slice(0, MAX_LINE_LENGTH);
  }

  private interpolate(text: string, depth: number): string {
    if (!text.includes("\\")) return text;
    const expanded = text.replace(INTERPOLATION, (whole, kind: string | undefined, written: string) => {
      if (!kind) return whole;
      if (depth >= MAX_DEPTH || this.work >= MAX_WORK) return "";
      const value = this.lookUp(kind, bareName(written));
      this.work += value.length + LINE_COST;
      return this.interpolate(value, depth + 1);
    });
    return expanded.slice(0, MAX_LINE_LENGTH);
  }

  private lookUp(kind: string, name: string): string {
    const args = this.frames.at(-1)?.args ?? [];
    if (kind === "*") return this.strings.get(name) ?? "";
    if (kind !== "$") return String(name === ".$" ? args.length : (this.registers.get(name) ?? 0));
    if (name === "@") return args.map((arg) => `"${arg}"`).join(" ");
    return name === "*" ? args.join(" ") : (args[Number(name) - 1] ?? "");
  }

  /** Returns the body of a conditional that holds, which is to be executed next. */
  private execute(line: string): string | undefined {
    this.work += line.length + 1;
    const control = /^[.'][ \t]*([^\s\\]*)[ \t]*/.exec(line);
    if (!control) {
      if (!line.startsWith("\\}")) this.output.push({ macro: "", args: [plainText(line)] });
      return undefined;
    }
    const name = control[1] ?? "";
    const rest = line.slice(control[0].length);
    if (name === "el") return this.branch(this.pendingElse.pop() ?? false, rest);
    if (name === "while") return this.branch(false, rest);
    if (name === "do") return `.${rest}`;
    if (name === "nop") return rest;
    if (name === "if" || name === "ie") {
      const { holds, body } = readCondition(rest, (key) => this.isDefined(key));
      if (name === "ie") this.pendingElse.push(!holds);
      return this.branch(holds, body);
    }
    if (name) this.request(name, rest);
    return undefined;
  }

  private isDefined(name: string): boolean {
    return this.strings.has(name) || this.macros.has(name) || this.registers.has(name);
  }

  private branch(holds: boolean, body: string): string | undefined {
    if (holds) return body.replace(/^\\\{\s*/, "") || undefined;
    let open = 0;
    for (let line: string | undefined = body; line !== undefined; line = this.nextLine()) {
      open += line.split("\\{").length - line.split("\\}").length;
      if (open <= 0) break;
    }
    return undefined;
  }

  private readUntil(end = "."): string[] {
    const body: string[] = [];
    for (let line = this.nextLine(); line !== undefined; line = this.nextLine()) {
      if (/^[.']\s*([^\s\\]+)/.exec(line)?.[1] === end) break;
      body.push(copyMode(line));
    }
    return body;
  }

  private request(name: string, rest: string): void {
    const args = splitArguments(rest);
    const [key = "", second] = args;
    const macro = this.macros.get(name);
    if (macro) this.enter(macro, args);
    else if (/^(?:de|am)1?$/.test(name)) this.define(key, this.readUntil(second), name.startsWith("am"));
    else if (/^[da]s1?$/.test(name)) {
      const start = name.startsWith("as") ? (this.strings.get(key) ?? "") : "";
      const value = copyMode(rest.slice(key.length).replace(/^\s*"?/, ""));
      this.work += start.length;
      this.strings.set(key, (start + value).slice(0, MAX_LINE_LENGTH));
    } else if (name === "nr") {
      const start = /^[+-]/.test(second ?? "") ? (this.registers.get(key) ?? 0) : 0;
      this.registers.set(key, start + evaluate(second ?? ""));
    } else if (name === "rm") {
      for (const removed of args) {
        this.strings.delete(removed);
        this.macros.delete(removed);
      }
    } else if (name === "so") {
      this.work += INCLUDE_COST;
      this.enter(splitLines(this.include?.(key) ?? ""), []);
    } else if (name === "ig") this.readUntil(args[0]);
    else if (name === "EQ") this.readUntil("EN");
    else if (name === "return" && this.frames.length > 1) this.frames.pop();
    // A macro reads its arguments once more, so a doubled backslash before a dash still prints a dash.
    else this.output.push({ macro: name, args: args.map((arg) => plainText(arg.replace(/(?<=\w)\\\\-/g, "-"))) });
  }

  private define(name: string, body: readonly string[], appends: boolean): void {
    const start = appends ? this.macros.get(name) : [];
    if (!start || KEPT_MACROS.test(name)) return;
    this.work += start.length;
    this.macros.set(name, start.concat(body));
  }
}

/** Runs a page's strings, registers, conditionals, macros and includes. Loops are skipped. */
export function interpret(roff: string, include?: Include): Line[] {
  return new Interpreter(include).run(roff);
}

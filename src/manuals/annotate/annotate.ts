import { parseLine } from "../../shell/parse.ts";
import type { Call, Piece, Token, Word } from "../../shell/syntax.ts";
import type { Machine } from "../../system/paths.ts";
import type { Annotation, Part, ProgramUse, RedirectUse } from "./annotation.ts";
import { Library } from "./library.ts";
import { type Place, ProgramReader } from "./program-reader.ts";

const MAX_DEPTH = 24;
/** Scripts inside scripts are parsed again at each level. */
const MAX_SCRIPT_CHARACTERS = 256 * 1024;
/** A substitution in a script is read twice, so without this a short line could double its work at each level. */
const MAX_REREADINGS = 32;
const TOO_DEEP = "Commands are nested too deeply to follow.";

type Level = Omit<Place, "call">;

/** What one word of a call turned out to be. */
interface WordReading {
  readonly parts: readonly Part[];
  readonly scripts: string[];
  readonly depth: number;
  readonly program: ProgramUse;
}

/** Walks a line in typed order, into substitutions and the commands that other commands start. */
class Annotator {
  readonly parts: Part[] = [];
  readonly programs: ProgramUse[] = [];
  readonly redirects: RedirectUse[] = [];
  readonly errors = new Set<string>();
  private readonly library: Library;
  private scriptCharactersLeft: number;

  constructor(line: string, machine: Machine) {
    this.scriptCharactersLeft = Math.min(MAX_SCRIPT_CHARACTERS, line.length * MAX_REREADINGS);
    this.library = new Library(machine);
  }

  async addPieces(pieces: readonly Piece[], level: Level): Promise<void> {
    if (pieces.length > 0 && level.depth > MAX_DEPTH) {
      this.errors.add(TOO_DEEP);
      return;
    }
    for (const piece of pieces)
      await (piece.kind === "call" ? this.addCall(piece, level) : this.addToken(piece, level));
  }

  private async addToken({ text, kind, description, redirect, inner }: Token, level: Level): Promise<void> {
    if (redirect) this.redirects.push({ ...redirect, parent: level.parent });
    const source = description ? "shell" : null;
    this.parts.push({ text, kind, command: null, description: description || null, source, depth: level.depth });
    await this.addPieces(inner, { ...level, depth: level.depth + 1 });
  }

  private async addCall(call: Call, level: Level): Promise<void> {
    const readings = new Map<Word, WordReading>();
    const words = call.items.filter((item): item is Word => !("kind" in item));
    await this.readCommand(words, { ...level, call }, readings);
    for (const item of call.items) {
      if ("kind" in item) await this.addToken(item, level);
      else await this.addWord(item, readings.get(item), level);
    }
  }

  private async addWord(word: Word, reading: WordReading | undefined, level: Level): Promise<void> {
    const depth = reading?.depth ?? level.depth;
    const unread: Part = { text: word.text, kind: "argument", command: null, description: null, source: null, depth };
    for (const part of reading?.parts ?? [unread]) this.parts.push(part);
    await this.addPieces(word.inner, { ...level, depth: depth + 1 });
    for (const script of reading?.scripts ?? []) {
      await this.addScript(script, { depth: depth + 1, parent: reading?.program });
    }
  }

  private async addScript(script: string, level: Level): Promise<void> {
    this.scriptCharactersLeft -= script.length;
    if (this.scriptCharactersLeft < 0) {
      this.errors.add(TOO_DEEP);
      return;
    }
    const { pieces, errors } = parseLine(script);
    for (const error of errors) this.errors.add(error);
    await this.addPieces(pieces, level);
  }

  private async readCommand(words: readonly Word[], place: Place, readings: Map<Word, WordReading>): Promise<void> {
    const [first, ...args] = words;
    if (!first) return;
    const { call, depth } = place;
    if (depth > MAX_DEPTH) {
      this.errors.add(TOO_DEEP);
      return;
    }
    const { program, parts, commands, scripts } = await new ProgramReader(first, args, place, this.library).read();
    this.programs.push(program);
    for (const [word, wordParts] of parts) readings.set(word, { parts: wordParts, scripts: [], depth, program });
    for (const { text, after } of scripts) readings.get(after)?.scripts.push(text);
    for (const command of commands)
      await this.readCommand(command, { call, depth: depth + 1, parent: program }, readings);
  }
}

/** Explains each part of a command line from this machine's manuals. Runs no program. */
export async function annotate(line: string, machine: Machine): Promise<Annotation> {
  const syntax = parseLine(line);
  const annotator = new Annotator(line, machine);
  await annotator.addPieces(syntax.pieces, { depth: 0 });
  const { parts, programs, redirects, errors } = annotator;
  return { parts, programs, redirects, syntax, errors: [...new Set([...syntax.errors, ...errors])] };
}

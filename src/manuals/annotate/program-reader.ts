import { describeExpansions } from "../../shell/expansions.ts";
import type { Call, Word } from "../../shell/syntax.ts";
import { findWrapper, isListed } from "../../shell/wrappers.ts";
import { brief } from "../brief.ts";
import { citation, type Manual } from "../manual.ts";
import { describe, findOption, isOnlyNamed } from "../option-index.ts";
import type { OptionUse, Part, PartKind, ProgramUse } from "./annotation.ts";
import { type Grammar, type Match, matchOptions } from "./arguments.ts";
import type { Library } from "./library.ts";

/** Where a command stands in the line. */
export interface Place {
  readonly call: Call;
  readonly depth: number;
  readonly parent?: ProgramUse;
}

/** A program's rows, word by word, and what it starts. */
export interface Reading {
  readonly program: ProgramUse;
  readonly parts: ReadonlyMap<Word, readonly Part[]>;
  readonly commands: readonly (readonly Word[])[];
  /** Each is explained after the word that ends it. */
  readonly scripts: readonly { readonly text: string; readonly after: Word }[];
}

const SHELL_SYNTAX = /[\s;|&<>()'"`\\]/;

/** Sorts the words of one program into subcommands, options, values, operands and the commands that it starts. */
export class ProgramReader {
  private readonly word: Word;
  private readonly name: string;
  private readonly words: readonly Word[];
  private readonly place: Place;
  private readonly library: Library;
  private readonly subcommands: string[] = [];
  private readonly manuals: Manual[] = [];
  private readonly options: OptionUse[] = [];
  private readonly operands: Word[] = [];
  private readonly parts = new Map<Word, Part[]>();
  private readonly commands: Word[][] = [];
  private readonly scripts: { text: string; after: Word }[] = [];
  private grammar: Grammar = { manuals: [], convention: {}, wrapper: {} };
  private at = 0;
  private optionsEnded = false;
  /** A subcommand with no manual of its own lists no further ones. */
  private isLeaf = false;
  private isInert = false;
  private hasDashes = false;
  private mayWiden = false;
  /** An unknown option may have taken a value, so nobody can say which word starts the inner command. */
  private isUncertain = false;
  private expectsScript = false;

  constructor(word: Word, args: readonly Word[], place: Place, library: Library) {
    this.word = word;
    const name = word.value.slice(word.value.lastIndexOf("/") + 1) || word.value;
    // As in `npx prettier@3`.
    const isProvided = place.parent && findWrapper([place.parent.name, ...place.parent.subcommands])?.provides;
    this.name = isProvided ? name.replace(/(?<=.)(?:@|==).*/s, "") : name;
    this.words = args;
    this.place = place;
    this.library = library;
  }

  async read(): Promise<Reading> {
    const { name, word, subcommands, manuals, options, operands, parts, commands, scripts } = this;
    // `./install` is the user's own script, whatever the manual of that name says.
    const isLocal = word.value.includes("/") && !/(?:^|\/)(?:s?bin|\.bin|libexec|games)\/[^/]+$/.test(word.value);
    const manual = isLocal ? undefined : await this.library.manual([name]);
    if (manual) manuals.push(manual);
    this.mayWiden = !isLocal;
    this.add(word, "command", word.text, manual && (manual.summary || brief(manual.description)), manual);
    this.grammar = await this.library.grammar([name], manuals);
    for (let next = this.take(); next; next = this.take()) await this.readWord(next);
    const args = this.words.filter((arg) => parts.has(arg));
    const { call, parent } = this.place;
    const program = { name, word, subcommands, manuals, options, operands, args, parent, call };
    return { program, parts, commands, scripts };
  }

  private take(): Word | undefined {
    const word = this.words[this.at];
    if (word) this.at += 1;
    return word;
  }

  private add(word: Word, kind: PartKind, text: string, about?: string, manual?: Manual, suggestion?: string): void {
    const origin = about && manual ? { source: manual.source.kind, page: citation(manual) } : undefined;
    const parts = this.parts.get(word) ?? [];
    parts.push({
      text,
      kind,
      command: this.name,
      description: about || null,
      source: about ? "shell" : null,
      ...origin,
      ...(suggestion && { suggestion }),
      ...(kind === "option" && !about && this.grammar.isComplete && { isAbsent: true }),
      depth: this.place.depth,
    });
    this.parts.set(word, parts);
  }

  private async readWord(word: Word): Promise<void> {
    const { manuals, convention } = this.grammar;
    if (this.name === "[" && word.value === "]") return this.add(word, "keyword", word.text, "Ends the test.");
    if (isListed(convention.operators, word.value)) {
      const listed = findOption(manuals, word.value);
      return this.add(word, "operator", word.text, listed && describe(listed), listed?.manual);
    }
    if (this.optionsEnded) return this.readOperand(word);
    if (word.value === "--") {
      this.optionsEnded = !convention.wholeWords;
      this.hasDashes = true;
      return this.add(word, "operator", word.text, "Ends the options: later words are operands, even with a dash.");
    }
    const place = { isFirst: this.at === 1, next: this.words[this.at]?.value };
    let matches = matchOptions(this.grammar, word.value, place);
    const hasGap = matches.some(({ listed }) => (listed ? isOnlyNamed(listed.option) : !this.grammar.isComplete));
    if (hasGap && this.mayWiden) {
      this.mayWiden = false;
      this.grammar = await this.library.widen([this.name, ...this.subcommands], this.grammar);
      matches = matchOptions(this.grammar, word.value, place);
    }
    if (matches.length === 0) return this.readOperand(word);
    for (const match of matches) this.readOption(word, match);
  }

  private readOption(word: Word, { name, listed, attached, wants, note }: Match): void {
    const { manuals, wrapper } = this.grammar;
    const suggestion = listed ? undefined : this.library.nearestOption(manuals, name);
    const about = listed && describe(listed, this.subcommands.at(-1), name);
    const origin = listed && { ...listed.manual, source: listed.option.source ?? listed.manual.source };
    this.add(word, "option", name, about && note ? `${note}: ${about}` : about, origin, suggestion);
    if (name === "-m" && attached === undefined && isListed(wrapper.modules, this.words[this.at]?.value ?? "")) {
      this.options.push({ name, option: listed?.option, value: this.take()?.value });
      this.readInnerCommand();
      return;
    }
    const values = this.words.slice(this.at, this.at + wants);
    this.at += values.length;
    if (attached) this.addValue(word, attached, name, listed);
    for (const value of values) this.addValue(value, value.text, name, listed);
    const value = attached ?? values[0]?.value;
    this.options.push({ name, option: listed?.option, value, suggestion });

    const isOneOf = (list?: string): boolean =>
      [name, ...(listed?.option.names ?? [])].some((spelling) => isListed(list, spelling));
    if (isOneOf(this.grammar.convention.lastOptions)) this.optionsEnded = true;
    if (isOneOf(wrapper.inertWith)) this.isInert = true;
    const isUnknown = !listed && manuals.length > 0 && name.startsWith("--") && value === undefined;
    if (isUnknown && wrapper.skips && !this.words[this.at]?.value.startsWith("-")) this.isUncertain = true;
    if (name === wrapper.scriptFlag) this.expectsScript = true;
    if (value && isOneOf(wrapper.scriptOptions)) this.scripts.push({ text: value, after: values[0] ?? word });
    if (isListed(wrapper.commandOptions, name)) this.readTerminatedCommand(name);
  }

  private addValue(word: Word, text: string, name: string, listed: Match["listed"]): void {
    const entry = isListed(this.grammar.convention.listedValues, name)
      ? listed?.manual.entries.find(({ term, heading }) => term === text && heading === listed.option.heading)
      : undefined;
    this.add(word, "value", text, entry && brief(entry.description), listed?.manual);
  }

  private readTerminatedCommand(option: string): void {
    const command: Word[] = [];
    for (let word = this.take(); word; word = this.take()) {
      const isBatch = word.value === "+" && command.at(-1)?.value.includes("{}");
      if (word.value === ";" || isBatch) {
        const runs = isBatch ? "with many files at a time" : "once for each file";
        this.add(word, "operator", word.text, `Ends the command of ${option}, which runs ${runs}.`);
        break;
      }
      command.push(word);
    }
    this.commands.push(command);
  }

  private async readOperand(word: Word): Promise<void> {
    const { wrapper, convention } = this.grammar;
    if (wrapper.takesAssignments && /^[A-Za-z_]\w*=/.test(word.value)) {
      const variable = word.value.slice(0, word.value.indexOf("="));
      return this.add(word, "assignment", word.text, `Sets ${variable} in the environment of the command.`);
    }
    if (wrapper.ownFiles?.test(word.value)) this.isInert = this.optionsEnded = true;
    const isEarly = wrapper.afterDashes ? !this.hasDashes : this.operands.length < (wrapper.skips ?? 0);
    const isSkipped = this.isInert || word.value === "-" || isEarly;
    if (this.isUncertain && !isSkipped) {
      this.optionsEnded = true;
      return this.addOperand(word);
    }
    if (wrapper.runs && !isSkipped) return this.readInnerCommand();
    const startsOthers = wrapper.runs || wrapper.scriptFlag || wrapper.scriptOptions || wrapper.commandOptions;
    if (this.operands.length === 0 && !startsOthers && !this.optionsEnded && (await this.readSubcommand(word))) return;
    if (this.expectsScript) this.scripts.push({ text: word.value, after: word });
    this.expectsScript = false;
    this.addOperand(word);
    if (convention.optionsFirst || wrapper.scriptFlag) this.optionsEnded = true;
  }

  private addOperand(word: Word): void {
    this.operands.push(word);
    const isPlaceholder = word.value === "{}" && this.place.parent && findWrapper([this.place.parent.name]);
    const about = isPlaceholder ? `Stands for each item that ${this.place.parent?.name} supplies.` : undefined;
    const { operands, laterOperands, dashedOperand } = this.grammar.convention;
    const isDashed = (operands ?? laterOperands)?.test(word.value);
    this.add(word, "argument", word.text, isDashed ? dashedOperand : (about ?? describeExpansions(word)));
  }

  private async readSubcommand(word: Word): Promise<boolean> {
    if (this.isLeaf) return false;
    const path = [this.name, ...this.subcommands];
    const abbreviable = this.grammar.convention.abbreviates?.split(" ");
    const name = (word.value && abbreviable?.find((full) => full.startsWith(word.value))) || word.value;
    const found = await this.library.subcommand(path, name, this.manuals.at(-1));
    if (!found) return false;
    this.isLeaf = !found.own && !findWrapper([...path, name]);
    this.subcommands.push(name);
    this.mayWiden = true;
    if (found.own) this.manuals.push(found.own);
    this.add(word, "subcommand", word.text, found.summary && brief(found.summary), found.describedBy);
    this.grammar = await this.library.grammar([...path, name], this.manuals);
    return true;
  }

  /** Reads from the word just taken to the end of the command. */
  private readInnerCommand(): void {
    const { runs, until } = this.grammar.wrapper;
    const rest = this.words.slice(this.at - 1);
    const end = rest.findIndex(({ value }) => isListed(until, value));
    const command = end < 0 ? rest : rest.slice(0, end);
    const last = command.at(-1);
    const needsShell = command.some(({ value }) => SHELL_SYNTAX.test(value)) || command[0]?.value.includes("=");
    if (runs === "script" && last && needsShell) {
      for (const word of command) this.addOperand(word);
      this.scripts.push({ text: command.map(({ value }) => value).join(" "), after: last });
    } else {
      // In `npm exec prettier -- --write`, the dashes are npm's.
      const dashes = this.name === "npm" && !this.hasDashes ? command.find(({ value }) => value === "--") : undefined;
      if (dashes) this.add(dashes, "operator", dashes.text, "Ends npm's options: later ones are the command's.");
      this.commands.push(command.filter((word) => word !== dashes));
    }
    for (const word of rest.slice(command.length)) this.addOperand(word);
    this.at = this.words.length;
  }
}

import type { Machine } from "../../system/paths.ts";
import { annotate } from "../annotate/annotate.ts";
import type { ProgramUse } from "../annotate/annotation.ts";
import { findManual } from "../find.ts";
import { isEverydayWord, isFunctionWord, isNegativeNumber } from "./english.ts";
import { type SentenceWord, splitSentence } from "./sentence.ts";

/** A command line found among the words of a question. */
interface Mention {
  /** The index of the first word after it. */
  readonly end: number;
  readonly programs: readonly ProgramUse[];
}

/** How many words may stand between a command and its first option, or between an option and "of tar". */
const REACH = 5;
/** Bounds the work for a question that is mostly dashes. */
const MAX_LOOKUPS = 24;
const NAME = /^[a-z][\w.+-]*$/i;
const PLAIN_WORD = /^[a-z]+$/i;
const OPTION = /^--?[a-z\d]\S*$/i;
/** Options without a dash, for the programs that take them so. Narrow enough to leave out "tar can" and "ps does". */
const DASHLESS_OPTION = /^(?:tar (?=\w*[cxt])(?=\w*[fvz])[acfjJptvxz]+|ps (?=\w*x)[aefuwx]{2,}|dd [a-z]+=\S*)$/;
const INTRODUCES_COMMAND = /^(?:does|is|what's|run|running|use|using|explain|sudo)$/i;
const INTRODUCES_OWNER = /^(?:of|in|for|to|with|on|from)$/i;
const NAMES_AN_OPTION = /^(?:flag|option|switch)(?:e?s)?$/i;

const optionsOf = (programs: readonly ProgramUse[]) => programs.flatMap((program) => program.options);

class MentionFinder {
  private readonly mentions: Mention[] = [];

  constructor(
    private readonly words: readonly SentenceWord[],
    private readonly machine: Machine,
  ) {}

  async find(): Promise<ProgramUse[]> {
    let lookups = 0;
    for (let at = 0; at < this.words.length && lookups < MAX_LOOKUPS; at++) {
      const isLine = this.words[at]?.isCode && /^[^-].*\s/s.test(this.text(at));
      if (!isLine && !this.isOption(at)) continue;
      lookups++;
      const mention = isLine
        ? { end: at + 1, programs: await this.programs(this.text(at)) }
        : ((await this.commandBefore(at)) ?? (await this.ownerElsewhere(at)));
      if (!mention) continue;
      this.mentions.push(mention);
      at = mention.end - 1;
    }
    return this.mentions.flatMap(({ programs }) => programs);
  }

  private text(at: number): string {
    return this.words[at]?.text ?? "";
  }

  private line(start: number, end: number): string {
    const words = this.words.slice(start, end).map(({ text }) => text);
    // A sentence may begin with "Grep", and the apostrophe of "doesn't" would open a quotation.
    return words
      .join(" ")
      .replace(/^[A-Z][a-z]+ /, (name) => name.toLowerCase())
      .replace(/n't\b/g, "nt");
  }

  private isOption(at: number): boolean {
    return OPTION.test(this.text(at)) || DASHLESS_OPTION.test(this.line(Math.max(at - 1, 0), at + 1));
  }

  private async programs(line: string): Promise<readonly ProgramUse[]> {
    return (await annotate(line, this.machine)).programs;
  }

  private async isCommand(at: number): Promise<boolean> {
    const name = this.text(at);
    if (!NAME.test(name)) return false;
    return (await findManual([/^[A-Z][a-z]+$/.test(name) ? name.toLowerCase() : name], this.machine)) !== undefined;
  }

  /** Whether the word at `at` can belong to the same command line as the one before it. */
  private continuesLine(at: number): boolean {
    const [previous, word] = [this.words[at - 1], this.words[at]];
    if (!previous || !word || previous.endsClause || (word.isCode && /\s/.test(word.text))) return false;
    return !isFunctionWord(word.text);
  }

  /** The line from `start`, up to where prose resumes or, as in "does rsync -a beat cp -r", another command begins. */
  private async read(start: number, option: number): Promise<Mention> {
    let end = option + 1;
    while (this.continuesLine(end)) end++;
    const programs = await this.programs(this.line(start, end));
    const operands = new Set(programs.flatMap((program) => program.operands.map(({ text }) => text)));
    for (let at = option + 1; at < end - 1; at++) {
      const mayBeCommand = operands.has(this.text(at)) && !isEverydayWord(this.text(at)) && this.isOption(at + 1);
      if (mayBeCommand && (await this.isCommand(at))) {
        return { end: at, programs: await this.programs(this.line(start, at)) };
      }
    }
    return { end, programs };
  }

  /** Whether the word at `start` is meant as a command, given what its manual makes of the words after it. */
  private isMeant(start: number, option: number, { programs }: Mention): boolean {
    const [name, typed] = [this.text(start), this.text(option)];
    const options = optionsOf(programs);
    const isListed = options.length > 0 && (options.every((use) => use.option) || options[0]?.name === typed);
    const isKnown = isListed && options[0]?.option !== undefined;
    const subcommands = programs[0]?.subcommands ?? [];
    const between = this.words.slice(start + 1, option).filter(({ text }) => PLAIN_WORD.test(text));
    const strays = between.length - subcommands.length;
    const isIntroduced = INTRODUCES_COMMAND.test(this.text(start - 1));
    if (this.words[start]?.isCode) return true;
    if (isFunctionWord(name)) return isKnown && strays === 0 && (isIntroduced || start === 0);
    if (isNegativeNumber(typed)) return isKnown && strays === 0 && (isIntroduced || !isEverydayWord(name));
    if (!isEverydayWord(name) || subcommands.length > 0) return isKnown || strays <= 1;
    // In "make -ly adverbs", a word ending would pass for -l with the value y.
    const isWordEnding = /^-[a-z]+$/.test(typed) && options.some((use) => use.value && typed.endsWith(use.value));
    return isKnown && !isWordEnding ? strays <= 1 : strays === 0 && (isIntroduced || typed.startsWith("--"));
  }

  /** "du -s": the nearest command before the option, unless that is a subcommand, as in "git diff --stat". */
  private async commandBefore(option: number): Promise<Mention | undefined> {
    const limit = Math.max(option - REACH, this.mentions.at(-1)?.end ?? 0);
    let found: Mention | undefined;
    let foundName = "";
    for (let start = option - 1; start >= limit && this.continuesLine(start + 1); start--) {
      if (!(await this.isCommand(start))) continue;
      const mention = await this.read(start, option);
      const isBetter = found
        ? mention.programs[0]?.subcommands.includes(foundName)
        : this.isMeant(start, option, mention);
      if (isBetter) [found, foundName] = [mention, this.text(start)];
    }
    return found;
  }

  /** The command at `start` with its subcommands, as in "git commit", and then the option. */
  private async withOption(start: number, option: number): Promise<readonly ProgramUse[]> {
    if (isFunctionWord(this.text(start)) && !this.words[start]?.isCode) return [];
    if (!this.words[start]?.isCode && !(await this.isCommand(start))) return [];
    let end = start + 1;
    while (this.continuesLine(end) && NAME.test(this.text(end))) end++;
    const [program] = await this.programs(this.line(start, end));
    return program ? this.addOption(program, option) : [];
  }

  private addOption({ name, subcommands }: ProgramUse, option: number): Promise<readonly ProgramUse[]> {
    return this.programs([name, ...subcommands, this.text(option)].join(" "));
  }

  /** "The -z flag of tar", "cp -a or -r" and "in tar, what is -z": an option that stands apart from its command. */
  private async ownerElsewhere(option: number): Promise<Mention | undefined> {
    const isCalledOption = this.words.some(({ text }) => NAMES_AN_OPTION.test(text));
    if (isNegativeNumber(this.text(option)) && !isCalledOption) return undefined;
    const mention = (programs: readonly ProgramUse[]): Mention => ({ end: option + 1, programs });
    const isKnown = (programs: readonly ProgramUse[]): boolean =>
      optionsOf(programs).length > 0 && optionsOf(programs).every((use) => use.option);

    for (let at = option + 1; at <= option + REACH; at++) {
      if (!INTRODUCES_OWNER.test(this.text(at))) continue;
      const start = this.text(at + 1) === "the" ? at + 2 : at + 1;
      if (this.isOption(start + 1)) continue;
      const programs = await this.withOption(start, option);
      if (programs.length === 0) continue;
      const isSpecific = !isEverydayWord(this.text(start)) || isCalledOption;
      if (isSpecific || (start === at + 1 && isKnown(programs))) return mention(programs);
    }
    const previous = this.mentions.at(-1)?.programs.at(-1);
    if (previous) return mention(await this.addOption(previous, option));
    for (let start = Math.max(option - 2 * REACH, 0); start < option; start++) {
      const isNamed = this.words[start]?.isCode || !isEverydayWord(this.text(start));
      // "Find's -name" and "the find command" are no everyday uses of the word.
      const isSingledOut = this.words[start]?.endsClause || this.text(start + 1) === "command";
      if (!isNamed && !isSingledOut) continue;
      const programs = await this.withOption(start, option);
      if (isKnown(programs) || (programs.length > 0 && isNamed && isCalledOption)) return mention(programs);
    }
    return undefined;
  }
}

/** The programs that a question names together with options, in any wording, and that have a manual. */
export async function findMentions(question: string, machine: Machine): Promise<ProgramUse[]> {
  const programs = await new MentionFinder(splitSentence(question), machine).find();
  return programs.filter(({ manuals, options }) => manuals.length > 0 && options.length > 0);
}

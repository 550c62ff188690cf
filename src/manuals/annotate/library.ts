import { findWrapper } from "../../shell/wrappers.ts";
import type { Machine } from "../../system/paths.ts";
import { nearest } from "../../system/suggest.ts";
import { type Convention, findConvention } from "../conventions.ts";
import { findManual, findSpec } from "../find.ts";
import type { Entry, Manual } from "../manual.ts";
import { optionNames } from "../option-index.ts";
import type { Grammar } from "./arguments.ts";
import { manualFromUsage } from "./usage-options.ts";

const MAX_LOOKUPS = 200;
const MAX_SUGGESTIONS = 50;
const MAX_WIDENINGS = 20;
const MAX_NAME_LENGTH = 64;

/** A subcommand, and the manual that describes it: its own or its parent's. */
export interface FoundSubcommand {
  readonly summary?: string;
  readonly describedBy?: Manual;
  readonly own?: Manual;
}

function ownOptions(manual: Manual, { heading }: Convention): Manual {
  return heading
    ? { ...manual, options: manual.options.filter((option) => heading.test(option.heading)), entries: [] }
    : manual;
}

/** pip's page has INSTALL OPTIONS and UNINSTALL OPTIONS, which give one letter different meanings. */
function sectionsFor(manual: Manual, subcommand: string | undefined): Manual {
  if (!subcommand || manual.subcommands.length === 0) return manual;
  const isForAnother = ({ heading }: Entry): boolean => {
    const [, before, after] =
      /^(?:(\S+) (?:command )?(?:options|flags)|options for (\S+))$/.exec(heading.toLowerCase()) ?? [];
    const owner = manual.subcommands.find(({ names }) => names.includes(before ?? after ?? ""));
    return owner !== undefined && !owner.names.includes(subcommand);
  };
  const options = manual.options.filter((option) => !isForAnother(option));
  return options.length < manual.options.length ? { ...manual, options } : manual;
}

/** tmux gives a command's short name at the start of its description. */
function isEntryFor({ term, description }: Entry, name: string): boolean {
  return term.split(/[ ,]/, 1)[0] === name || description.startsWith(`(alias: ${name})`);
}

/** The manuals for one line. It bounds the costly work, so that a huge line is only explained less fully. */
export class Library {
  private readonly machine: Machine;
  private readonly manuals = new Map<string, Manual | undefined>();
  private suggestions = 0;
  private widenings = 0;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  async manual(words: readonly string[]): Promise<Manual | undefined> {
    const key = words.join(" ");
    if (!this.manuals.has(key) && this.manuals.size < MAX_LOOKUPS) {
      this.manuals.set(key, await findManual(words, this.machine));
    }
    return this.manuals.get(key);
  }

  /** `chain` holds the manuals of the program and its subcommands, outermost first. */
  async grammar(words: readonly string[], chain: readonly Manual[]): Promise<Grammar> {
    const program = findConvention(words.slice(0, 1));
    const { negates, wholeWords, partialPage, separateSubcommands, sharesOptions } = program;
    // Before its subcommand, a program may read options by hand: terraform refuses `--chdir`.
    const eitherDash = program.eitherDash && (words.length > 1 || !chain[0]?.subcommands.length);
    const convention = { negates, wholeWords, ...findConvention(words), eitherDash };
    const usable = separateSubcommands && words.length > 1 ? chain.slice(1) : chain;
    // A subcommand's own manual replaces its parent's, but a spec never overrules a page of this machine.
    const page = usable.findLast(({ source }) => source.kind === "man");
    const manuals = [...new Set([page, usable.at(-1), sharesOptions ? chain[0] : undefined])].flatMap((manual) =>
      manual ? [ownOptions(manual === chain[0] ? sectionsFor(manual, words[1]) : manual, convention)] : [],
    );
    for (const name of convention.inherits ?? []) {
      const inherited = await this.manual(name.split(" "));
      if (inherited) manuals.push(inherited);
    }
    const spec = page && partialPage ? await findSpec(words) : undefined;
    if (spec) manuals.push(spec);
    if (page?.unlisted?.length) manuals.push({ ...page, options: page.unlisted, entries: [] });
    const isComplete = !partialPage && (usable.at(-1)?.source.kind ?? "spec") !== "spec";
    return { manuals, convention, wrapper: findWrapper(words) ?? {}, isComplete };
  }

  /** The same grammar with the last sources added, which are read only for an option that nothing else describes. */
  async widen(words: readonly string[], grammar: Grammar): Promise<Grammar> {
    this.widenings += 1;
    if (this.widenings > MAX_WIDENINGS) return grammar;
    const { fillGaps } = await import("./fill-gaps.ts");
    return { ...grammar, manuals: await fillGaps(words, grammar, this.machine) };
  }

  async subcommand(words: readonly string[], name: string, parent?: Manual): Promise<FoundSubcommand | undefined> {
    if (name.length > MAX_NAME_LENGTH || !/^[a-z][\w:-]*$/.test(name)) return undefined;
    const isWrapper = findWrapper([...words, name]) !== undefined;
    const listed = parent?.subcommands.find(({ names }) => names.includes(name));
    // Without this test, `ssh agent` would be read as ssh-agent.
    const mayHavePage = parent && (parent.subcommands.length > 0 || /command|\bobject\b/i.test(parent.synopsis));
    const own = isWrapper || mayHavePage ? await this.manual([...words, name]) : undefined;
    if (own?.source.kind === "man") return { own, summary: own.summary || listed?.summary, describedBy: own };
    const entry = parent?.entries.find(
      (each) => (mayHavePage || /commands/i.test(each.heading)) && isEntryFor(each, name),
    );
    const summary = listed?.summary || entry?.description;
    const isSeparate = words.length === 1 && findConvention(words).separateSubcommands;
    const fromUsage = parent && entry && isSeparate ? manualFromUsage(parent, entry) : undefined;
    if (summary) return { summary, describedBy: parent, own: fromUsage?.options.length ? fromUsage : own };
    if (own) return { own, summary: own.summary, describedBy: own };
    return isWrapper || listed ? {} : undefined;
  }

  /** Any letter is one edit from any other, so for a letter only the other case is offered. */
  nearestOption(manuals: readonly Manual[], name: string): string | undefined {
    this.suggestions += 1;
    if (this.suggestions > MAX_SUGGESTIONS || name.length > MAX_NAME_LENGTH) return undefined;
    const names = optionNames(manuals);
    if (name.length <= 2) return names.find((real) => real.toLowerCase() === name.toLowerCase());
    const words = names.filter((real) => real.length > 2);
    return nearest(name, words) ?? words.find((real) => real.startsWith(name));
  }
}

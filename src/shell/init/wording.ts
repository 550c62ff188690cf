// What the English of a question says about the symbols in it. Each test here can only make more of a line text.
import type { Token } from "./tokens.ts";

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join("|")})$`, "i");

const QUESTION_WORD = anyOf("what what's whats why how when where which who is are does do did can should will would");
/** A question that stops at one of these goes on after the symbol. */
const UNFINISHED = anyOf(`a an the is are was does did of to with without and or vs versus between than like about
  from after before into
  use using run type add put write by in for if when what what's why mean means meaning`);
/** Ends a question about a command, and is seldom an argument. */
const CLOSING = anyOf(`do does doing did mean means work works working fail fails failing failed hang hangs print prints
  return returns safe wrong slow for is it this that here instead please exactly why how what better faster`);
const ABOUT_SYNTAX =
  anyOf(`redirect\\w* pipes? piped piping pipeline append\\w* overwrit\\w+ stdout stderr stdin operators?
  syntax selectors? happens?`);
const COMPARES = anyOf("is are was were if when whether where with than does why vs compare css check test");
/** What comes after one of these is being shown as a command. */
const SHOWS_COMMAND = anyOf("does did run runs running ran type typed typing execute command try tried sudo \\S+:");
/** What comes after one of these is a topic: `a python script`, `about git`. */
const NAMES_TOPIC = anyOf("a an the about in on for to my some \\d+ five ten common useful basic");
const LINKING = anyOf("a an the in on for to of and or that with is are me my about");
/** Programs whose names are everyday words. */
const EVERYDAY = anyOf(`write make find sort time date test who which what at as do yes true false more less look file
  install link join split head tail cut paste touch kill top free last watch print say open read set help history go
  users groups host size strings script view see sum factor expand fold column clear reset sleep wait type let from
  convert compare display import identify edit compose code mail patch tree units apply jobs source return service w`);
const WELL_KNOWN = anyOf(`cd echo printf export alias eval ls cat rm cp mv dd ps du df grep sed awk tar curl wget git
  ssh docker kubectl npm pip python3? node sudo chmod dmesg journalctl get-\\w+`);
const SELECTOR =
  /^(?:a|p|div|span|ul|ol|li|nav|table|tr|td|form|input|button|img|body|section|h\d|[.#][\w-]+)(?:[.#:][\w.:-]+)?$/;

/** `'tis` and `'90s` open no quote. */
export const isElided = ({ text }: Token): boolean => /^'(?:tis|twas|til|em|cause|\d0s)$/i.test(text);

export const opensAsQuestion = (words: Token[]): boolean => QUESTION_WORD.test(words[0]?.text ?? "");

export const closesQuestion = ({ text }: Token): boolean => CLOSING.test(text) || /[\p{L}\d][?.,!]$/u.test(text);

/** `3`, `100MB`, `v1.2`, `3.x`, `$5` and `50%`, but not `2024.txt`. */
export const isAmount = ({ text }: Token): boolean => /^[-=v$€£]?\.?\d[\d.,:_-]*(?:\.x|(?<!\.)[a-z%/]*)$/i.test(text);

/** Whether the words stop in the middle of a sentence, or ask about pipes and redirects themselves. */
export function leadsIntoSymbol(words: Token[]): boolean {
  const last = words.at(-1)?.text ?? "";
  if (/\w[?.]$/.test(last)) return false;
  const isWhole = /^what/i.test(words[0]?.text ?? "") && /^means?$/.test(last) && words.length > 3;
  return (UNFINISHED.test(last) && !isWhole) || words.some(({ text }) => ABOUT_SYNTAX.test(text));
}

/** Whether a `>` between the words and `target` could be "greater than". */
export function mayCompare(words: Token[], target: Token): boolean {
  const texts = words.map(({ text }) => text);
  const [verb = "", last = ""] = texts.slice(-2);
  if (/\w[?.]$/.test(texts.at(-1) ?? "")) return false;
  if (SELECTOR.test(last) && SELECTOR.test(target.text) && !/\.(?:css|html|[jt]sx?|md|txt)$/.test(target.text))
    return true;
  const asksWhat = /^(?:what|who)$/i.test(texts.at(-3) ?? "");
  if (COMPARES.test(verb) && !asksWhat && (verb !== "with" || /^why$/i.test(texts[0] ?? ""))) return true;
  const compares = texts.some((text) => COMPARES.test(text));
  if (/[./$]|^(?:out|output|answer|notes|result)$/.test(target.text)) return compares && /\w\.\w/.test(last);
  return compares || /^(?:\w|\W.*|div|ul|ol)$/.test(last);
}

/** Whether the words could end in a command that they ask about, though no word of it is a known program. */
export function mayQuoteCommand(words: Token[]): boolean {
  if (/\w[?.]$/.test(words.at(-1)?.text ?? "")) return false;
  return words.length === 1 || /^(?:why|how|explain)\b/i.test(words[0]?.text ?? "");
}

export function holdsCommandLine(words: Token[], isProgram: (word: string) => boolean): boolean {
  const texts = words.map(({ text }) => text);
  // Only the end of a long text is searched, because each word is looked up on PATH.
  return texts.some((text, at) => {
    if (at < texts.length - 40) return false;
    if (/^--?[a-z]|^\.\/\w+(?:\.sh)?$|^(?!").*(?:`|\$\()/i.test(text)) return true;
    const [before = "", after] = [texts[at - 1], texts.slice(at + 1)];
    if (/\w[?.]$/.test(texts.at(-1) ?? "")) return false;
    // `how does git work` is a whole sentence, and `what does mytool build` is not.
    const isShown = SHOWS_COMMAND.test(before) && !(after.length <= 2 && CLOSING.test(texts.at(-1) ?? ""));
    if (isShown && after.length <= 1 && !LINKING.test(text)) return true;
    if (!/^[\w.+-]+$/.test(text) || !(WELL_KNOWN.test(text) || isProgram(text))) return false;
    if (isShown || /^[.~/"'$*]|\w\.\w/.test(after[0] ?? "")) return true;
    if (EVERYDAY.test(text)) return !after[0] && UNFINISHED.test(before);
    if (SHOWS_COMMAND.test(before)) return false;
    return !texts.slice(Math.max(0, at - 2), at).some((word) => NAMES_TOPIC.test(word)) && !after.some(isLinking);
  });
}

const isLinking = (word: string, at: number, all: string[]): boolean =>
  LINKING.test(word) && (word !== "a" || (all[at + 1]?.length ?? 0) > 1);

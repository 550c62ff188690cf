import { resolve } from "node:path";
import { separates, type Token, tokenize, unquoted } from "../../../shell/init/tokens.ts";
import type { LastCommand } from "../../../shell/last/record.ts";
import { singleQuoted } from "../../../shell/single-quoted.ts";
import { homeFolder, type Machine } from "../../../system/paths.ts";

/** One simple command of the line that failed. */
export interface Step {
  readonly line: string;
  readonly status?: number;
  /** Empty when the error's text is not known. */
  readonly output: string;
  readonly machine: Machine;
  /** From the program on, without redirects. */
  readonly words: readonly [Token, ...Token[]];
  readonly program: string;
  readonly args: readonly string[];
  /** The words after the program that do not start with a dash. */
  readonly operands: readonly Token[];
  readonly redirects: readonly { operator: Token; target: Token }[];
  readonly hasSudo: boolean;
  /** No other command of the line can have changed the files or the folder, or have been the one to fail. */
  readonly isAlone: boolean;
}

export interface Rule {
  /** The programs that it is for. Without this, it is for all. */
  readonly programs?: readonly string[];
  readonly why: string;
  /** The whole corrected line, or nothing when the rule does not apply. */
  mend(step: Step): string | false | undefined;
}

export const names = (text: string): string[] => text.trim().split(/\s+/);

export const asWord = (text: string): string => (/^[\w./+:@,-]+$/.test(text) ? text : singleQuoted(text));

export function replace({ line }: Step, first: Token, text: string, last = first): string {
  return line.slice(0, first.start) + text + line.slice(last.end);
}

export const insertAfter = (step: Step, word: Token, text: string): string =>
  replace(step, word, `${word.text} ${text}`);

export const addOption = (step: Step, option: string): string => insertAfter(step, step.words[0], option);

export const append = (step: Step, text: string): string => insertAfter(step, step.words.at(-1) ?? step.words[0], text);

export const rename = (step: Step, program: string): string => replace(step, step.words[0], program);

export const rewriteStep = (step: Step, text: string): string => replace(step, step.words[0], text, step.words.at(-1));

export const runFirst = (step: Step, command: string): string =>
  `${step.hasSudo ? "sudo " : ""}${command} && ${step.line}`;

export function hasOption({ args }: Step, letters: string, long: string): boolean {
  return args.some((arg) => arg === long || (/^-\w+$/.test(arg) && [...letters].some((each) => arg.includes(each))));
}

/** The path that a word names, or nothing when only the shell could tell. */
export function pathOf({ machine }: Step, word: Token | undefined): string | undefined {
  if (!word || /[$`*?[{(]|^~[^/]/.test(word.text)) return undefined;
  const value = unquoted(word);
  return resolve(word.text.startsWith("~") ? homeFolder(machine) + value.slice(1) : value);
}

/** Whether what the files suggest may be believed: the error says the same, or there is none and no other suspect. */
export const agrees = ({ output, isAlone }: Step, error: RegExp): boolean => (output ? error.test(output) : isAlone);

/** The simple commands of a line. A line with a compound command, a here-document or an open quote has none. */
export function stepsOf({ command: line, status, output = "" }: LastCommand, machine: Machine): Step[] {
  const all = tokenize(line, 0, machine.env.YO_SHELL === "fish" ? "fish" : "bash", "shell");
  const comment = all.findIndex(({ text }) => text.startsWith("#"));
  const tokens = comment < 0 ? all : all.slice(0, comment);
  if (tokens.some(({ fault, text }) => fault || /^(?:<<|\n|(?:do|then|end|\{|\[\[)$)/.test(text))) return [];
  const groups: Token[][] = [[]];
  for (const token of tokens) {
    if (separates(token)) groups.push([]);
    else groups.at(-1)?.push(token);
  }
  const isAlone = tokens.every((token) => !separates(token) || token.text === "|");
  return groups.flatMap((group): Step[] => {
    const redirects = group.flatMap((operator, at) => {
      const target = group[at + 1];
      return operator.isOperator && target && !/&[\d-]$/.test(operator.text) ? [{ operator, target }] : [];
    });
    const plain = group.filter((token) => !token.isOperator && !redirects.some(({ target }) => target === token));
    while (/^\w+=/.test(plain[0]?.text ?? "")) plain.shift();
    const hasSudo = plain[0]?.text === "sudo";
    const [first, ...rest] = plain.slice(Number(hasSudo));
    if (!first || first.text.startsWith("-")) return [];
    const operands = rest.filter(({ text }) => !text.startsWith("-"));
    const command = { program: unquoted(first), args: rest.map(unquoted), operands, redirects, hasSudo, isAlone };
    return [{ line, status, output: output.trim(), machine, words: [first, ...rest], ...command }];
  });
}

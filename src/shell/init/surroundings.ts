import type { LiveShell } from "./shells.ts";

/** What yo's router makes of some arguments. */
interface Routed {
  /** The command's first name; `ask` for a bare question. */
  name: string;
  /** The word that named it, if one did. */
  namedBy?: string;
  takesText: boolean;
  /** How many of the arguments are words, and not options or the command's name. */
  words: number;
}

export interface Surroundings {
  shell: LiveShell;
  home: string;
  route(args: string[]): Routed;
  /** Whether a word is one of yo's options and takes the next word as its value. */
  takesValue(word: string): boolean;
  isProgram(word: string): boolean;
}

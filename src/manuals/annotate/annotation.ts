import type { Call, Syntax, Word } from "../../shell/syntax.ts";
import type { Manual, Option, Source } from "../manual.ts";

export type PartKind =
  "command" | "subcommand" | "option" | "value" | "argument" | "operator" | "redirect" | "assignment" | "keyword";

/** One row of `yo explain`. */
export interface Part {
  readonly text: string;
  readonly kind: PartKind;
  /** The program that it belongs to. */
  readonly command: string | null;
  /** A sentence or two, or null when unknown. */
  readonly description: string | null;
  readonly source: Source["kind"] | null;
  /** The manual that described it, such as `ls(1)`. */
  readonly page?: string;
  /** The nearest real option, for one that the manual lacks. */
  readonly suggestion?: string;
  /** Set for an option that this machine's manual should list and does not. A spec may just be out of date. */
  readonly isAbsent?: true;
  /** How many commands or substitutions it is inside. */
  readonly depth: number;
}

/** One option as typed. `option` is missing when the manual lacks it, or there is no manual. */
export interface OptionUse {
  readonly name: string;
  readonly option?: Option;
  readonly value?: string;
  readonly suggestion?: string;
}

/** One program that the line would start, directly or through another such as `sudo`. */
export interface ProgramUse {
  /** Its name without a folder, such as `git`. */
  readonly name: string;
  readonly word: Word;
  readonly subcommands: readonly string[];
  /** The manual of the program and then that of each subcommand, where they exist. */
  readonly manuals: readonly Manual[];
  readonly options: readonly OptionUse[];
  readonly operands: readonly Word[];
  /** Every word after the program, up to a command that it starts. */
  readonly args: readonly Word[];
  /** The program that starts this one. */
  readonly parent?: ProgramUse;
  readonly call: Call;
}

/** One redirect. `parent` is the program whose script holds it, such as `sh` or `ssh`. */
export interface RedirectUse {
  readonly operator: string;
  readonly target?: Word;
  readonly parent?: ProgramUse;
}

export interface Annotation {
  readonly parts: readonly Part[];
  readonly programs: readonly ProgramUse[];
  readonly redirects: readonly RedirectUse[];
  readonly syntax: Syntax;
  /** Syntax errors, those inside `sh -c` included. */
  readonly errors: readonly string[];
}

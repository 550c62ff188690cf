/** A builtin of bash, in yo's own words. */
export interface Builtin {
  /** What follows the name in a synopsis. */
  readonly usage: string;
  readonly summary: string;
  /** Keyed by tag. A tag such as `-p PROMPT` is an option, and any other, such as `+x`, an entry. */
  readonly terms?: Readonly<Record<string, string>>;
  /** Whether systems also have a program of this name. */
  readonly isProgram?: true;
}

export type Builtins = Readonly<Record<string, Builtin>>;

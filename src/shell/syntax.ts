/** A word of a command line. */
export interface Word {
  /** As typed. */
  readonly text: string;
  /** Without its quotes and escapes. Expansions stay as typed. */
  readonly value: string;
  /** Whether the shell would change it, as it does `$x`, `$(…)` and `*.txt`. */
  readonly isExpanded: boolean;
  /** What the substitutions inside it hold, their brackets included. */
  readonly inner: readonly Piece[];
}

/** Something that the shell itself acts on. */
export interface Token {
  readonly kind: "operator" | "redirect" | "assignment" | "keyword" | "argument";
  readonly text: string;
  readonly description: string;
  /** For a redirect: its operator without the descriptor, such as `>>`, and its target. */
  readonly redirect?: { readonly operator: string; readonly target?: Word };
  readonly inner: readonly Piece[];
}

/** One simple command. Its first `Word` is the program; assignments and redirects stand where they were typed. */
export interface Call {
  readonly kind: "call";
  readonly items: readonly (Word | Token)[];
  /** The earlier calls of the pipeline that feeds it. */
  readonly pipedFrom: readonly Call[];
}

/** A command line is a list of these, in typed order. */
export type Piece = Token | Call;

export interface Syntax {
  readonly pieces: readonly Piece[];
  /** What the shell would reject, nested substitutions included. The pieces are then a best reading. */
  readonly errors: readonly string[];
}

/** A tagged paragraph, such as an option, an operand of `dd` or an exit status. */
export interface Entry {
  /** The tag as the page prints it, such as `-w, --width=COLS`. */
  readonly term: string;
  /** Plain text, one paragraph a line. */
  readonly description: string;
  readonly heading: string;
}

export interface Option extends Entry {
  /** Every spelling, with its dashes. */
  readonly names: readonly string[];
  readonly value: "none" | "required" | "optional";
  readonly valueName?: string;
  /** Set when the option does not come from its manual's source, as with the shell's `printf -v`. */
  readonly source?: Source;
}

/** Where a manual came from: a page of this machine, a spec (embedded, or from a completion file), or yo's own text on the shell. */
export type Source =
  | { readonly kind: "man"; readonly path: string; readonly section: string }
  | { readonly kind: "spec" | "shell"; readonly isCompletion?: true };

export type PageSource = Extract<Source, { kind: "man" }>;

export interface Subcommand {
  readonly names: readonly string[];
  readonly summary: string;
}

export interface Manual {
  readonly name: string;
  readonly source: Source;
  readonly summary: string;
  readonly synopsis: string;
  /** The first paragraph of the description. */
  readonly description: string;
  readonly options: readonly Option[];
  /** Options that only the synopsis gives. They count after every other source. */
  readonly unlisted?: readonly Option[];
  /** The tagged paragraphs that are not options. */
  readonly entries: readonly Entry[];
  /** The subcommands that this manual lists. Each may have a manual of its own. */
  readonly subcommands: readonly Subcommand[];
}

/** Such as `ls(1)`. */
export function citation({ name, source }: Manual): string {
  if (source.kind === "man") return `${name}(${source.section})`;
  if (source.isCompletion) return `${name} (completion file)`;
  return source.kind === "spec" ? `${name} (built-in spec)` : `${name} (shell builtin)`;
}

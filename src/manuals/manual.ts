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
}

/** Where a manual came from. `name` and `section` cite it, as in ls(1). */
export interface Source {
  readonly path: string;
  readonly section: string;
}

export interface Manual {
  readonly name: string;
  readonly source: Source;
  readonly summary: string;
  readonly synopsis: string;
  /** The first paragraph of the description. */
  readonly description: string;
  readonly options: readonly Option[];
  /** The tagged paragraphs that are not options. */
  readonly entries: readonly Entry[];
}

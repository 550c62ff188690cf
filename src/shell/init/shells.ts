export const INIT_SHELLS = ["bash", "zsh", "fish", "powershell"] as const;

export type InitShell = (typeof INIT_SHELLS)[number];

/** A running shell. `settings` is what its script reports: `nomatch`, `comments`, `alias=NAME` and the like. */
export interface LiveShell {
  name: InitShell;
  settings: ReadonlySet<string>;
}

export const INIT_SHELLS = ["bash", "zsh", "fish", "powershell"] as const;

export type InitShell = (typeof INIT_SHELLS)[number];

/** A running shell. `settings` is what its script reports: `comments`, and `alias=NAME` for a global alias of zsh. */
export interface LiveShell {
  name: InitShell;
  settings: ReadonlySet<string>;
}

/** Enter puts this first among yo's arguments when it made text of what may have been meant for the shell. */
export const AS_TEXT = "--as-text";

/** What makes a use of a program risky. Lists are space-separated, and every condition given must hold. */
export interface Danger {
  readonly programs: string;
  /** Completes a sentence that starts with the program's name. */
  readonly does: string;
  /** One of these is among its words. For git, it is the subcommand. */
  readonly verbs?: string;
  /** One of these options is given. */
  readonly flags?: string;
  /** Its words, joined by spaces, match. */
  readonly text?: RegExp;
  /** None of these options is given. */
  readonly unless?: string;
  /** Its words, joined by spaces, do not match. */
  readonly except?: RegExp;
}

/** Lets a space-separated list run over several lines. */
export function list(text: string): string {
  return text.trim().replace(/\s+/g, " ");
}

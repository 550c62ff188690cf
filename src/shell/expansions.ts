import type { Word } from "./syntax.ts";

/** Whether a word holds `*`, `?` or `[…]` outside quotes and variables. */
export function hasGlob({ text }: Word): boolean {
  return /[*?]|\[.+\]/.test(text.replace(/\\.|'[^']*'|"[^"]*"|\$\{[^}]*\}|\$[*?]/g, ""));
}

/** What the shell puts in place of a word's `~`, variables and patterns. Substitutions have rows of their own. */
export function describeExpansions(word: Word): string | undefined {
  if (word.inner.length > 0) return undefined;
  const live = word.text.replace(/\\.|'[^']*'|("(?:\\.|[^"\\])*")/g, "$1").replace(/\\./g, "");
  const variables = [...new Set(live.match(/\$[A-Za-z_]\w*|\$\{[A-Za-z_]\w*\}/g))];
  const names = variables.map((variable) => variable.replace(/[${}]/g, "")).join(", ");
  const sentences = [
    /^~(?:\/|$)/.test(word.text) && "~ is your home folder.",
    names && `Uses the value of the variable${variables.length > 1 ? "s" : ""} ${names}.`,
    hasGlob(word) && "A pattern, which the shell replaces with the file names that match.",
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}

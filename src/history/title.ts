const MOST_CHARACTERS = 80;

/** The first line of a question, cut to fit a list. */
export function titleOf(question: string): string {
  const line = /\S[^\r\n]{0,400}/.exec(question)?.[0] ?? "(no text)";
  const characters = [...line.replace(/\s+/g, " ").trim().toWellFormed()];
  if (characters.length <= MOST_CHARACTERS) return characters.join("");
  return `${characters.slice(0, MOST_CHARACTERS - 1).join("")}…`;
}

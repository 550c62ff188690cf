const PROGRAMS =
  "yo|ollama|llama-server|export|set|unset|setx|sudo|brew|apt|apt-get|dnf|pacman|apk|winget|scoop|npm|npx|pnpm|yarn|bun|pip|" +
  "curl|git|chmod|chown|mkdir|rm|mv|cat|echo|eval|source|exec|az|aws|gcloud|iconv|mandb|nix|mise|irm|[A-Z][a-z]+-[A-Z]\\w+";
/** A command follows a colon or a word such as "run", and goes on to the end of the sentence. */
const COMMAND = `(?:^|(?<=: |\\b(?:[Rr]un|[Tt]ry|[Uu]se|[Ss]ee|with|as|or) ))(?:(?:${PROGRAMS})(?= )|[A-Z_]{3,}=|\\$env:|[a-z][\\w.-]* (?=--?[a-z]))`;
const TO_END_OF_SENTENCE = `(?:"[^"]*"|'[^']*'|.)*?(?:\\S[.,](?= )|$)`;
/** A word, or several that the user may copy as one. */
const UNIT = new RegExp(`( *)(${COMMAND}${TO_END_OF_SENTENCE}|(?:\`[^\`]+\`|\\S)+)`, "g");

const PROSE = / (?:the|is|was|has|as|can|cannot|could|does|will|needs?|your?|that|after|again)(?= |\.$)/;

/** What starts like a command may be a sentence. After a colon, `yo` is always a command, and its words are a question. */
function unitsOf(line: string): [gap: string, unit: string][] {
  return [...line.matchAll(UNIT)].flatMap(({ 1: gap = "", 2: unit = "", index }): [string, string][] => {
    const isSure = line[index - 1] === ":" && unit.startsWith("yo ");
    const prose = isSure
      ? -1
      : unit.replace(/"[^"]*"|'[^']*'|`[^`]*`/g, (quoted) => "_".repeat(quoted.length)).search(PROSE);
    if (prose < 0) return [[gap, unit]];
    const words = unit.slice(prose).match(/(?:`[^`]+`|\S)+/g) ?? [];
    return [[gap, unit.slice(0, prose)], ...words.map((word): [string, string] => [" ", word])];
  });
}

function wrapLine(line: string, width: number, taken: number): string {
  let [wrapped, column] = ["", taken];
  for (const [gap, unit] of unitsOf(line)) {
    const needed = Bun.stringWidth(gap + unit);
    const breaks = wrapped !== "" && column + needed > width;
    wrapped += breaks ? `\n  ${unit}` : gap + unit;
    column = breaks ? 2 + needed - gap.length : column + needed;
  }
  return wrapped;
}

/**
 * Wraps a message between words, of which `taken` columns stand before the first. A command or an address that is too
 * long for a row is left for the terminal to wrap, so that it can be copied in one piece.
 */
export function wrapMessage(text: string, width: number, taken: number, indent = ""): string {
  let isFenced = false;
  const lines = text.split("\n").map((line, at) => {
    if (/^\s*(?:```|~~~)/.test(line)) isFenced = !isFenced;
    const isCode = isFenced || /^\s/.test(line);
    return indent + (isCode ? line : wrapLine(line, width, (at === 0 ? taken : 0) + indent.length));
  });
  return lines.join("\n");
}

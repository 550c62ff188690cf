const BRIEF_LENGTH = 240;
const SENTENCE_END = /(?<=[.!?])(?<!\b(?:e\.g|i\.e|cf|vs)\.) (?=[A-Z])/;
/** Says only that this is another name for something, which the next paragraph may explain. */
const CROSS_REFERENCE = /^\(?(?:(?:the )?same as|equivalent to|(?:an? )?(?:synonym|alias) (?:for|of)|see) \S+$/i;

/** Cuts at a word, or inside one when there is no space to cut at. */
function shorten(text: string): string {
  if (text.length <= BRIEF_LENGTH) return text;
  const head = text.slice(0, BRIEF_LENGTH - 1);
  const space = head.lastIndexOf(" ");
  return `${(space > BRIEF_LENGTH / 2 ? head.slice(0, space) : head).replace(/[ ,;:(\uD800-\uDBFF]+$/, "")}…`;
}

/** The first paragraph, run together with those that follow when it cannot stand alone. */
function opening(description: string): string {
  const [first = "", ...rest] = description
    .slice(0, BRIEF_LENGTH * 8)
    .split("\n")
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .filter(Boolean);
  if (rest.length === 0) return first;
  if (CROSS_REFERENCE.test(first)) return `${first.replace(/\.?$/, ".")} ${rest[0]}`;
  if (first.endsWith(",")) return [first, ...rest.slice(0, 2)].join(" ");
  if (!first.endsWith(":")) return first;
  return rest.reduce((text, item) => `${text}${/[.:;,!?]$/.test(text) ? "" : ";"} ${item}`, first);
}

/** The first sentences of a description, as many as fit a short paragraph. */
export function brief(description: string): string {
  const [first = "", ...rest] = opening(description).split(SENTENCE_END);
  let text = first;
  for (const sentence of rest) {
    if (text.length + sentence.length >= BRIEF_LENGTH) break;
    text += ` ${sentence}`;
  }
  return shorten(text).replace(/:$/, ".");
}

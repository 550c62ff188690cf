// What the words after a command's name are about: the conversation, the last command, or a piece of writing.

const BACK_REFERENCE = /^(?:all (?:of )?)?(?:it|that|this|them|these|those|the (?:above|same|last|previous|answer))\b/i;

/** Whether the words open with "it", "that" or the like, which in a conversation is the last answer. */
export function refersBack(words: string): boolean {
  return BACK_REFERENCE.test(words);
}

const OPENS_A_CLAUSE = new RegExp(
  "^(?:(?:i|we|there)\\b|(?:it|that|they)['’]|(?:it|that|this|they|(?:the|my) \\S+) " +
    "(?:should|must|needs?|has|have|is|are|was|were|does|did|can|will|wo|fail(?:s|ed)|says|said|exists)(?:n['’]?t)?\\b)",
  "i",
);
const GIVES_ADVICE = /^(?:try|use|run|skip|retry|maybe|should|needs?|do not|don['’]?t|with(?:out)?|as root)\b/i;
const NAMES_THE_SHELL = /(?:^|\s)--?[a-z]|\b(?:command|flag|sudo|exit (?:code|status))s?\b/i;

/** Whether the words after `yo fix` are plainly a hint: "it should skip the logs", "try it with -a". */
export function isPlainlyHint(words: string): boolean {
  return OPENS_A_CLAUSE.test(words) || GIVES_ADVICE.test(words) || NAMES_THE_SHELL.test(words);
}

const oneOf = (words: string): RegExp => new RegExp(`\\b(?:${words.replaceAll(" ", "|")})\\b`, "i");

/** No command line has these. */
const OF_WRITING = oneOf(
  "gramm[ae]r grammatical punctuation wording phrasing tone tenses? english prose writing sentences? paragraphs? " +
    "essay poem haiku story (?:cover|my|this).letter (?:my|this).(?:e-?mail|text|draft|post|bio|resume|article)",
);
/** A command line may have these too. */
const OF_EITHER = oneOf("spellings? misspellings? typos capitali[sz]ation commas apostrophes mistakes");
/** These are clear only when the thing itself follows, as in "this query: select …". */
const OF_WHAT_FOLLOWS = oneOf(
  "typo text phrase line title headline caption message e-?mail translation style formatting indentation " +
    "code function snippet query regex sql json yaml html css markdown",
);
const OF_A_FAILURE = oneOf(
  "errors? fail\\w* warnings? fatal denied refused cannot unable invalid unknown missing not.found no.such timed.out",
);
/** "Errors" that are not a command's. */
const SLIPS = /\b(?:gramm\w+|spelling|punctuation) errors?\b|\berrors? in th(?:is|ese) (?:sentence|paragraph|text)/i;
const ONLY_POINTS = /^(?:this|these|the following)(?: for me)?(?: please)?$/i;
const PROSE = /^["“']?(?:[\p{L}\p{N}][\p{L}\p{N}'’-]*[,.;!?"”]*(?:\s+|$)){4,}$/u;
/** The start of quoted text, or of what follows a colon or a line break. */
const TEXT_START = /:\s+|\n|\s(?=["“'`])/;

export interface FixSituation {
  /** A file or a pipe brings text. */
  hasInput: boolean;
  lastCommandFailed: boolean;
}

/** Whether the words after `yo fix` ask to mend a text, and not the last command. In doubt they are a hint. */
export function asksToFixText(words: string, { hasInput, lastCommandFailed }: FixSituation): boolean {
  const start = TEXT_START.exec(words);
  const subject = words.slice(0, start?.index);
  const text = start ? words.slice(start.index + start[0].length).trim() : "";
  if (ONLY_POINTS.test(subject)) return PROSE.test(text) && !OF_A_FAILURE.test(text) && !isPlainlyHint(text);
  // Without a colon the text may run on, so only the first words tell what is to be fixed.
  const opening = subject
    .split(/\s+/, 8)
    .join(" ")
    .replace(/(\b(?:this|following) (?:sentence|paragraph)\b).*/i, "$1");
  if (isPlainlyHint(opening) || (OF_A_FAILURE.test(opening) && !SLIPS.test(opening))) return false;
  if (OF_WRITING.test(opening)) return true;
  if (OF_EITHER.test(opening)) return text !== "" || hasInput || !lastCommandFailed;
  return text !== "" && OF_WHAT_FOLLOWS.test(opening) && !isPlainlyHint(text);
}

// Whether words ask how to do something. This is on the path of every question, so it imports nothing.

export interface Task {
  /** The words without their "how do I". */
  readonly task: string;
  /** Whether they had one. */
  readonly isExplicit: boolean;
}

const LEAD = new RegExp(
  "^(?:(?:hey|hi|please|so|ok),? )*(?:how (?:(?:do|can|could|would|should|does) (?:i|you|we|one|u)|to)|howto|" +
    "(?:what(?: is|['’]?s)? |which |is there )?(?:the |an? )?(?:\\w+ )?(?:command|way|one-liner) (?:to|for|that)|" +
    "(?:what|which) command|is it possible to|i (?:want|need|would like) to|(?:show|tell) me how (?:to|i can))\\s+",
  "i",
);
/** "In git, how do I…" */
const SETTING = /^(?:in|on|with|using) ([\w -]{1,20}?),? (?=how )/i;
const LONGEST = 300;

/** Undefined for a text too long to be one task. */
export function taskIn(question: string): Task | undefined {
  if (question.length > LONGEST) return undefined;
  const text = question
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[?!]+$|(?<=\w)\.$/, "");
  const [setting = "", place] = SETTING.exec(text) ?? [];
  const lead = LEAD.exec(text.slice(setting.length))?.[0];
  if (!lead) return { task: text, isExplicit: false };
  return { task: text.slice(setting.length + lead.length) + (place ? ` in ${place}` : ""), isExplicit: true };
}

import type { LastCommand } from "./record.ts";

const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));

const MAX_LENGTH = 200;
const POINTERS = words("this that thats it its these those the my above last previous here there just");
const TROUBLE = words(
  "fail fails failed failing failure error errors errored erroring wrong broke broken break breaks crash crashed " +
    "crashes crashing problem issue happened happen happening exception traceback warning warnings complain " +
    "complaining denied rejected refused died die exited segfault mistake typo blew choke choked aborted screwed messed",
);
/** These speak of trouble only beside "this" or "that": "debug this", but not "what is the debug build". */
const WEAK_TROUBLE = words("exit trace fix solve resolve debug diagnose troubleshoot cause caused causing blow abort");
const DEMONSTRATIVE = /\b(?:this|that|it|above|the (?:output|message|fix|cause))\b/;
/** These name no topic. A question with any other word is about something of its own. */
const NEUTRAL = words(
  "what whats why whys how hows where come so and but or ok okay oh um hm hmm ugh hey wait well please pls now then " +
    "again still is are was were be been being do does did has have had can could should would will not no isnt " +
    "doesnt didnt wont cant dont i im me you we us to of on with about for from up out at go goes going went gone " +
    "get gets getting got give gave see seeing keep keeps say saying tell telling mean means meaning explain " +
    "understand help know any idea ideas exactly actually even earth hell heck fuck work works working worked run " +
    "command output message status code stack permission found time one thing all make around past rid miss missing " +
    "build test tests install script reason throw wtf huh whyd compile summarize",
);
const ASKS_MEANING = /\b(?:why|whys|how come|means?|meaning|explain|understand|saying|telling|wtf)\b/;
const DID_NOT_WORK = /\b(?:not|isnt|doesnt|didnt|wont|cant)\b.*\b(?:work|working|run|build|compile|install|found)\b/;
/** "How do I get the exit code" asks for a technique. */
const ASKS_TECHNIQUE =
  /\bhow (?:to|(?:do|can|should|would) (?:i|you|we)) (?!fix|solve|resolve|debug|get (?:ar|pa|ri)|make \w+ work)|\bmean to\b/;
const FILLER = /^(?:(?:so|and|but|ok|okay|oh|um|hmm?|ugh|hey|wait|well|please|pls) )+| (?:please|pls|now|again)$/g;
/** Whole questions that can be about nothing else. */
const BARE = new RegExp(
  "^(?:huh|eh|wh?at|wtf|why|why not|how come|help me|oops|what now|now what|what gives|any ideas?|" +
    "what(?:s| is| was)(?: all)? (?:this|that)(?: about)?|what(?: the \\w+)?(?:s| is) (?:wrong|going on|happening)|" +
    "what(?: the \\w+| on earth| exactly)? (?:went wrong|happened|failed|broke)|what the (?:hell|heck|fuck)|" +
    "(?:what|where) (?:did|am) i (?:do|doing|go|get|mess|screw) (?:wrong|up)|what (?:did i miss|am i missing)|" +
    "what (?:do|should) i do|whats (?:the matter|up with th(?:is|at))|i got an error|" +
    "(?:explain|fix) error|(?:didnt|doesnt|not) work(?:ing)?)$",
);
/** These point at the failure whatever else is said. */
const OUTRIGHT = new RegExp(
  "^why did (?:that|this|it|(?:the|my) (?:last|previous) command) (?:just )?(?:fail|crash|break|not work)\\b|" +
    "^is (?:this|that) error\\b|^(?:that|it) (?:just )?(?:failed|crashed|didnt work|did not work)\\b|" +
    "\\b(?:(?:error|failure|traceback)s? above|above (?:error|failure)|(?:this|that) (?:error|failure))" +
    "(?: message)?(?:$| (?:mean|say|about|because|caused|come)\\b)",
);
/** A question that quotes something, or has it after a colon, brings its own subject. */
const OWN_SUBJECT = /[:\n]\s*\S|["`“]|(?:^|\s)'/;

function wordsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replace(/['’]/g, "")
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** Whether a question is about the command that just failed. In doubt it is not, since a yes sends the screen's text. */
export function pointsAtFailure(question: string, { command, status }: LastCommand): boolean {
  if (question.length > MAX_LENGTH || OWN_SUBJECT.test(question)) return false;
  const all = wordsOf(question);
  if (all.length === 0) return /^[?!]*\?[?!]*$/.test(question.trim());
  const text = all.join(" ");
  const core = text.replace(FILLER, "");
  if (BARE.test(text) || BARE.test(core) || OUTRIGHT.test(core)) return true;

  const names = new Set([...wordsOf(command).slice(0, 3), String(status)]);
  const isGeneral = (word: string): boolean => [POINTERS, TROUBLE, WEAK_TROUBLE, NEUTRAL].some((set) => set.has(word));
  if (!all.every((word) => isGeneral(word) || names.has(word)) || ASKS_TECHNIQUE.test(text)) return false;
  const isPointed = DEMONSTRATIVE.test(text) || all.includes(String(status));
  if (isPointed && all.some((word) => WEAK_TROUBLE.has(word))) return true;
  const hasTrouble = all.some((word) => TROUBLE.has(word)) || DID_NOT_WORK.test(text);
  if (hasTrouble && (isPointed || /^why (?!do (?!i ))/.test(core))) return true;
  if (hasTrouble) return all.some((word) => POINTERS.has(word)) || /\b(?:went|did|whats) /.test(text);
  // With no word of trouble, "what does this mean in git" and "explain the git command" are general questions.
  return (
    DEMONSTRATIVE.test(text) &&
    all.every(isGeneral) &&
    (ASKS_MEANING.test(text) || /\bhelp\b|\bmake \w+ work\b/.test(text))
  );
}

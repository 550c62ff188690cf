import { fencedBlocks } from "../ask/code-block.ts";
import { splitAtLoneTag } from "../ask/late-reasoning.ts";
import { REASONING_TAGS } from "../providers/wire/think.ts";
import { type Fit, fitOf, isShellLanguage, namesAudience, type Target } from "./audience.ts";
import { type Candidate, candidatesAround, candidatesIn, type IsProgram, PROMPT, programOf } from "./candidates.ts";

export interface Extracted {
  /** Empty when the answer holds none. */
  command: string;
  /** The rest of the answer. */
  prose: string;
  /** Why it may not be the whole command, or one for this user. */
  warning?: string;
}

interface Judged extends Candidate, Fit {
  /** The last sentence before it. */
  intro: string;
  isOutput: boolean;
  takesBackPrevious: boolean;
}

const OUTPUT_INTRO =
  /^\W*(?:(?:example|sample|expected|typical|the) )?(?:output|result|error)\W*$|\b(?:prints?|outputs?|you(?:['’]ll| will| should) (?:see|get)|(?:output|result) (?:is|will be|looks))(?: something)?(?: like)?(?: this)?\W*$/i;
const REJECTED_INTRO =
  /\b(?:(?:do not|don['’]t|never) (?:run|use|do)|avoid|instead of|rather than|(?<=, )not|you (?:typed|ran|wrote|entered))(?: this| it)?\W*$|^\W*(?:wrong|incorrect|bad|before|(?:the |your )?(?:original|failed|failing)(?: command)?(?: was)?|your command(?: was)?)\W*$/i;
/** A warning with its reason, or the name of a pattern that is still to be filled in. */
const NOT_TO_RUN_INTRO =
  /^\W*(?:avoid|(?:do not|don['’]t|never) (?:run|use|do)) this(?: one| command)?(?: ?[,(–—-]| because| as| since)(?!.*\b(?:use|run|try|instead)\b)|^\W*(?:the )?(?:(?:general|basic) (?:syntax|form)|syntax)(?: is)?\W*$/i;
/** The model takes back the command that it has just given. */
const RETRACTION =
  /^\W*(?:(?:wait|oops|sorry|actually|no)\W+)+(?:that|this)(?:['’]s| is| was) (?:wrong|incorrect|not right|a mistake)|^\W*correction\W*$/im;
/** A chat template's end-of-turn token, which a server with the wrong template lets through. */
const END_TOKEN = /(?:<\|(?:im_end|eot_id|end|endoftext|return)\|>|<end_of_turn>|(?<!<s>.*)<\/s>)\s*$/;
/** Words in brackets right under a block. */
const CAPTION = /^[*_]*\(.*\)[*_]*$/;
const LATER_STEP = /^\W*(?:(?:and )?then|next|finally|after(?:wards?| that)|step [2-9]|[2-9][.)])(?!\w)/i;
/** Any shell reads a line without these alike. */
const SHELL_SYNTAX = /[$`(){}[\]\\\n]|^\w+=|<<|\*\*/;

/** In a transcript, the lines without a prompt are output. */
function withoutPrompts(text: string, isProgram: IsProgram): string {
  const lines = text.trim().split("\n");
  const first = lines.find((line) => /^\s*[^#\s]/.test(line)) ?? "";
  // A redirection can start a line too, so `>` is a prompt only before a program with arguments.
  if (lines.length === 1 && /^> \S+ /.test(first) && isProgram(programOf(first.slice(2)))) return first.slice(2);
  if (!PROMPT.test(first)) return lines.join("\n");
  const typed: string[] = [];
  let heredoc: string | undefined;
  let continues = false;
  let start = 0;
  for (const line of lines) {
    if (heredoc || continues) typed.push(line.replace(/^>{1,2} /, ""));
    else if (PROMPT.test(line)) typed.push(line.replace(PROMPT, ""));
    else continue;
    const last = typed.at(-1) ?? "";
    heredoc = last.trim() === heredoc ? undefined : (heredoc ?? /(?<!<)<<-? *['"\\]?(\w+)/.exec(last)?.[1]);
    continues = !heredoc && isUnfinished(typed.slice(start).join("\n"));
    if (heredoc || !continues) start = typed.length;
  }
  return typed.join("\n");
}

function isUnfinished(code: string): boolean {
  const bare = code.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?:^|\s)#[^\n]*/gs, "_");
  const count = (words: RegExp): number => bare.match(words)?.length ?? 0;
  const isInBlock = count(/(?:^|;)\s*(?:do|if)\b/gm) > count(/(?:^|[;&])\s*(?:done|fi|end)\b/gm);
  return isInBlock || /['"]|(?:\\|\||&&)$/.test(bare);
}

function judge(candidates: Candidate[], lines: readonly string[], isProgram: IsProgram, target: Target): Judged[] {
  const usable = candidates.filter(({ code }) => /^\s*[^#\s]/m.test(code));
  return usable.map((candidate) => {
    const { code, language, lead, from } = candidate;
    const since = usable.reduce((last, { to }) => (to <= from ? Math.max(last, to) : last), 0);
    const between = [
      ...lines.slice(since, from).filter((line, at) => !(since && !at && CAPTION.test(line))),
      lead,
    ].join("\n");
    const caption = CAPTION.exec(lines[candidate.to] ?? "")?.[0] ?? "";
    const sentences = between.split(/\n|(?<=\p{L}[.!?]) +/u).filter((text) => text.trim());
    const intro = sentences.at(-1) ?? "";
    const heading = lines.slice(0, from).findLast((line) => /^#{1,6} |^\*\*[^*]+\*\*:?$/.test(line)) ?? "";
    const comment = /^\s*# (.{1,30})\n/.exec(code)?.[1] ?? "";
    // Words that follow a block are about that block, so only the last paragraph introduces the next.
    const paragraph =
      between
        .trim()
        .split(/\n\s*\n/)
        .at(-1) ?? "";
    const label = [comment, caption, intro, heading, paragraph].find(namesAudience) ?? "";
    const fit = fitOf(label, language, code, target);
    const runs = isProgram(programOf(code));
    const isOutput = OUTPUT_INTRO.test(intro) && !runs && !PROMPT.test(code);
    const looksRight = label || !isShellLanguage(language) || /console|session|terminal/.test(language) ? runs : true;
    const isAside = since > 0 && fit.score > 0 && /\b(?:also|alternatively|optionally)\b/i.test(intro);
    const score = (isAside ? 0 : fit.score) + Number(looksRight) + Number(isShellLanguage(language)) / 2;
    return { ...candidate, ...fit, intro, isOutput, score, takesBackPrevious: RETRACTION.test(between) };
  });
}

function warningFor(
  best: Judged,
  command: string,
  all: Judged[],
  lines: readonly string[],
  isProgram: IsProgram,
): string | undefined {
  const { other } = best;
  const suitsAnyShell =
    /^(?:ba|z)?sh$/.test(other ?? "") && isProgram(programOf(command)) && !SHELL_SYNTAX.test(command);
  if (other && !suitsAnyShell) return `The model wrote this command for ${other}, so it may not work here.`;
  const isBourne = /^(?:(?:ba|z)?sh)$/.test(best.language) && !/<<|\$'/.test(command);
  if (/(?:\s\\|\s\||&&)$/.test(command) || (isBourne && isUnfinished(command)))
    return "The command seems to stop before its end.";
  const more = "The answer has more commands, and this is only the first.";
  const next = all.find(({ from, other }) => from > best.from && other === best.other);
  if (!next) return undefined;
  const isBackToBack = !next.intro && next.language === best.language && isProgram(programOf(next.code));
  return isBackToBack || [next.intro, lines[next.from] ?? ""].some((text) => LATER_STEP.test(text)) ? more : undefined;
}

/** Removes reasoning that the stream let through, such as a second block or one after a greeting. It holds drafts. */
function withoutThoughts(answer: string): string {
  const lines = answer.split(/\r?\n/);
  const blocks = fencedBlocks(answer);
  for (const [from, line] of lines.entries()) {
    const start = line.toLowerCase();
    const close = REASONING_TAGS.find(([open]) => start.startsWith(open.toLowerCase()))?.[1];
    if (!close || blocks.some((block) => block.start < from && from < block.end)) continue;
    const before = lines.slice(0, from).join("\n");
    // In a bare here-document, the tags are the command's own text.
    if (before.includes("<<")) break;
    const rest = lines.slice(from).join("\n");
    const end = rest.toLowerCase().indexOf(close.toLowerCase());
    if (end >= 0) return `${before}\n${withoutThoughts(rest.slice(end + close.length).trimStart())}`.trim();
  }
  return answer;
}

/** Takes out of an answer the command that best suits the user's shell and system. */
export function extractCommand(
  written: string,
  isProgram: IsProgram,
  target: Target = { shell: "sh", platform: process.platform },
): Extracted {
  const answer = withoutThoughts(written.replace(END_TOKEN, ""));
  const lines = answer.split(/\r?\n/);
  const none = { command: "", prose: answer.trim() };
  // Reasoning with no answer after it holds only drafts.
  if (splitAtLoneTag(answer)?.answer === "") return none;
  const offered = (candidates: Candidate[]): Judged[] =>
    judge(candidates, lines, isProgram, target).filter(
      ({ isOutput, intro, from }, at, judged) =>
        !isOutput &&
        !REJECTED_INTRO.test(intro) &&
        !(judged[at + 1] && NOT_TO_RUN_INTRO.test(intro)) &&
        !judged.find((later) => later.from > from)?.takesBackPrevious,
    );
  let all = offered(candidatesIn(answer, isProgram));
  if (all.length === 0) all = offered(candidatesAround(answer, isProgram));
  const isFirstStep = ({ intro, from }: Judged): boolean =>
    !/^\W*(?:then|next|finally)\b/i.test(intro) || !all.some((earlier) => earlier.from < from && !earlier.other);
  const [best] = all.filter(isFirstStep).toSorted((a, b) => b.score - a.score);
  if (!best) return none;
  const command = withoutPrompts(best.code, isProgram);
  const lead = best.lead.split(" ").length > 3 ? best.lead : "";
  const around = [lines.slice(0, best.from).join("\n"), lead, best.note ?? "", lines.slice(best.to).join("\n")];
  const prose = best.isPart
    ? none.prose
    : around
        .map((part) => part.trim())
        .filter(Boolean)
        .join("\n\n");
  return { command, prose, warning: warningFor(best, command, all, lines, isProgram) };
}

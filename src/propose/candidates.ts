// The places in an answer where a command may stand.
import { type Block, fencedBlocks } from "../ask/code-block.ts";
import { isRecord, parseJson } from "../system/json.ts";
import { isShellLanguage, namesAudience } from "./audience.ts";

export interface Candidate {
  code: string;
  language: string;
  /** Words on its first line, or in a comment, that introduce it. */
  lead: string;
  /** The lines of the answer that it stands in. */
  from: number;
  to: number;
  /** Whether those lines hold more, and so stay in the prose. */
  isPart?: boolean;
  /** What came with it inside a JSON object. */
  note?: string;
}

export type IsProgram = (word: string) => boolean;

const PLAIN_LANGUAGE = /^(?:|text|txt|plain(?:text)?|none|code|markdown|md)$/;
export const PROMPT =
  /^(?:(?:(?:\(\w+\) )?(?:\[[\w.-]+@[^\]\n]+\]|[\w.-]+@[\w.-]+(?:[: ][^\s$#%>]*)? ?)[$#%>]|➜ +(?:~\S*|\S+ git:\S+(?: ✗)?)|[$%❯➜]|(?:bash|zsh|sh|shell)(?:-[\d.]+)?[$#%>]|~[\w/]* ?[$%>]) +|(?:PS(?: [^>\n]*)?|[A-Z]:\\[^>\n]*)> *)/;
const CODE_SPAN = /(`+)([^`\n]+)\1/g;
/** A capitalised word, a word with a comma or colon, Markdown, or a script other than Latin. */
const PROSE_OPENING = /^(?:\p{Lu}[\p{L}'’]*(?:[\s.!?]|$)|[\p{L}'’]+[,:](?:\s|$)|[-*>#]+ |\*\*|\d+[.)] |`|[^\0-\x7f])/u;
const PROSE_WORD = /(?:^| )(?:i|you|the|is|not|no|can['’]?t|cannot|sorry|this|that|please)(?: |$)|\p{L}[.?!:]$/iu;
const REFUSAL = /\b(?:cannot|can['’]t|won['’]t|don['’]t|do not|will not|never|unable)\b/i;
const LABELLED =
  /^(?:[-*>#]+ |\d+[.)] )?[*_]*(\p{L}[\p{L} /()'’,.-]{0,60}?)[*_]*(?::[*_]* +|(?<=[Cc]ommand) [-–—] |：[*_]* *)(\S.*)$/u;
const COMMAND_LABEL =
  /(?:^| )(?:command(?: line)?|run|try|use|answer|solution|fix|shell|terminal|execute)(?: this| is)?$|命令|コマンド/i;
const OTHER_LABEL = /^(?:note|explanation|description|warning|output|result|error|reason|tip)s?$/i;
const WRAPPED = /^(?:<(command|cmd|code|answer|bash|shell)>\s*(.+?)\s*<\/\1>|(\*\*|")([a-z][^"]*)\3)$/s;
const SAMPLE_OUTPUT = /\n+(?:# )?(?:(?:Example|Sample|Expected) o|O)utput:\n(?!#)(?<!<<.*).*$/s;
/** More places than any answer has. It bounds the work on a model that repeats itself. */
const MOST_CANDIDATES = 50;
const JSON_FIELD = /^(?:(?:shell|bash|fixed|corrected)_?)?(?:command|cmd)s?$/i;

/** The program that a command starts with, past any prompt, `sudo` or assignment. */
export function programOf(code: string): string {
  const line = code.replace(/^(?:\s*#.*\n)*\s*/, "").replace(PROMPT, "");
  return /^(?:sudo +(?!-)|\w+=\S* +)*(\S*)/.exec(line)?.[1] ?? "";
}

function isProse(line: string, isProgram: IsProgram): boolean {
  const text = line.trim();
  if (isProgram(text.split(" ", 1)[0] ?? "") || PROMPT.test(text)) return false;
  if (PROSE_OPENING.test(text) || LABELLED.test(text) || /^(?:-{3,}|<\/?\w+>|\|.*\||'''\w*)$/.test(text)) return true;
  return /^[\p{L} ,'’]+(?:`.*)?[.?!:]?$/u.test(text) && PROSE_WORD.test(text);
}

function hasOpenQuote(code: string): boolean {
  return /['"]/.test(code.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?:^|\s)#[^\n]*/gs, ""));
}

/** Where the code that starts at `from` gives way to prose. Words in a here-document or a quote belong to the code. */
function endOfCode(lines: readonly string[], from: number, isProgram: IsProgram): number {
  for (let at = from + 1; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const isTyped = /^\s|^# /.test(line) || (line.startsWith(">") && PROMPT.test(lines[from] ?? ""));
    if (isTyped || !isProse(line, isProgram)) continue;
    const code = lines.slice(from, at).join("\n");
    const word = /(?<!<)<<-? *['"\\]?(\w+)/.exec(code)?.[1];
    const isOpen = word ? !code.split("\n").some((text) => text.trim() === word) : hasOpenQuote(code);
    if (!isOpen && !/(?:\\|\||&&)$/.test(code)) return at;
  }
  return lines.length;
}

function fromJson(text: string): Pick<Candidate, "code" | "note"> | undefined {
  const parsed = parseJson(text.trim());
  const value: unknown = Array.isArray(parsed) && parsed.length === 1 ? parsed[0] : parsed;
  // JSON that is cut or malformed is no command either.
  if (parsed === undefined && /^\s*\{\s*["']\w+["']:/.test(text)) return { code: "" };
  if (!isRecord(value)) return Array.isArray(value) ? { code: "" } : undefined;
  const inner = [value.arguments, value.parameters].find(isRecord) ?? value;
  const [key = "", field] = Object.entries(inner).find(([name]) => JSON_FIELD.test(name)) ?? [];
  const list: unknown[] = /s$/i.test(key) && Array.isArray(field) ? field : [field];
  // With its arguments in another field, the command alone would be a cut one.
  const isWhole = !inner.args && list.every((item) => typeof item === "string");
  const notes = Object.entries(inner).filter(([name, item]) => name !== key && typeof item === "string");
  return { code: isWhole ? list.join("\n") : "", note: notes.map(([, item]) => item).join(" ") };
}

/** One block can hold a command for each system, under comments such as `# macOS`. */
function sections(whole: Candidate): Candidate[] {
  const lines = whole.code.trim().split("\n");
  const tails = lines.map((line) => /^([^#]+?)\s+# ([^#]{1,30})$/.exec(line) ?? []);
  if (lines.length > 1 && tails.every(([, , tail = ""]) => namesAudience(tail))) {
    return tails.map(([, code = "", lead = ""]) => ({ ...whole, code, lead, isPart: true }));
  }
  const parts = whole.code.trim().split(/^(?=(?:#|REM|::) )/m);
  const heads = parts.map((part) => /^(?:#|REM|::) (.{1,60})\n/.exec(part)?.[1] ?? "");
  if (parts.length < 2 || !heads.every(namesAudience)) return [whole];
  return parts.map((part, at) => ({ ...whole, code: part.replace(/.*\n/, ""), lead: heads[at] ?? "", isPart: true }));
}

function inBlock({ language, lines, start, end, lead, isClosed }: Block, isProgram: IsProgram): Candidate[] {
  const place = { language, lead, from: start, to: end };
  const json = fromJson(lines.join("\n"));
  if (json) return [{ ...place, ...json, language: "" }];
  if (!isShellLanguage(language) && !PLAIN_LANGUAGE.test(language)) return [];
  const length = isClosed ? lines.length : endOfCode(lines, 0, isProgram);
  const code = lines.slice(0, length).join("\n");
  // A language on the line under its fence would start that shell.
  const [stray = "", name = language] = (!language && /^(bash|zsh|sh|shell|powershell)\n(?=\S)/.exec(code)) || [];
  const unlabelled = code
    .slice(stray.length)
    .replace(/^Command: +/, "")
    .replace(SAMPLE_OUTPUT, "");
  return sections({ ...place, language: name, code: unlabelled, to: end - (lines.length - length) });
}

/** A line that is a command but for a label, a list's mark, backticks or tags. */
function inLine(line: string, isProgram: IsProgram): { code: string; lead: string } | undefined {
  const [, lead = "", rest = line.replace(/^(?:[-*>] |\d+[.)] )/, "")] = LABELLED.exec(line) ?? [];
  if (OTHER_LABEL.test(lead) || REFUSAL.test(lead)) return undefined;
  const [, ticks = "", span] = /^\**(`+)((?:(?!\1).)+)\1\**\.?$/.exec(rest) ?? [];
  if (span && (!lead || COMMAND_LABEL.test(lead) || namesAudience(lead) || isProgram(programOf(span)))) {
    return { lead, code: ticks.length > 2 ? span.replace(/^(?:ba|z)?sh +(?!-)/, "") : span };
  }
  const wrapped = WRAPPED.exec(rest);
  const code = wrapped?.[2] ?? wrapped?.[4] ?? rest;
  if (code === line || isProse(code, isProgram)) return undefined;
  const isSentence = /^[\p{L} ,'’]+[.?!]$/u.test(code);
  const isWords = /^[\p{L} ]+$/u.test(code) && !/command/i.test(lead);
  const isMarked = Boolean(wrapped?.[2]) || (!isWords && COMMAND_LABEL.test(lead)) || namesAudience(lead);
  return !isSentence && (isMarked || isProgram(programOf(code))) ? { lead, code } : undefined;
}

function inBareLines(lines: readonly string[], isProgram: IsProgram): Candidate[] {
  const found: Candidate[] = [];
  let previous = "";
  for (let from = 0; from < lines.length && found.length < MOST_CANDIDATES; from++) {
    const line = lines[from]?.trim() ?? "";
    if (!line) continue;
    const marked = inLine(line, isProgram);
    // After prose, only a line that a colon, a prompt or a known program marks out is taken for a command.
    const isSetOff = !previous || /[:：]\**$|^#|^\*\*.*\*\*$|^<\w+>$/.test(previous) || PROMPT.test(line);
    const isBare = !marked && !isProse(line, isProgram) && (isSetOff || isProgram(programOf(line)));
    previous = line;
    if (!marked && !isBare) continue;
    const to =
      marked && !line.endsWith(marked.code)
        ? from + 1
        : endOfCode(lines.with(from, marked?.code ?? line), from, isProgram);
    const margin = /^\s*/.exec(lines[from] ?? "")?.[0] ?? "";
    const rest = lines.slice(from + 1, to).map((text) => (text.startsWith(margin) ? text.slice(margin.length) : text));
    const code = [marked?.code ?? line, ...rest].join("\n");
    if (/^(?:bash|zsh|sh)\n\S/.test(code)) found.push({ code: rest.join("\n"), language: line, lead: "", from, to });
    else found.push({ code, language: "", lead: marked?.lead ?? "", from, to });
    from = to - 1;
  }
  return found;
}

function inSentences(lines: readonly string[], isProgram: IsProgram): Candidate[] {
  const spans = lines.flatMap((line, from) => {
    let end = 0;
    return [...line.matchAll(CODE_SPAN)].map(({ 0: whole, 2: code = "", index }) => {
      // In "`a` on Linux, or `b` on macOS", the system comes after its command.
      const after = /^ (?:\(|on |in |for )[\w /]+/.exec(line.slice(index + whole.length))?.[0] ?? "";
      const before = line.slice(end, index);
      end = index + whole.length + after.length;
      return { code: code.trim(), language: "", lead: before + after, from, to: from + 1, isPart: true };
    });
  });
  const calls = spans.filter(({ code }) => (spans.length === 1 || code.includes(" ")) && isProgram(programOf(code)));
  // Steps that a sentence joins make one command, of which a span would be a part.
  if (calls.length > 1 && calls.some(({ lead }) => /\b(?:then|pipe|followed by)\b/i.test(lead))) return [];
  // A sentence tends to name the wrong command first and the right one last.
  return REFUSAL.test(lines.join("\n")) ? [] : calls.slice(0, MOST_CANDIDATES).reverse();
}

/** From JSON or fences, else from lines that are not prose, else from code spans. Of equals, the first is the best. */
export function candidatesIn(answer: string, isProgram: IsProgram): Candidate[] {
  const lines = answer.split(/\r?\n/);
  const json = fromJson(answer);
  if (json) return [{ ...json, language: "", lead: "", from: 0, to: lines.length }];
  const blocks = fencedBlocks(answer);
  if (blocks.length > 0) return blocks.slice(0, MOST_CANDIDATES).flatMap((block) => inBlock(block, isProgram));
  const bare = inBareLines(lines, isProgram).map((found) => ({ ...found, ...fromJson(found.code) }));
  return bare.length > 0 ? bare : inSentences(lines, isProgram);
}

/** The commands outside the fences, for an answer whose fences hold output or nothing. */
export function candidatesAround(answer: string, isProgram: IsProgram): Candidate[] {
  const lines = answer.split(/\r?\n/);
  const blocks = fencedBlocks(answer);
  // What runs a program in another language is not the whole answer.
  const isProgramText = ({ language }: Block): boolean =>
    !/^(?:|output|te?xt|plaintext|console|(?:ba|z)?sh)$/.test(language);
  if (blocks.length === 0 || blocks.some(isProgramText)) return [];
  for (const { start, end } of blocks) lines.fill("", start, end);
  const bare = inBareLines(lines, isProgram).filter(({ code }) => isProgram(programOf(code)));
  return bare.length > 0 ? bare : inSentences(lines, isProgram);
}

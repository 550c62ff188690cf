import { fencedBlocks } from "../ask/code-block.ts";

export interface Extracted {
  /** Empty when the answer holds none. */
  command: string;
  /** The rest of the answer. */
  prose: string;
}

const SHELL_LANGUAGE =
  /^(?:(?:ba|z|k|da|t?c|fi|pw)?sh|(?:power|nu)?shell(?:-?\w+)?|console|terminal|ps1?|cmd|bat(?:ch)?|nu|elvish)$/;
const PLAIN_LANGUAGE = /^(?:|text|txt|plaintext)$/;
const PROMPT = /^(?:\$|PS[^>\n]*>) +/;
const CODE_SPAN = /(`+)([^`\n]+)\1/g;
/** A capitalised word, a word with a comma or colon, Markdown, or a script other than Latin. */
const PROSE_OPENING = /^(?:\p{Lu}[\p{L}'’]*(?:[\s.!?]|$)|[\p{L}'’]+[,:](?:\s|$)|[-*>#]+ |\*\*|\d+[.)] |`|[^\0-\x7f])/u;
const PROSE_WORD = /(?:^| )(?:i|you|the|is|not|no|can['’]?t|cannot|sorry|this|that|please)(?: |$)|\p{L}[.?!:]$/iu;
const REFUSAL = /\b(?:cannot|can['’]t|won['’]t|don['’]t|do not|will not|never|unable)\b/i;

/** In a transcript, the lines without a prompt are output. */
function withoutPrompts(text: string): string {
  const lines = text.trim().split("\n");
  if (!PROMPT.test(lines[0] ?? "")) return lines.join("\n");
  const hasHeredoc = text.includes("<<");
  let continues = false;
  const typed = lines.filter((line) => {
    const isTyped = hasHeredoc || continues || PROMPT.test(line);
    continues = isTyped && /(?:\\|\||&&)$/.test(line);
    return isTyped;
  });
  return typed.map((line, at) => (at > 0 && hasHeredoc ? line : line.replace(PROMPT, ""))).join("\n");
}

function split(lines: readonly string[], from: number, to: number, code: readonly string[]): Extracted {
  const prose = [lines.slice(0, from), lines.slice(to)].map((part) => part.join("\n").trim());
  return { command: withoutPrompts(code.join("\n")), prose: prose.filter(Boolean).join("\n\n") };
}

const holdsCode = (lines: readonly string[]): boolean => lines.some((line) => /^\s*[^#\s]/.test(line));

/** Takes the command out of an answer: from a fence, else from lines that are not prose, else from a code span. */
export function extractCommand(answer: string, isProgram: (word: string) => boolean): Extracted {
  const lines = answer.split(/\r?\n/);
  const none = { command: "", prose: answer.trim() };
  const blocks = fencedBlocks(answer);
  if (blocks.length > 0) {
    const usable = blocks.filter((block) => holdsCode(block.lines));
    const block =
      usable.find(({ language }) => SHELL_LANGUAGE.test(language)) ??
      usable.find(({ language }) => PLAIN_LANGUAGE.test(language));
    return block ? split(lines, block.start, block.start + block.lines.length + 2, block.lines) : none;
  }

  const isProse = (line: string): boolean => {
    const text = line.trim();
    if (isProgram(text.split(" ", 1)[0] ?? "")) return false;
    return PROSE_OPENING.test(text) || (/^[\p{L} ,'’]+(?:`.*)?[.?!:]?$/u.test(text) && PROSE_WORD.test(text));
  };
  const from = lines.findIndex((line) => line.trim() && !isProse(line));
  // After prose, only a line that a colon or a known program marks out is taken for a command.
  const lead = lines.slice(0, from).join("\n").trim();
  const first = lines[from]?.trim() ?? "";
  if (from >= 0 && (!lead || /:\**$|^#/.test(lead) || PROMPT.test(first) || isProgram(first.split(" ", 1)[0] ?? ""))) {
    // Words inside a here-document or an open quote belong to the command.
    const end = lines.findIndex((line, at) => {
      return (
        at > from &&
        isProse(line) &&
        !/<<|['"]/.test(
          lines
            .slice(from, at)
            .join("\n")
            .replace(/'[^']*'|"[^"]*"/g, ""),
        )
      );
    });
    const to = end < 0 ? lines.length : end;
    return split(lines, from, to, lines.slice(from, to));
  }

  const alone = lines.findIndex((line) => /^(`+)[^`]+\1$/.test(line.trim()));
  if (alone >= 0) return split(lines, alone, alone + 1, [lines[alone]?.replaceAll("`", "") ?? ""]);
  const spans = [...answer.matchAll(CODE_SPAN)].map(([, , code = ""]) => code.trim());
  const calls = spans.filter(
    (code) => (spans.length === 1 || code.includes(" ")) && isProgram(code.split(" ", 1)[0] ?? ""),
  );
  return REFUSAL.test(answer) ? none : { ...none, command: calls.at(-1) ?? "" };
}

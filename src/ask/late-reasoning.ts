// Some chat templates put `<think>` at the end of the prompt, so the answer holds only the closing tag.
// https://huggingface.co/Qwen/Qwen3-4B-Thinking-2507 describes this.
import { REASONING_TAGS } from "../providers/wire/think.ts";
import { fencedBlocks } from "./code-block.ts";

export interface LateReasoning {
  reasoning: string;
  tag: string;
  answer: string;
}

/** Whether a tag with these words around it on its line ends a thought, and is not a word of a sentence or of code. */
function endsThought(before: string, after: string, previousLine: string): boolean {
  if (/^(?: {4}|\t)/.test(before)) return false;
  const isInside = (mark: string): boolean =>
    before.replace(/`{3,}/g, "").split(mark).length % 2 === 0 && after.includes(mark);
  if (isInside("`") || isInside('"')) return false;
  if (/^(?: +\p{Ll}|[,.;:)'"/|\\])/u.test(after) && !/^ +\S+ -/.test(after)) return false;
  if (!before.trim()) return !/\b(?:tag|token|marker|with|this|so)\b[^.]{0,30}:$|：$/.test(previousLine);
  return /(?:[.!?。！？]["')*]*|```)\s*$/.test(before) || (/^\s*$|^```/.test(after) && /[^\s:：]$/.test(before));
}

/** Finds reasoning that only a closing tag marks. A tag in code or inside a sentence is part of the answer. */
export function splitAtLoneTag(text: string): LateReasoning | undefined {
  const [open, tag] = REASONING_TAGS.find(([, close]) => text.includes(close)) ?? [];
  if (!open || !tag || text.startsWith("#!")) return undefined;
  let [offset, previous, isOpened] = [0, "", false];
  for (const line of text.split("\n")) {
    const column = line.lastIndexOf(tag);
    const before = column < 0 ? line : line.slice(0, column);
    isOpened ||= before.replaceAll(`\`${open}\``, "").includes(open);
    if (column >= 0 && !isOpened && endsThought(before, line.slice(column + tag.length), previous)) {
      const reasoning = text.slice(0, offset + column);
      const last = fencedBlocks(reasoning).at(-1);
      const answer = text.slice(offset + column + tag.length).trimStart();
      // A draft that was left open is told from a block that holds the tag: the next fence names a language.
      if (!last || last.isClosed || /^```\w/.test(answer)) return { reasoning, tag, answer };
    }
    if (column >= 0) isOpened = false;
    offset += line.length + 1;
    previous = line.trim() || previous;
  }
  return undefined;
}

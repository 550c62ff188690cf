const OPENING = /^( *)(`{3,}(?=[^`]*$)|~{3,})/;

interface Block {
  /** In lower case, and empty when the fence names none. */
  language: string;
  lines: string[];
  /** The index of the line that opens it. */
  start: number;
}

/** The fenced blocks of a Markdown text. One that a cut answer leaves open runs to the end. */
export function fencedBlocks(markdown: string): Block[] {
  const blocks: Block[] = [];
  let open: { indent: number; fence: string; lines: string[] } | undefined;
  for (const [start, line] of markdown.split(/\r?\n/).entries()) {
    const [, spaces = "", fence] = OPENING.exec(line) ?? [];
    if (!open) {
      if (!fence) continue;
      open = { indent: spaces.length, fence, lines: [] };
      blocks.push({ language: /\w[\w-]*/.exec(line)?.[0].toLowerCase() ?? "", lines: open.lines, start });
    } else if (fence?.startsWith(open.fence) && line.trim() === fence && spaces.length < open.indent + 4) {
      open = undefined;
    } else {
      open.lines.push(line.slice(Math.min(open.indent, line.search(/[^ ]|$/))));
    }
  }
  return blocks;
}

export function codeBlocks(markdown: string): string[] {
  return fencedBlocks(markdown)
    .map(({ lines }) => lines.join("\n").trimEnd())
    .filter(Boolean);
}

/** The program in an answer: its longest block, since shorter ones tend to say how to install or run it. */
export function mainCode(answer: string): { code: string; leftOut: number } {
  const blocks = answer.startsWith("#!") ? [] : codeBlocks(answer);
  const code = blocks.reduce((longest, block) => (block.length > longest.length ? block : longest), "");
  return { code: code || answer.replace(/^\n+/, "").trimEnd(), leftOut: Math.max(0, blocks.length - 1) };
}

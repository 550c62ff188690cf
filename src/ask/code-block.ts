/** A fence, after the marks of any lists and quotes. */
const OPENING = /^((?:[ \t>]|[-*+] |\d{1,9}[.)] )*)(`{3,}|~{3,})(.*)$/;
/** Models also open one at the end of a sentence. */
const LATE_OPENING = /^([^`]*[:：.]\** *)(`{3,})([\w+-]*)\s*$/;
const FENCE_LINE = /^([ \t]*)(`{3,}|~{3,})(.*)$/;
/** The names that can be told from the first word of code, when both stand on the fence's line. */
const NAME_BEFORE_CODE =
  /^((?:ba|z|fi|pw)?sh|(?:power)?shell|console|cmd|json|text) +(?![-/{[(]|\S+\.sh\b|[\w-]+=)(?=\S)|^(json) *(?=[{[])/i;
/** No language is followed by an option, a path or a pipe. */
const CODE_FOR_A_NAME = /^[\w.-]+ (?:.* )?(?:--?\w|[|~*]|\.(?: |$))/;

export interface Block {
  /** In lower case, and empty when the fence names none. */
  language: string;
  lines: string[];
  /** The indexes of the line that opens it, and of the line after its last. */
  start: number;
  end: number;
  /** Words before the fence on the opening line. */
  lead: string;
  isClosed: boolean;
}

/** Takes off the fence's indent, or as much of it as every line has, so that the code keeps its shape. */
function dedent(lines: string[], most: number): string[] {
  const indentOf = (line: string): number => line.search(/[^ \t]|$/);
  const shared = lines.reduce((least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least), most);
  return lines.map((line) => line.slice(Math.min(shared, indentOf(line))));
}

/** What follows an opening fence: a language with any attributes, or code that belongs on the next line. */
function readInfo(info: string, isWhole: boolean): { language: string; lines: string[] } {
  const [named, name, json] = NAME_BEFORE_CODE.exec(info) ?? [];
  // One word after the language is a title, unless the block has nothing else.
  if (named && (isWhole || info.includes(" ", named.length)))
    return { language: (name ?? json ?? "").toLowerCase(), lines: [info.slice(named.length)] };
  if (isWhole || CODE_FOR_A_NAME.test(info)) return { language: "", lines: [info] };
  return { language: /(?:lang(?:uage)?[-=]"?)?(\w[\w-]*)/.exec(info)?.[1]?.toLowerCase() ?? "", lines: [] };
}

/** The last line of a here-document that starts on line `at`, which may hold fences. Otherwise `at`. */
function endOfHeredoc(source: readonly string[], at: number): number {
  const word = /(?<!<)<<-? *['"\\]?([A-Za-z]\w*)/.exec(source[at] ?? "")?.[1];
  return word
    ? Math.max(
        at,
        source.findIndex((line, later) => later > at && line.trim() === word),
      )
    : at;
}

/** `fencesAfter[at]` counts the lines after `at` that start with a fence. */
function readBlock(source: readonly string[], start: number, fencesAfter: readonly number[]): Block | undefined {
  const opening = source[start] ?? "";
  const [, before = "", fence, rest = ""] = OPENING.exec(opening) ?? LATE_OPENING.exec(opening) ?? [];
  if (!fence) return undefined;
  const info = rest.trim();
  const lead = /\p{L}/u.test(before) ? before : "";
  if (info.endsWith(fence) && info.indexOf(fence) >= info.length - fence.length - 1) {
    return { ...readInfo(info.slice(0, -fence.length).trim(), true), start, end: start + 1, lead, isClosed: true };
  }
  if (fence.startsWith("`") && info.includes("`")) return undefined;
  const isEmpty = (source[start + 1] ?? fence).trim() === fence;
  const { language, lines: first } = readInfo(info, isEmpty && / (?!\S*[={])/.test(info));
  const quotes = lead ? "" : before.replace(/[^>]*$/, "");
  const quoteMarks = new RegExp(`^(?:[ \\t]*>){0,${quotes.split(">").length - 1}}`);
  const indent = lead ? before.search(/\S/) : before.length - quotes.length;
  const isShell = /^(?:(?:ba|z)?sh|shell|console)$/.test(language);
  const lines: string[] = [];
  const upTo = (end: number, isClosed: boolean): Block => {
    return { language, lines: [...first, ...dedent(lines, indent)], start, end, lead, isClosed };
  };
  for (let at = start + 1; at < source.length; at++) {
    const line = (source[at] ?? "").replace(quoteMarks, "");
    const last = isShell ? endOfHeredoc(source, at) : at;
    if (last > at) {
      for (const text of source.slice(at, last + 1)) lines.push(text.replace(quoteMarks, ""));
      at = last;
      continue;
    }
    const [, spaces = "", mark, after = ""] = FENCE_LINE.exec(line) ?? [];
    // Shell code has no line that starts with a fence, so this one opens the next block.
    if (isShell && mark === fence && /^\w/.test(after) && spaces.length <= indent) return upTo(at, true);
    // An odd fence closes the block only if the fences that follow pair up without it.
    const isLastChance = (fencesAfter[at] ?? 0) % 2 === 0;
    const isPlain = !after.trim() || (isLastChance && /^ \S+ /.test(after));
    if (mark?.startsWith(fence) && spaces.length < indent + 4 && isPlain) return upTo(after.trim() ? at : at + 1, true);
    const endsInFence = !mark && isLastChance && line.trimEnd().endsWith(fence);
    lines.push(endsInFence ? line.trimEnd().slice(0, -fence.length).trimEnd() : line);
    if (endsInFence) return upTo(at + 1, true);
  }
  return upTo(source.length, false);
}

/** The fenced blocks of a Markdown text. One that a cut answer leaves open runs to the end. */
export function fencedBlocks(markdown: string): Block[] {
  const source = markdown.split(/\r?\n/);
  // A line that ends in a fence counts too, and one that holds a whole block counts twice.
  const counts = source.map((line) => Number(OPENING.test(line)) + Number(/[^\s`>][ \t]*```\s*$/.test(line)));
  let left = counts.reduce((sum, count) => sum + count, 0);
  const fencesAfter = counts.map((count) => {
    left -= count;
    return left;
  });
  const blocks: Block[] = [];
  for (let at = 0; at < source.length; at++) {
    const block = readBlock(source, at, fencesAfter);
    if (!block) continue;
    blocks.push(block);
    at = block.end - (block.isClosed && /^\s*(?:`{3,}|~{3,}) \S+ /.test(source[block.end] ?? "") ? 0 : 1);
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

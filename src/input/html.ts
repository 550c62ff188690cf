import { convert, type SelectorDefinition } from "html-to-text";
import { DomUtils, parseDocument } from "htmlparser2";
import { fillMergedCells } from "./html-tables.ts";
import { keepMainContent } from "./main-content.ts";

type Node = ReturnType<typeof parseDocument>["children"][number];

const UNREAD = ["script", "style", "template", "svg", "img", "iframe", "select"];
const BLOCKS = ["title", "dt", "dd", "tr", "figcaption", "details", "summary", "caption"];
/** The libraries recurse, so deeper elements would overflow the stack. */
const MAX_DEPTH = 200;
/** A longer cell is part of a page's layout, not of a table of data. */
const LONGEST_CELL = 500;

const SELECTORS: SelectorDefinition[] = [
  ...BLOCKS.map((selector) => ({
    selector,
    format: "block",
    options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
  })),
  ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
  ...["td", "th"].map((selector) => ({ selector, format: "inlineSurround", options: { prefix: "", suffix: " | " } })),
  { selector: "cell-line", format: "inlineSurround", options: { prefix: "", suffix: " " } },
  // Without these marks, 10<sup>3</sup> would read as 103, and a struck-out price as the price.
  { selector: "sup", format: "inlineSurround", options: { prefix: "^", suffix: "" } },
  { selector: "sub", format: "inlineSurround", options: { prefix: "_", suffix: "" } },
  ...["del", "s", "strike"].map((selector) => ({
    selector,
    format: "inlineSurround",
    options: { prefix: "~~", suffix: "~~" },
  })),
  { selector: "a", options: { ignoreHref: true } },
];

const isRead = (node: Node): boolean => !(DomUtils.isTag(node) && UNREAD.includes(node.name));

/** The text below these nodes, in order, as unclosed tags can nest without end. */
function flattened(nodes: Node[]): Node[] {
  const texts: Node[] = [];
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (DomUtils.isText(node)) texts.push(Object.assign(node, { data: `${node.data} ` }));
    else if (DomUtils.isTag(node) && isRead(node)) for (const child of node.children.toReversed()) pending.push(child);
  }
  return texts;
}

function tidy(parent: { children: Node[] }, depth: number): void {
  parent.children = depth < MAX_DEPTH ? parent.children.filter(isRead) : flattened(parent.children);
  for (const child of parent.children.filter(DomUtils.isTag)) {
    tidy(child, depth + 1);
    if (/^t(?:able|head|body|foot)$/.test(child.name)) fillMergedCells(child);
    if (!/^t[dh]$/.test(child.name) || DomUtils.textContent(child).length > LONGEST_CELL) continue;
    if (DomUtils.existsOne(({ name }) => name === "pre", child.children)) continue;
    // A paragraph in a cell would break its row over several lines.
    for (const inner of DomUtils.findAll(({ name }) => /^(?:p|div|br)$/.test(name), child.children)) {
      inner.name = "cell-line";
    }
  }
}

/** What a reader sees of a page. `leftOut` names the parts that were not content, unless it is wanted whole. */
export function readablePage(html: string, { isWhole = false } = {}): { text: string; leftOut?: string } {
  const page = parseDocument(html);
  tidy(page, 0);
  const leftOut = isWhole ? undefined : keepMainContent(page);
  // The whole document, not its body alone, so that the title is kept.
  const options = { wordwrap: false as const, baseElements: { selectors: [] }, selectors: SELECTORS };
  const text = convert(DomUtils.getOuterHTML(page, { encodeEntities: "utf8" }), options)
    .replace(/ {1,2}\| ?$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  return { text, leftOut };
}

/** All the text of an HTML document, as of a letter or a book's chapter. */
export function readableText(html: string): string {
  return readablePage(html, { isWhole: true }).text;
}

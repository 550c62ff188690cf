import { convert, type SelectorDefinition } from "html-to-text";

const UNREAD = ["script", "style", "template", "noscript", "svg", "img", "iframe", "select", "nav", "[hidden]"];
const BLOCKS = ["title", "dt", "dd", "tr", "figcaption", "details", "summary", "caption"];
/** The library recurses, so deeper elements would overflow the stack. */
const MAX_DEPTH = 500;

const SELECTORS: SelectorDefinition[] = [
  ...[...UNREAD, "[role=navigation]"].map((selector) => ({ selector, format: "skip" })),
  ...BLOCKS.map((selector) => ({
    selector,
    format: "block",
    options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
  })),
  ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
  ...["td", "th"].map((selector) => ({ selector, format: "inlineSurround", options: { prefix: "", suffix: " | " } })),
  { selector: "a", options: { ignoreHref: true } },
];

/** What a reader sees of a page, without its menus, scripts and styles. */
export function readableText(html: string): string {
  // The whole document, not its body alone, so that the title is kept.
  const baseElements = { selectors: [] };
  return convert(html, { wordwrap: false, baseElements, selectors: SELECTORS, limits: { maxDepth: MAX_DEPTH } })
    .replace(/ \| ?$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

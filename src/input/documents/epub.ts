import { compile, type FormatCallback } from "html-to-text";
import { decodeText } from "../../system/decode.ts";
import type { Output } from "./output.ts";
import { resolvePart } from "./relationships.ts";
import { child, children, descendants, readXml, textOf } from "./xml.ts";
import { encrypted, type Zip } from "./zip.ts";

const ENCRYPTION = "META-INF/encryption.xml";

function block(prefix: string, breaks: number): FormatCallback {
  return (element, walk, builder) => {
    builder.openBlock({ leadingLineBreaks: breaks });
    builder.addLiteral(prefix);
    walk(element.children, builder);
    builder.closeBlock({ trailingLineBreaks: breaks });
  };
}

/** Unlike a web page, a chapter has no menus to drop. */
function chapterReader(output: Output): (html: string) => string {
  const formatters: Record<string, FormatCallback> = {
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, block(`${"#".repeat(level)} `, 2)])),
    tr: block("|", 1),
    img: (element, _, builder) => builder.addInline(output.omit("picture", element.attribs?.alt)),
  };
  return compile({
    wordwrap: false,
    // The library recurses. Deeper text is marked, not lost in silence.
    limits: { maxDepth: 500, ellipsis: "[nested too deeply to read]" },
    formatters,
    selectors: [
      ...Object.keys(formatters).map((name) => ({ selector: name, format: name })),
      { selector: "image", format: "img" },
      ...["dt", "dd", "caption", "figcaption"].map((selector) => ({ selector, format: "block" })),
      ...["td", "th"].map((selector) => ({
        selector,
        format: "inlineSurround",
        options: { prefix: " ", suffix: " |" },
      })),
      ...["td > p", "th > p"].map((selector) => ({
        selector,
        format: "inlineSurround",
        options: { prefix: "", suffix: " " },
      })),
      { selector: "sup", format: "inlineSurround", options: { prefix: "^", suffix: "" } },
      { selector: "a", options: { ignoreHref: true } },
    ],
  });
}

export async function readEpub(zip: Zip, output: Output): Promise<void> {
  const [root] = descendants(await readXml(zip, "META-INF/container.xml"), "rootfile");
  const main = root?.attributes["full-path"] ?? "content.opf";
  const book = await readXml(zip, main);
  // Books without DRM list their fonts here too.
  const ciphers = zip.has(ENCRYPTION) ? descendants(await readXml(zip, ENCRYPTION), "CipherReference") : [];
  const locked = new Set(ciphers.map(({ attributes }) => resolvePart(zip, "", attributes.URI ?? "")));
  for (const [name, title] of Object.entries({ title: "Title", creator: "Author" })) {
    for (const value of descendants(child(book, "metadata"), name)) output.add(`${title}: ${textOf(value).trim()}`);
  }
  const items = new Map(children(child(book, "manifest")).map(({ attributes }) => [attributes.id, attributes]));
  const chapterText = chapterReader(output);
  for (const { attributes } of children(child(book, "spine"))) {
    const item = items.get(attributes.idref);
    const path = resolvePart(zip, main, item?.href ?? attributes.idref ?? "");
    if (locked.has(path)) throw encrypted(zip.label);
    if (!zip.has(path)) output.remarks.add(`Its part ${path} is missing.`);
    else if (/^image\/(?!svg)/.test(item?.["media-type"] ?? "")) output.add(output.omit("picture"));
    else {
      const html = decodeText(await zip.read(path, output.limit));
      // Read as HTML, XHTML's <title/> would never close, and would swallow the chapter.
      output.add(`\n${chapterText(html.replace(/<(?!br\b)([\w:]+)(\s[^<>]*)?\/>/g, "<$1$2></$1>"))}`);
    }
  }
}

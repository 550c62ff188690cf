import { setting, WordStyles } from "./docx-styles.ts";
import { diagramTexts, graphicText, type Part } from "./drawing.ts";
import { equationText } from "./equation.ts";
import { comment, headingLine, linked, type Output, tableRow } from "./output.ts";
import { optionalPart, relationshipsOf, targetsOf } from "./relationships.ts";
import { child, children, countOf, descendants, type Element, readXml, textOf } from "./xml.ts";
import type { Zip } from "./zip.ts";

interface WordPart extends Part {
  styles: WordStyles;
}

const WIDEST_TABLE = 64;
const CHARACTERS = new Map(Object.entries({ tab: "\t", ptab: "\t", br: "\n", cr: "\n", noBreakHyphen: "-" }));
const NOTE_MARKS = { footnote: "", endnote: "end", comment: "comment" };

function isOn(flag: Element | undefined): boolean {
  return flag !== undefined && !/^(?:0|false|off)$/.test(flag.attributes.val ?? "");
}

function inner(element: Element | undefined, part: WordPart): string {
  return children(element)
    .map((node) => render(node, part))
    .join("");
}

/** Keeps the formatting that changes what the words mean. */
function run(element: Element, part: WordPart): string {
  const text = inner(element, part);
  const properties = child(element, "rPr");
  if (!properties || !text.trim() || text.startsWith("[^")) return text;
  if (isOn(child(properties, "vanish"))) return `[hidden: ${text}]`;
  if (isOn(child(properties, "strike")) || isOn(child(properties, "dstrike"))) return `~~${text}~~`;
  return setting(properties, "vertAlign") === "superscript" && /^[-+−]?\d/.test(text) ? `^${text}` : text;
}

function paragraph(element: Element, part: WordPart): string {
  const properties = child(element, "pPr");
  const text = inner(element, part);
  if (!text.trim() && child(properties, "rPr", "del")) return "";
  const marker = part.styles.nextMarker(properties);
  if (!text.trim()) return "";
  const level = part.styles.headingLevel(properties);
  return level ? headingLine(level, marker + text) : `${marker}${text}\n`;
}

function row(element: Element, part: WordPart): string {
  if (child(element, "trPr", "del")) {
    part.output.omit("tracked deletion");
    return "";
  }
  const cells: string[] = Array(countOf(setting(element, "trPr", "gridBefore"), 0, WIDEST_TABLE));
  for (const cell of descendants(element, "tc")) {
    const merge = child(cell, "tcPr", "vMerge");
    cells.push(merge && merge.attributes.val !== "restart" ? "(as above)" : inner(cell, part));
    cells.length += (countOf(setting(cell, "tcPr", "gridSpan"), 1, WIDEST_TABLE) || 1) - 1;
  }
  return `${tableRow(cells)}\n`;
}

function render(element: Element, part: WordPart): string {
  const { name, attributes } = element;
  switch (name) {
    case "t":
      return textOf(element);
    case "r":
      return run(element, part);
    case "p":
      return paragraph(element, part);
    case "tr":
      return row(element, part);
    case "tbl":
      return `\n${inner(element, part)}\n`;
    case "pPr":
    case "rPr":
    case "sdtPr":
    case "moveFrom":
      return "";
    case "del":
      if (element.children.length > 0) part.output.omit("tracked deletion");
      return "";
    case "hyperlink":
      return linked(inner(element, part), part.relationships.get(attributes.link)?.target);
    case "footnoteReference":
    case "endnoteReference":
    case "commentReference":
      return `[^${NOTE_MARKS[name.replace("Reference", "") as keyof typeof NOTE_MARKS]}${attributes.id}]`;
    case "txbxContent":
      return `\n[Text box: ${inner(element, part).trim()}]\n`;
    case "AlternateContent":
      // Each branch holds the same thing, for programs of different ages.
      return inner(child(element, "Choice"), part) || inner(child(element, "Fallback"), part);
    case "oMath":
      return equationText(element);
    case "rt":
      return `(${inner(element, part)})`;
    case "textpath":
      return attributes.string ?? "";
    case "checkBox":
      return isOn(child(element, "checked") ?? child(element, "default")) ? "☒" : "☐";
    case "ddList":
      return children(element, "listEntry")[countOf(setting(element, "result"), 0)]?.attributes.val ?? "";
    case "sym":
      part.output.remarks.add("Characters of symbol fonts are sent as [symbol].");
      return "[symbol]";
    case "inline":
    case "anchor": {
      const text = inner(element, part);
      const description = child(element, "docPr")?.attributes.descr;
      return text === "[picture]" && description ? `[picture: ${description}]` : text;
    }
    case "imagedata":
      return part.output.omit("picture");
    case "object":
    case "altChunk":
      return part.output.omit("embedded object");
    default:
      return CHARACTERS.get(name) ?? graphicText(element, part) ?? inner(element, part);
  }
}

export async function readDocx(zip: Zip, main: string, output: Output): Promise<void> {
  const relationships = await relationshipsOf(zip, main);
  const styles = new WordStyles(
    await optionalPart(zip, relationships, "styles"),
    await optionalPart(zip, relationships, "numbering"),
  );
  const open = async (path: string): Promise<WordPart> => {
    const own = await relationshipsOf(zip, path);
    return { output, styles, relationships: own, diagrams: await diagramTexts(zip, own) };
  };
  const body = await open(main);
  await readXml(zip, main, (element, ancestors) => {
    if (ancestors.at(-1)?.name !== "body") return false;
    output.add(render(element, body).replace(/\n$/, element.name === "tbl" ? "\n" : ""));
    return true;
  });

  for (const [type, title] of Object.entries({ header: "Page header", footer: "Page footer" })) {
    const texts = new Set<string>();
    for (const path of targetsOf(relationships, type))
      texts.add(inner(await readXml(zip, path), await open(path)).trim());
    output.section(title, [...texts]);
  }
  for (const [type, mark] of Object.entries(NOTE_MARKS)) {
    for (const path of targetsOf(relationships, `${type}s`)) {
      const part = await open(path);
      const notes = children(await readXml(zip, path), type).map((note) => {
        const { id, author } = note.attributes;
        const text = inner(note, part).trim();
        return text && `[^${mark}${id}]: ${type === "comment" ? comment(author, text) : text}`;
      });
      output.section(`${type.charAt(0).toUpperCase()}${type.slice(1)}s`, notes);
    }
  }
}

import { equationText } from "./equation.ts";
import { numeral } from "./numerals.ts";
import { headingLine, linked, type Output, tableRow } from "./output.ts";
import type { Relationships } from "./relationships.ts";
import { child, children, countOf, descendants, type Element, readXml, textOf } from "./xml.ts";
import type { Zip } from "./zip.ts";

const isMergedUp = ({ attributes }: Element): boolean => /^(?:1|true)$/.test(attributes.vMerge ?? "");

/** What it takes to read one part of a docx, xlsx or pptx. */
export interface Part {
  output: Output;
  relationships: Relationships;
  /** The words of each SmartArt diagram, by the id of its relationship. */
  diagrams: Map<string | undefined, string>;
}

const SAMPLES: Record<string, string> = { alphaLc: "a", alphaUc: "A", romanLc: "i", romanUc: "I" };

export async function diagramTexts(zip: Zip, relationships: Relationships): Promise<Part["diagrams"]> {
  const texts: Part["diagrams"] = new Map();
  for (const [id, { type, target }] of relationships) {
    if (type !== "diagramData" || !zip.has(target)) continue;
    texts.set(
      id,
      descendants(await readXml(zip, target), "p")
        .map((line) => textOf(line).trim())
        .filter(Boolean)
        .join("; "),
    );
  }
  return texts;
}

/** The mark for a picture, chart or the like, if the element is one. */
export function graphicText(element: Element, { output, diagrams }: Part): string | undefined {
  switch (element.name) {
    case "pic": {
      const isClip = ["videoFile", "audioFile"].some((name) => descendants(element, name).length > 0);
      return output.omit(
        isClip ? "audio or video clip" : "picture",
        child(element, "nvPicPr", "cNvPr")?.attributes.descr,
      );
    }
    case "blip":
    case "contentPart":
      return output.omit("picture");
    case "chart":
      return output.omit("chart");
    case "relIds":
      return output.omit("diagram", diagrams.get(element.attributes.dm));
    case "oleObj":
      return output.omit("embedded object");
    default:
      return undefined;
  }
}

function paragraphs(body: Element, part: Part, hasBullets: boolean): string {
  let counts: number[] = [];
  const lines = children(body, "p").map((paragraph) => {
    const text = inner(paragraph, part);
    if (!text.trim()) return "";
    const properties = child(paragraph, "pPr");
    const depth = countOf(properties?.attributes.lvl, 0, 8);
    const numbering = child(properties, "buAutoNum")?.attributes;
    counts = counts.slice(0, numbering ? depth + 1 : depth);
    let marker = child(properties, "buChar") || (hasBullets && !child(properties, "buNone")) ? "- " : "";
    if (numbering) {
      counts[depth] = (counts[depth] ?? countOf(numbering.startAt, 1) - 1) + 1;
      marker = `${numeral(counts[depth], SAMPLES[numbering.type?.slice(0, 7) ?? ""])}. `;
    }
    return `${"  ".repeat(depth)}${marker}${text}\n`;
  });
  return lines.join("");
}

function shape(element: Element, part: Part): string {
  const placeholder = child(element, "nvSpPr", "nvPr", "ph")?.attributes;
  if (placeholder?.type === "sldNum") return "";
  const body = child(element, "txBody");
  if (!body) return inner(element, part);
  // A placeholder for content gets its bullets from the master slide.
  const text = paragraphs(body, part, placeholder !== undefined && !placeholder.type);
  return text && /^(?:title|ctrTitle)$/.test(placeholder?.type ?? "")
    ? headingLine(3, text.replaceAll("\n", " "))
    : text;
}

function run(element: Element, part: Part): string {
  const properties = child(element, "rPr");
  const text = textOf(child(element, "t"));
  if (/^(?:sng|dbl)/.test(properties?.attributes.strike ?? "")) return `~~${text}~~`;
  if (Number(properties?.attributes.baseline) > 0 && /^[-+−]?\d/.test(text)) return `^${text}`;
  const link = part.relationships.get(child(properties, "hlinkClick")?.attributes.link);
  return linked(text, link?.type === "hyperlink" ? link.target : undefined);
}

function inner(element: Element | undefined, part: Part): string {
  return children(element)
    .map((node) => drawingText(node, part))
    .join("");
}

/** The text of the shapes, tables and groups on a slide or over a sheet. */
export function drawingText(element: Element, part: Part): string {
  switch (element.name) {
    case "t":
      return textOf(element);
    case "r":
      return run(element, part);
    case "br":
      return "\n";
    case "pPr":
      return "";
    case "sp":
      return shape(element, part);
    case "txBody":
      return paragraphs(element, part, false);
    case "tbl":
      return `\n${inner(element, part)}\n`;
    case "tr":
      return `${tableRow(children(element, "tc").map((cell) => (isMergedUp(cell) ? "(as above)" : inner(cell, part))))}\n`;
    case "oMath":
      return equationText(element);
    case "AlternateContent":
      return inner(child(element, "Choice"), part) || inner(child(element, "Fallback"), part);
    default:
      return graphicText(element, part)?.concat("\n") ?? inner(element, part);
  }
}

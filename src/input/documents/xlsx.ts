import { pastLimit } from "../limits.ts";
import { diagramTexts, drawingText } from "./drawing.ts";
import { NumberFormats } from "./number-formats.ts";
import { comment, type Output } from "./output.ts";
import { optionalPart, type Relationships, relationshipsOf, requiredTarget, targetsOf } from "./relationships.ts";
import { hiddenColumns, MAX_COLUMNS, SheetRows, sheetTitle, uncalculated } from "./sheet.ts";
import { child, children, countOf, descendants, type Element, readXml, textOf } from "./xml.ts";
import type { Zip } from "./zip.ts";

interface Workbook {
  zip: Zip;
  output: Output;
  strings: string[];
  formats: NumberFormats;
}

function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** Excel writes a control character as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Without `rPh`, the pronunciation that Japanese Excel stores unseen. */
function richText(element: Element | undefined): string {
  const runs = [element, ...children(element, "r")];
  return unescaped(runs.map((run) => textOf(child(run, "t"))).join(""));
}

async function sharedStrings(zip: Zip, relationships: Relationships, output: Output): Promise<string[]> {
  const strings: string[] = [];
  let size = 0;
  for (const path of targetsOf(relationships, "sharedStrings").filter((target) => zip.has(target))) {
    await readXml(zip, path, (element) => {
      if (element.name !== "si") return false;
      const text = richText(element);
      size += text.length + 3;
      if (size > output.limit.bytes) throw pastLimit(output.label, output.limit);
      strings.push(text);
      return true;
    });
  }
  return strings;
}

function cellText(cell: Element, { strings, formats, output }: Workbook): string {
  const { t: type, s: style, vm: richValue } = cell.attributes;
  if (child(cell, "is")) return richText(child(cell, "is"));
  const value = textOf(child(cell, "v"));
  const formula = child(cell, "f");
  if (!value.trim())
    return formula && !(type === "str" && child(cell, "v")) ? uncalculated(textOf(formula), output) : "";
  if (type === "b") return isTrue(value) ? "TRUE" : "FALSE";
  if (type === "e" && richValue && !formula) return output.omit("embedded object");
  if (type === "s") {
    const text = strings[Number(value)];
    if (text === undefined) throw new Error("a cell's text is missing");
    return text;
  }
  return type && type !== "n" ? unescaped(value) : formats.show(value, countOf(style, 0));
}

function rowCells(row: Element, book: Workbook): string[] {
  const cells: string[] = [];
  let column = 0;
  for (const cell of children(row, "c")) {
    const letters = /^[A-Z]+/.exec(cell.attributes.r?.toUpperCase() ?? "")?.[0];
    column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) : column + 1;
    if (column > MAX_COLUMNS) throw new Error("a cell lies past the last column");
    const text = cellText(cell, book);
    if (text) cells[column - 1] = text;
  }
  return cells;
}

async function readSheet(path: string, book: Workbook): Promise<void> {
  const { zip, output } = book;
  const rows = new SheetRows(output);
  let number = 0;
  const sheet = await readXml(zip, path, (element) => {
    const { r, hidden, min, max } = element.attributes;
    if (element.name === "col" && isTrue(hidden)) output.add(hiddenColumns(countOf(min, 1), countOf(max, 1)));
    if (element.name !== "row") return false;
    number = countOf(r, number + 1);
    rows.add(number, rowCells(element, book), isTrue(hidden));
    return true;
  });
  const relationships = await relationshipsOf(zip, path);
  const merged = descendants(sheet, "mergeCell").map(({ attributes }) => attributes.ref);
  if (merged.length > 0) output.add(`[Merged cells: ${merged.join(", ")}]`);
  for (const { attributes } of descendants(sheet, "hyperlink")) {
    const address = relationships.get(attributes.id)?.target;
    if (address) output.add(`[Link in ${attributes.ref}: ${address}]`);
  }
  for (const margin of children(child(sheet, "headerFooter"))) {
    // Codes that start with & set fonts and places, or stand for the page number.
    const text = textOf(margin)
      .replace(/&(?:"[^"]*"|K[\dA-F+-]{6}|\d+|[A-Z&])/g, (code) => (code === "&&" ? "&" : " "))
      .trim();
    if (text) output.add(`[Page ${/Header/.test(margin.name) ? "header" : "footer"}: ${text}]`);
  }
  const comments = await optionalPart(zip, relationships, "comments");
  const authors = children(child(comments, "authors")).map(textOf);
  for (const note of descendants(comments, "comment")) {
    const author = authors[countOf(note.attributes.authorId, 0)]?.replace(/^tc=.*/, "");
    output.add(comment(author, richText(child(note, "text")), ` on ${note.attributes.ref}`));
  }
  for (const drawing of targetsOf(relationships, "drawing")) {
    const own = await relationshipsOf(zip, drawing);
    output.add(
      drawingText(await readXml(zip, drawing), { output, relationships: own, diagrams: await diagramTexts(zip, own) }),
    );
  }
  for (const _ of [...targetsOf(relationships, "oleObject"), ...targetsOf(relationships, "package")]) {
    output.add(output.omit("embedded object"));
  }
}

export async function readXlsx(zip: Zip, main: string, output: Output): Promise<void> {
  const relationships = await relationshipsOf(zip, main);
  const workbook = await readXml(zip, main);
  const countsFrom1904 = isTrue(child(workbook, "workbookPr")?.attributes.date1904);
  const formats = new NumberFormats(await optionalPart(zip, relationships, "styles"), countsFrom1904, output);
  const book = { zip, output, formats, strings: await sharedStrings(zip, relationships, output) };
  for (const sheet of children(child(workbook, "sheets"))) {
    output.heading(sheetTitle(sheet.attributes.name, /hidden/i.test(sheet.attributes.state ?? "")));
    // A sheet of macros has a name and no part.
    if (sheet.attributes.id) await readSheet(requiredTarget(relationships, sheet), book);
  }
}

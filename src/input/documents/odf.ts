import { OdfText } from "./odf-text.ts";
import type { Output } from "./output.ts";
import { hiddenColumns, SheetRows, sheetTitle } from "./sheet.ts";
import { type Consumer, child, children, countOf, descendants, type Element, readXml } from "./xml.ts";
import { encrypted, type Zip } from "./zip.ts";

const MANIFEST = "META-INF/manifest.xml";

function isHidden({ attributes }: Element): boolean {
  return attributes.visibility === "collapse" || attributes.visibility === "filter";
}

/** Reads each row as it closes, because a sheet can be far too long to hold. */
function sheetReader(text: OdfText, output: Output): Consumer {
  let sheet: { table: Element; rows: SheetRows; row: number; column: number } | undefined;
  return (element, ancestors) => {
    // The path to a sheet is document-content, body, spreadsheet, table.
    const table = ancestors[3] ?? element;
    if (ancestors[2]?.name !== "spreadsheet" || table.name !== "table") return false;
    if (sheet?.table !== table) {
      sheet = { table, rows: new SheetRows(output), row: 1, column: 1 };
      output.heading(
        sheetTitle(table.attributes.name, text.property(table, "table-properties", "display") === "false"),
      );
    }
    if (element.name === "table-row") {
      const repeats = countOf(element.attributes["number-rows-repeated"], 1);
      sheet.rows.add(sheet.row, text.cells(element), isHidden(element), repeats);
      sheet.row += repeats;
    } else if (element.name === "table-column") {
      const first = sheet.column;
      sheet.column += countOf(element.attributes["number-columns-repeated"], 1);
      if (isHidden(element)) output.add(hiddenColumns(first, sheet.column - 1));
    } else if (element === table) output.add(text.blocks(table));
    else return false;
    return true;
  };
}

/** An odt, ods, odp or odg. */
export async function readOdf(zip: Zip, output: Output): Promise<void> {
  if (zip.has(MANIFEST) && descendants(await readXml(zip, MANIFEST), "encryption-data").length > 0)
    throw encrypted(zip.label);
  const text = new OdfText(output);
  const keepStyle: Consumer = (element) => {
    if (element.name === "style" || element.name === "list-style") text.styles.set(element.attributes.name, element);
    return false;
  };
  const styles = zip.has("styles.xml") ? await readXml(zip, "styles.xml", keepStyle) : undefined;
  const readRow = sheetReader(text, output);
  let slides = 0;
  const content = await readXml(zip, "content.xml", (element, ancestors) => {
    if (ancestors[1]?.name !== "body") return keepStyle(element, ancestors);
    if (ancestors[2]?.name === "spreadsheet") return readRow(element, ancestors);
    if (ancestors.length !== 3) return false;
    if (element.name === "page") {
      const hidden = text.property(element, "drawing-page-properties", "visibility") === "hidden";
      output.heading(`Slide ${++slides}${hidden ? " (hidden)" : ""}`);
    }
    output.add(text.render(element).replace(/\n$/, element.name === "table" ? "\n" : ""));
    return true;
  });
  // A spreadsheet carries page styles that none of its sheets uses.
  const used = new Set([...text.styles.values()].map(({ attributes }) => attributes["master-page-name"]));
  const margins = descendants(styles, "master-page")
    .filter(({ attributes }) => child(content, "body", "text") || used.has(attributes.name))
    .flatMap((page) => children(page))
    .filter(({ attributes }) => attributes.display !== "false");
  for (const place of ["header", "footer"]) {
    const texts = margins.filter(({ name }) => name.startsWith(place)).map((margin) => text.blocks(margin).trim());
    output.section(`Page ${place}`, [...new Set(texts)]);
  }
  output.section("Footnotes", text.footnotes);
}

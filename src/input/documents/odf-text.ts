import { numeral } from "./numerals.ts";
import { comment, headingLine, linked, type Output, tableRow } from "./output.ts";
import { MAX_COLUMNS, uncalculated } from "./sheet.ts";
import { child, children, countOf, descendants, type Element, textOf } from "./xml.ts";

const UNREAD = new Set([
  "forms",
  "page-thumbnail",
  "binary-data",
  "number",
  "page-number",
  "page-count",
  "sheet-name",
  "index-title-template",
]);

/** Turns the elements of an OpenDocument file into text. */
export class OdfText {
  /** By name, both those of text and those of lists. */
  readonly styles = new Map<string | undefined, Element>();
  readonly footnotes: string[] = [];
  private readonly lastNumbers = new Map<Element | undefined, number>();
  private list?: { style?: Element; numbers: number[] };
  /** Text that was made by repeating, counted apart because it grows before any of it is written. */
  private repeated = 0;

  constructor(private readonly output: Output) {}

  /** A property of the style that the element names. */
  property(element: Element, group: string, name: string): string | undefined {
    return child(this.styles.get(element.attributes["style-name"]), group)?.attributes[name];
  }

  blocks(element: Element | undefined): string {
    return children(element)
      .map((node) => this.render(node))
      .join("");
  }

  cells(row: Element): string[] {
    const cells: string[] = [];
    let column = 0;
    for (const cell of children(row)) {
      const text = this.cell(cell);
      const end = Math.min(column + countOf(cell.attributes["number-columns-repeated"], 1), MAX_COLUMNS);
      if (text) this.needRoom((end - column - 1) * (text.length + 3));
      for (; text && column < end; column++) cells[column] = text;
      column = end;
    }
    return cells;
  }

  render(element: Element): string {
    const { name, attributes } = element;
    switch (name) {
      case "p":
        return `${this.inline(element)}\n`;
      case "h":
        return this.inline(element).replace(/.*\S.*/s, (text) =>
          headingLine(countOf(attributes["outline-level"], 1), text),
        );
      case "span":
        return this.span(element);
      case "a":
        return linked(this.inline(element), attributes.href);
      case "s":
        return this.repeat(" ", countOf(attributes.c, 1));
      case "tab":
        return "\t";
      case "line-break":
        return "\n";
      case "list":
        return this.items(element);
      case "table":
        return `\n${this.blocks(element)}\n`;
      case "table-row": {
        const cells = this.cells(element);
        return cells.length > 0
          ? this.repeat(`${tableRow(cells)}\n`, countOf(attributes["number-rows-repeated"], 1))
          : "";
      }
      case "note": {
        const mark = `[^${this.footnotes.length + 1}]`;
        this.footnotes.push(`${mark}: ${this.blocks(child(element, "note-body")).trim()}`);
        return mark;
      }
      case "annotation": {
        const body = children(element).filter((node) => node.name === "p" || node.name === "list");
        return ` ${comment(textOf(child(element, "creator")), body.map((node) => this.render(node)).join(""))}`;
      }
      case "tracked-changes":
        for (const _ of descendants(element, "deletion")) this.output.omit("tracked deletion");
        return "";
      case "frame":
        return this.frame(element);
      case "notes":
        return this.blocks(element).trim().replace(/.+/s, "Notes: $&\n");
      default:
        return UNREAD.has(name) || name.endsWith("-source") ? "" : this.inline(element);
    }
  }

  private needRoom(length: number): void {
    this.repeated += Math.max(length, 0);
    if (this.repeated > this.output.limit.bytes) this.output.needRoom(this.repeated);
  }

  private repeat(text: string, times: number): string {
    this.needRoom(text.length * (times - 1));
    return text.repeat(times);
  }

  private inline(element: Element): string {
    const holdsText = /^(?:p|h|span|a)$/.test(element.name);
    const text = (node: string): string => (holdsText || node.trim() ? node.replace(/\s*[\r\n]\s*/g, " ") : "");
    return element.children.map((node) => (typeof node === "string" ? text(node) : this.render(node))).join("");
  }

  private span(element: Element): string {
    const text = this.inline(element);
    if (!text.trim()) return text;
    const style = (name: string): string => this.property(element, "text-properties", name) ?? "";
    if (style("display") === "none") return `[hidden: ${text}]`;
    if (!/^(?:none)?$/.test(style("text-line-through-style"))) return `~~${text}~~`;
    return /^(?:super|[1-9])/.test(style("text-position")) && /^[-+−]?\d/.test(text) ? `^${text}` : text;
  }

  /** The paragraphs hold the value as it was shown. Programs that show nothing write only the attributes. */
  private cell(cell: Element): string {
    const text = this.blocks(cell).trim();
    if (child(cell, "p")) return text;
    const { formula, ...values } = cell.attributes;
    const value = ["string-value", "date-value", "time-value", "boolean-value", "value"]
      .map((name) => values[name])
      .find((found) => found !== undefined);
    return (
      (value ??
        (formula && !values["value-type"] ? uncalculated(formula.replace(/^(?:\w+:)?=/, ""), this.output) : "")) + text
    );
  }

  /** A frame's children are alternatives: a chart or table comes with a picture of itself. */
  private frame(frame: Element): string {
    const content = child(frame, "text-box") ?? child(frame, "table");
    if (content) {
      const text = this.blocks(content).trim();
      return text && frame.attributes.class === "title" ? headingLine(3, text) : text && `\n${text}\n`;
    }
    const description = textOf(child(frame, "desc") ?? child(frame, "title"));
    if (child(frame, "object") ?? child(frame, "object-ole")) return this.output.omit("embedded object", description);
    if (child(frame, "plugin")) return this.output.omit("audio or video clip", description);
    return child(frame, "image") ? this.output.omit("picture", description) : this.blocks(frame);
  }

  private items(list: Element): string {
    const outer = this.list;
    const style = this.styles.get(list.attributes["style-name"]) ?? outer?.style;
    const above = outer?.numbers ?? [];
    const levelAt = (depth: number): Element | undefined =>
      children(style).find(({ attributes }) => attributes.level === String(depth + 1));
    const level = levelAt(above.length);
    const format = level?.attributes ?? {};
    const continues = list.attributes["continue-numbering"] === "true" || list.attributes["continue-list"];
    let number = (continues ? this.lastNumbers.get(level) : undefined) ?? countOf(format["start-value"], 1) - 1;
    const lines = children(list).map((item) => {
      const isCounted = item.name === "list-item" && children(item)[0]?.name !== "list";
      if (isCounted) number = countOf(item.attributes["start-value"], number + 1);
      const numbers = [...above, number];
      this.list = { style, numbers };
      const text = this.blocks(item);
      if (!isCounted || !text.trim()) return text;
      const shown = numbers
        .map((count, depth) => numeral(count, levelAt(depth)?.attributes["num-format"]))
        .slice(-countOf(format["display-levels"], 1));
      const marker = format["num-format"]
        ? `${format["num-prefix"] ?? ""}${shown.join(".")}${format["num-suffix"] ?? ""}`.slice(0, 100)
        : "-";
      const heading = /^\n#+ /.exec(text)?.[0];
      return heading
        ? `${heading}${marker} ${text.slice(heading.length)}`
        : `${"  ".repeat(above.length)}${marker} ${text}`;
    });
    this.list = outer;
    this.lastNumbers.set(level, number);
    return lines.join("");
  }
}

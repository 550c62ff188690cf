// A form's values and a reader's comments lie over a page, and are no part of its text.

/** The fields used here of those that PDF.js sets in src/core/annotation.js. */
export interface Annotation {
  subtype: string;
  rect: [left: number, bottom: number, right: number, top: number];
  fieldType?: string;
  fieldName?: string;
  /** The field's tooltip. */
  alternativeText?: string;
  fieldValue?: string | string[] | null;
  password?: boolean;
  checkBox?: boolean;
  radioButton?: boolean;
  exportValue?: string;
  buttonValue?: string;
  options?: { exportValue: string; displayValue: string }[];
  /** The lines that it draws. */
  textContent?: string[];
  /** The text that a highlight covers. */
  overlaidText?: string;
  titleObj?: { str: string };
  contentsObj?: { str: string };
  file?: { filename: string };
}

/** A run of a page's text, and where it starts, in points from the bottom left. */
export interface Printed {
  text: string;
  x: number;
  y: number;
  width: number;
}

const MARKS: Record<string, string> = {
  Highlight: "Highlight",
  Underline: "Underline",
  Squiggly: "Underline",
  StrikeOut: "Strike-out",
  Caret: "Insertion",
  Stamp: "Stamp",
};
/** How far a label may be from its field, in points. */
const REACH = { left: 400, right: 30, above: 20 };

/** A field's own name is often like `f1_07[0]`, so the nearest printed words are given too. */
function printedLabel({ rect, fieldType }: Annotation, printed: Printed[]): string | undefined {
  const [left, bottom, right, top] = rect;
  const nearest = (runs: Printed[], distance: (run: Printed) => number, reach: number): string | undefined =>
    runs
      .filter((run) => distance(run) > -4 && distance(run) < reach)
      .sort((one, other) => distance(one) - distance(other))[0]?.text;
  const row = printed.filter(({ y }) => y > bottom - 4 && y < top);
  const column = printed.filter(({ x, width }) => x < right && x + width > left);
  const before = (reach: number): string | undefined => nearest(row, ({ x, width }) => left - x - width, reach);
  const after = fieldType === "Btn" ? nearest(row, ({ x }) => x - right, REACH.right) : undefined;
  return after ?? before(REACH.right) ?? nearest(column, ({ y }) => y - top, REACH.above) ?? before(REACH.left);
}

function fieldValue(field: Annotation): string {
  const { fieldValue: value, exportValue, buttonValue, options, textContent } = field;
  if (field.checkBox) {
    if (!value || value === "Off" || (exportValue && value !== exportValue)) return "not checked";
    return /^(?:yes|on|\d+)$/i.test(String(value)) ? "checked" : `checked (${value})`;
  }
  if (field.radioButton) return `${value && value === buttonValue ? "selected" : "not selected"} (${buttonValue})`;
  if (field.fieldType !== "Tx" && field.fieldType !== "Ch") return "";
  const shown = [value ?? []].flat().map((one) => options?.find((it) => it.exportValue === one)?.displayValue ?? one);
  const text = shown.join(", ").trim() || (field.fieldType === "Tx" ? (textContent ?? []).join("\n").trim() : "");
  if (!text) return "(empty)";
  return field.password ? "(a password, left out)" : text;
}

function fieldLine(field: Annotation, printed: Printed[]): string {
  const value = fieldValue(field);
  if (!value) return "";
  const name = field.alternativeText?.trim() || field.fieldName || "Field";
  const label = printedLabel(field, printed);
  return `${name}${label && !name.includes(label) ? ` (near "${label}")` : ""}: ${value}`;
}

function commentLine({ subtype, titleObj, contentsObj, textContent, overlaidText }: Annotation): string {
  const text = contentsObj?.str.trim() || textContent?.join("\n").trim();
  if (!text && !overlaidText) return "";
  const author = titleObj?.str ? ` by ${titleObj.str}` : "";
  return `${MARKS[subtype] ?? "Comment"}${author}${overlaidText ? ` on "${overlaidText}"` : ""}${text ? `: ${text}` : ""}`;
}

function section(heading: string, lines: string[]): string[] {
  const items = lines.filter(Boolean).map((line) => `- ${line.replace(/\r\n?|\n/g, "\n  ")}`);
  return items.length > 0 ? [[heading, ...items].join("\n")] : [];
}

/** Paragraphs to follow the text of the page. */
export function annotationTexts(annotations: Annotation[], runs: Printed[], page: number): string[] {
  const printed = runs.filter(({ text }) => /\p{L}/u.test(text));
  const fields = annotations.filter(({ subtype }) => subtype === "Widget");
  // A pop-up repeats the comment that it belongs to.
  const comments = annotations.filter(({ subtype }) => !["Widget", "Popup", "Link"].includes(subtype));
  return [
    ...section(
      `Form fields on page ${page}:`,
      fields.map((field) => fieldLine(field, printed)),
    ),
    ...section(`Comments on page ${page}:`, comments.map(commentLine)),
  ];
}

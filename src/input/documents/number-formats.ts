import { format, isDateFormat } from "numfmt";
import type { Output } from "./output.ts";
import { child, children, type Element } from "./xml.ts";

const ISO_DATE = "yyyy-mm-dd";
/** ECMA-376 part 1, 18.8.30. Those that follow the reader's region are given in a form that nobody misreads. */
const BUILT_IN: Record<string, string> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  5: "#,##0;(#,##0)",
  6: "#,##0;(#,##0)",
  7: "#,##0.00;(#,##0.00)",
  8: "#,##0.00;(#,##0.00)",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: ISO_DATE,
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: `${ISO_DATE} h:mm`,
  32: "h:mm",
  33: "h:mm:ss",
  37: "#,##0;(#,##0)",
  38: "#,##0;(#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;(#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
  ...Object.fromEntries(
    [27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58].map((id) => [id, ISO_DATE]),
  ),
};
const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel keeps this many, and so hides the noise of binary fractions. */
const DIGITS = 15;

/** Shows a cell's number in the format of its style. */
export class NumberFormats {
  private readonly patterns: (string | undefined)[];

  constructor(
    styles: Element | undefined,
    private readonly countsFrom1904: boolean,
    private readonly output: Output,
  ) {
    const own = new Map(
      children(child(styles, "numFmts")).map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
    );
    this.patterns = children(child(styles, "cellXfs")).map(
      ({ attributes: { numFmtId = "0" } }) => own.get(numFmtId) ?? BUILT_IN[numFmtId],
    );
  }

  show(value: string, style: number): string {
    const number = Number(value);
    if (!Number.isFinite(number)) return value;
    const pattern = this.patterns[style];
    const plain = /^-?\d+$/.test(value) ? value : String(Number(number.toPrecision(DIGITS)));
    if (!pattern || /^(?:general|@)$/i.test(pattern)) return plain;
    try {
      const isShifted = this.countsFrom1904 && isDateFormat(pattern) && !/\[(?:h+|m+|s+)\]/i.test(pattern);
      return format(pattern, isShifted ? number + DAYS_FROM_1900_TO_1904 : number).trim();
    } catch {
      this.output.remarks.add(`Cells in the format ${pattern} are sent as plain numbers.`);
      this.patterns[style] = undefined;
      return plain;
    }
  }
}

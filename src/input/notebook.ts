// A Jupyter notebook as its cells and text outputs. The formats: https://nbformat.readthedocs.io
import { asRecord, asRecords, type JsonRecord } from "../system/json.ts";
import { counted } from "../terminal/counted.ts";
import { withoutTerminalCodes } from "./terminal-log.ts";

type LeftOut = Record<"image" | "other output", number>;

/** Version 3 keeps an output's forms beside its other fields, under short names. */
const VERSION_3_TYPES: Record<string, string> = {
  text: "text/plain",
  html: "text/html",
  latex: "text/latex",
  markdown: "text/markdown",
  json: "application/json",
  javascript: "application/javascript",
  pdf: "application/pdf",
  png: "image/png",
  jpeg: "image/jpeg",
  svg: "image/svg+xml",
};
/** The plain form of an object that has only a richer one, such as `<IPython.core.display.HTML object>`. */
const STAND_IN = /^<[^\n]*>$/;
const INLINE_IMAGE = /data:image\/[\w.+-]+;base64,[\w+/=]{100,}/g;

/** Text is stored whole, or as a list of lines. The oldest files leave out the ends of those lines. */
function textOf(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === "string" ? value : "";
  return value.join(value.some((line) => /[\r\n]/.test(line)) ? "" : "\n");
}

function formsOf(output: JsonRecord): JsonRecord {
  if (output.data) return asRecord(output.data);
  return Object.fromEntries(
    Object.entries(VERSION_3_TYPES).flatMap(([key, type]) => (key in output ? [[type, output[key]]] : [])),
  );
}

async function richText(forms: JsonRecord): Promise<string> {
  const json = forms["application/json"];
  const html = textOf(forms["text/html"]);
  return (
    textOf(forms["text/markdown"]) ||
    textOf(forms["text/latex"]) ||
    (json === undefined ? "" : typeof json === "string" ? json : JSON.stringify(json)) ||
    (html && (await import("./html.ts")).readableText(html))
  );
}

async function outputText(output: JsonRecord, leftOut: LeftOut): Promise<string> {
  if (output.output_type === "error" || output.output_type === "pyerr") {
    const trace = withoutTerminalCodes(Array.isArray(output.traceback) ? output.traceback.join("\n") : "");
    const error = `${output.ename}: ${output.evalue}`;
    return `[Error]\n${trace.includes(error) ? trace : `${trace}\n${error}`.trim()}`;
  }
  const forms = formsOf(output);
  const types = Object.keys(forms);
  const plain = withoutTerminalCodes(textOf(forms["text/plain"])).trimEnd();
  const isStandIn = output.output_type !== "stream" && (!plain || STAND_IN.test(plain));
  const rich = isStandIn ? await richText(forms) : "";
  const lines = [(output.name ?? output.stream) === "stderr" ? "[Standard error]" : "[Output]", rich || plain];
  const image = types.find((type) => type.startsWith("image/"));
  // Widgets and interactive charts are of a vendor's own type.
  const other = types.find((type) => (isStandIn ? !rich && type !== "text/plain" : /vnd\.(?!google\.cola)/.test(type)));
  if (image ?? other) {
    leftOut[image ? "image" : "other output"]++;
    lines.push(`[${image ?? other} left out]`);
  }
  return lines.filter(Boolean).join("\n");
}

async function cellText(cell: JsonRecord, index: number, leftOut: LeftOut): Promise<string> {
  const count = cell.execution_count ?? cell.prompt_number;
  const heading = cell.cell_type === "heading" ? `${"#".repeat(Math.min(Number(cell.level) || 1, 6))} ` : "";
  const parts = [
    `[Cell ${index + 1}: ${cell.cell_type}${typeof count === "number" ? `, In [${count}]` : ""}]`,
    heading + textOf(cell.source ?? cell.input).trimEnd(),
  ];
  leftOut.image += Object.keys(asRecord(cell.attachments)).length;
  for (const output of asRecords(cell.outputs)) parts.push(await outputText(output, leftOut));
  return parts.join("\n").replace(INLINE_IMAGE, () => {
    leftOut.image++;
    return "[image left out]";
  });
}

function parsed(json: string): JsonRecord {
  try {
    return asRecord(JSON.parse(json));
  } catch {
    return {};
  }
}

/** Undefined for other JSON, and for a notebook that is damaged. `leftOut` is such as `2 images`, or empty. */
export async function notebookText(json: string): Promise<{ text: string; leftOut: string } | undefined> {
  const { nbformat, cells, worksheets, metadata } = parsed(json);
  if (typeof nbformat !== "number" || !Array.isArray(cells ?? worksheets)) return undefined;
  const all = cells ? asRecords(cells) : asRecords(worksheets).flatMap((sheet) => asRecords(sheet.cells));
  const { kernelspec, language_info } = asRecord(metadata);
  const language =
    asRecord(language_info).name ?? asRecord(kernelspec).language ?? all.find((cell) => cell.language)?.language;
  const leftOut: LeftOut = { image: 0, "other output": 0 };
  const parts = [`Jupyter notebook${language ? ` (${language})` : ""}`];
  for (const [index, cell] of all.entries()) parts.push(await cellText(cell, index, leftOut));
  const counts = Object.entries(leftOut).flatMap(([noun, count]) => (count > 0 ? [counted(count, noun)] : []));
  return { text: parts.join("\n\n"), leftOut: counts.join(" and ") };
}

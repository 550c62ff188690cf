import { messageOf, YoError } from "../../system/errors.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import type { Limit } from "../limits.ts";
import { unknownFormat, unreadKind } from "../unknown-format.ts";
import { Output } from "./output.ts";
import { relationshipsOf, targetsOf } from "./relationships.ts";
import { Zip } from "./zip.ts";

const USUAL_MAIN_PARTS = ["word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"];

/** Goes by the root element, since the main part may have any name. */
async function rootName(zip: Zip, path: string): Promise<string | undefined> {
  for await (const chunk of zip.chunks(path)) {
    return /<(?:\w+:)?(\w+)/.exec(chunk.toString("latin1").replaceAll("\0", ""))?.[1];
  }
  return undefined;
}

async function readInto(output: Output, bytes: Buffer): Promise<void> {
  const { label } = output;
  const zip = new Zip(bytes, label);
  if (zip.has("META-INF/container.xml")) return (await import("./epub.ts")).readEpub(zip, output);
  if (
    zip.has("encrypted-package") ||
    (zip.has("content.xml") && (zip.has("mimetype") || zip.has("META-INF/manifest.xml")))
  ) {
    return (await import("./odf.ts")).readOdf(zip, output);
  }
  if (zip.has("xl/workbook.bin")) {
    throw unreadKind(label, "a binary Excel workbook (xlsb)", "Convert it: soffice --headless --convert-to xlsx FILE");
  }
  if (zip.has("Index/Document.iwa")) {
    throw unreadKind(label, "a Pages, Numbers or Keynote file", "Convert it: soffice --headless --convert-to pdf FILE");
  }
  const main =
    targetsOf(await relationshipsOf(zip, ""), "officeDocument")[0] ?? USUAL_MAIN_PARTS.find((path) => zip.has(path));
  const root = main && (await rootName(zip, main));
  if (main && root === "document") return (await import("./docx.ts")).readDocx(zip, main, output);
  if (main && root === "workbook") return (await import("./xlsx.ts")).readXlsx(zip, main, output);
  if (main && root === "presentation") return (await import("./pptx.ts")).readPptx(zip, main, output);
  if (main && USUAL_MAIN_PARTS.includes(main)) throw new Error(`${main} holds no document`);
  throw unknownFormat(bytes, label);
}

/** The text of an office document or e-book, as Markdown. A notice says what it leaves out. */
export async function documentText(bytes: Buffer, label: string, limit: Limit, reporter: Reporter): Promise<string> {
  const output = new Output(label, limit);
  await readInto(output, bytes).catch((cause) => {
    if (cause instanceof YoError) throw cause;
    const message = `${label} is a damaged document or zip archive: ${messageOf(cause)}.`;
    throw new YoError("input", message, "Download or save it again.", { cause });
  });
  const notice = output.notice();
  if (!output.hasText) {
    throw new YoError(
      "input",
      `${label} has no text. ${notice}`.trim(),
      "If it holds pictures, attach them as images.",
    );
  }
  if (notice) reporter.notice(`${label}: ${notice}`);
  return output.text();
}

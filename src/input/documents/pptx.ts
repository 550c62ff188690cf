import { diagramTexts, drawingText } from "./drawing.ts";
import { comment, type Output } from "./output.ts";
import { optionalPart, relationshipsOf, requiredTarget, targetsOf } from "./relationships.ts";
import { child, children, descendants, readXml, textOf } from "./xml.ts";
import type { Zip } from "./zip.ts";

export async function readPptx(zip: Zip, main: string, output: Output): Promise<void> {
  const parts = await relationshipsOf(zip, main);
  const people = [
    ...children(await optionalPart(zip, parts, "commentAuthors")),
    ...children(await optionalPart(zip, parts, "authors")),
  ];
  const authors = new Map(people.map(({ attributes }) => [attributes.id, attributes.name]));
  // The order is that of this list, not of the parts' names.
  for (const [index, entry] of children(child(await readXml(zip, main), "sldIdLst")).entries()) {
    const path = requiredTarget(parts, entry);
    const relationships = await relationshipsOf(zip, path);
    const part = { output, relationships, diagrams: await diagramTexts(zip, relationships) };
    const slide = await readXml(zip, path);
    output.heading(`Slide ${index + 1}${/^(?:0|false)$/.test(slide.attributes.show ?? "") ? " (hidden)" : ""}`);
    output.add(drawingText(slide, part));
    for (const notesPath of targetsOf(relationships, "notesSlide")) {
      const notesPart = { ...part, relationships: await relationshipsOf(zip, notesPath) };
      const notes = drawingText(await readXml(zip, notesPath), notesPart).trim();
      if (notes) output.add(`Notes: ${notes}`);
    }
    for (const thread of children(await optionalPart(zip, relationships, "comments"), "cm")) {
      for (const remark of [thread, ...descendants(thread, "reply")]) {
        const body = child(remark, "txBody");
        output.add(
          comment(
            authors.get(remark.attributes.authorId),
            body ? drawingText(body, part) : textOf(child(remark, "text")),
          ),
        );
      }
    }
  }
}

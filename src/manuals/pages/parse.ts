import type { Entry, Manual, Option, Source } from "../manual.ts";
import { type Include, interpret } from "../roff/interpreter.ts";
import { readMan } from "../roff/man.ts";
import { readMdoc } from "../roff/mdoc.ts";
import type { Block } from "../roff/outline.ts";
import { parseOptionTerms, usesCapitalValues } from "./option-terms.ts";
import { type Listed, listSubcommands, titledSubcommands } from "./subcommands.ts";
import { synopsisOptions } from "./synopsis-options.ts";

interface Page {
  readonly name: string;
  readonly source: Source;
  readonly include?: Include;
}

function sectionText(blocks: readonly Block[], heading: RegExp): string[] {
  return blocks
    .filter((block) => heading.test(block.heading))
    .flatMap((block) => [...block.terms, ...block.paragraphs]);
}

/** Reads a page in either roff dialect. */
export function parseManual(roff: string, { name, source, include }: Page): Manual {
  const lines = interpret(roff, include);
  const blocks = lines.some((line) => line.macro === "Sh") ? readMdoc(lines) : readMan(lines);
  const capitalisesValues = usesCapitalValues(blocks.flatMap((block) => block.terms));
  const options: Option[] = [];
  const entries: Entry[] = [];
  const listed: Listed[] = [];
  for (const { terms, paragraphs, heading, subheading, isNested } of blocks) {
    if (terms.length === 0 || /^synopsis$/i.test(heading)) continue;
    const entry = { term: terms.join(", "), description: paragraphs.join("\n"), heading };
    const forms = parseOptionTerms(terms, capitalisesValues);
    if (forms.length === 0) entries.push(entry);
    if (forms.length === 0 && !isNested) listed.push({ ...entry, subheading });
    for (const form of forms) options.push({ ...entry, ...form });
  }
  const title = sectionText(blocks, /^name$/i)[0] ?? "";
  const prose = blocks.filter((block) => block.terms.length === 0);
  const synopsis = sectionText(blocks, /^(?:synopsis|usage)$/i).join("\n");
  const titled = titledSubcommands(
    name,
    blocks.map((block) => block.subheading),
  );
  return {
    name,
    source,
    summary: title.replace(/^.*?(?:^| )(?:--?|[–—]) /, ""),
    synopsis,
    description: sectionText(prose, /^description$/i)[0] ?? "",
    options,
    unlisted: synopsisOptions(synopsis, sectionText(blocks, /^(?!synopsis|usage|example)/i), options),
    entries,
    subcommands: titled.length > 1 ? titled : listSubcommands(name, synopsis, listed),
  };
}

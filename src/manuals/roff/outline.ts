import { JOIN } from "./escapes.ts";

/** A tagged entry or, with no `terms`, a stretch of prose. */
export interface Block {
  readonly heading: string;
  readonly terms: string[];
  readonly paragraphs: string[];
}

function tidy(text: string): string {
  return text.replace(/\s+/g, " ").replaceAll(`${JOIN} `, "").replaceAll(JOIN, "").trim();
}

/** Collects the blocks of a page, for both dialects. `depth` is how far the text is indented. */
export class Outline {
  private readonly blocks: Block[] = [];
  private open: { block: Block; depth: number }[] = [];
  private words: string[] = [];
  heading = "";
  depth = 0;

  write(text: string): void {
    // JOIN alone ties the previous word to the next.
    this.words.push(text === JOIN ? (this.words.pop() ?? "") + JOIN : text);
  }

  /** The paragraph being written, as it came. */
  get pending(): readonly string[] {
    return this.words;
  }

  takeParagraph(): string {
    const text = tidy(this.words.join(" "));
    this.words = [];
    return text;
  }

  endParagraph(): void {
    const text = this.takeParagraph();
    if (!text) return;
    const entry = this.open.at(-1)?.block;
    if (entry) entry.paragraphs.push(text);
    else this.blocks.push({ heading: this.heading, terms: [], paragraphs: [text] });
  }

  /** Ends the entries that began at `depth` or deeper. */
  closeEntries(depth: number = this.depth): void {
    this.endParagraph();
    while ((this.open.at(-1)?.depth ?? -1) >= depth) this.open.pop();
  }

  startSection(heading: string): void {
    this.closeEntries(0);
    this.heading = tidy(heading);
    this.depth = 0;
  }

  /** Tags with no text between them share one entry. */
  startEntry(tag: string): void {
    this.endParagraph();
    const term = tidy(tag);
    if (!term) return;
    const last = this.open.at(-1);
    if (last?.depth === this.depth && last.block.paragraphs.length === 0 && last.block === this.blocks.at(-1)) {
      last.block.terms.push(term);
      return;
    }
    this.closeEntries();
    const block = { heading: this.heading, terms: [term], paragraphs: [] };
    this.blocks.push(block);
    this.open.push({ block, depth: this.depth });
  }

  finish(): Block[] {
    this.endParagraph();
    return this.blocks;
  }
}

import { JOIN } from "./escapes.ts";

/** A tagged entry or, with no `terms`, a stretch of prose. */
export interface Block {
  readonly heading: string;
  readonly subheading: string;
  /** Whether this lies inside another entry, as the values of an option do. */
  readonly isNested: boolean;
  readonly terms: string[];
  readonly paragraphs: string[];
}

const HEADING_DEPTH = -1;
const MAX_ANNOUNCED = 12;
const BULLETED_OPTION = /^(--?[\w#][^:]{0,80}):(?: (.*))?$/;

function tidy(text: string): string {
  return text.replace(/\s+/g, " ").replaceAll(`${JOIN} `, "").replaceAll(JOIN, "").trim();
}

/** Collects the blocks of a page, for both dialects. `depth` is how far the text is indented. */
export class Outline {
  private readonly blocks: Block[] = [];
  private open: { block: Block; depth: number }[] = [];
  /** The list that an entry's opening announces, as "File is of type c:" does. */
  private readonly announced = new Map<Block, Block[]>();
  private words: string[] = [];
  private followsBullet = false;
  private bulletEntry: Block | undefined;
  heading = "";
  subheading = "";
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
    const [, tag, rest] = (this.followsBullet && BULLETED_OPTION.exec(text)) || [];
    this.followsBullet = false;
    if (tag) {
      this.startEntry(tag);
      this.bulletEntry = this.open.at(-1)?.block;
      if (rest) this.bulletEntry?.paragraphs.push(rest);
      return;
    }
    const entry = this.open.at(-1)?.block;
    if (entry) entry.paragraphs.push(text);
    else this.addBlock([], [text]);
  }

  /** An item of a list. Ronn writes options so, as `-a, --all: text`; inside another entry it is only text. */
  startBullet(): void {
    this.endParagraph();
    const last = this.open.at(-1);
    this.followsBullet = !last || (last.block === this.bulletEntry && last.depth === this.depth);
  }

  private addBlock(terms: string[], paragraphs: string[]): Block {
    const block = {
      heading: this.heading,
      subheading: this.subheading,
      isNested: this.open.length > 0,
      terms,
      paragraphs,
    };
    this.blocks.push(block);
    return block;
  }

  /** Ends the entries that began at `depth` or deeper. */
  closeEntries(depth: number = this.depth): void {
    this.endParagraph();
    this.followsBullet = false;
    while ((this.open.at(-1)?.depth ?? -Infinity) >= depth) this.open.pop();
  }

  startSection(heading: string, subheading = ""): void {
    this.closeEntries(HEADING_DEPTH);
    this.subheading = subheading;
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
    const parent = this.open.at(-1)?.block;
    const block = this.addBlock([term], []);
    if (parent?.paragraphs.length === 1 && parent.paragraphs[0]?.endsWith(":")) {
      const items = this.announced.get(parent) ?? [];
      if (items.length < MAX_ANNOUNCED) this.announced.set(parent, [...items, block]);
    }
    this.open.push({ block, depth: this.depth });
  }

  /** An entry whose tag is a heading, and which so lasts until the next heading. */
  startHeadingEntry(title: string): void {
    this.open.push({ block: this.addBlock([title], []), depth: HEADING_DEPTH });
  }

  /** Whether text at the present depth would go to an entry. */
  get isInEntry(): boolean {
    return this.open.length > 0;
  }

  get awaitsDescription(): boolean {
    return this.open.at(-1)?.block.paragraphs.length === 0;
  }

  finish(): Block[] {
    this.endParagraph();
    for (const [parent, items] of this.announced) {
      const gists = items.map(({ terms, paragraphs }) =>
        `${terms.join(", ")} ${paragraphs[0]?.split(/[.;](?: |$)/, 1)[0] ?? ""}`.trim(),
      );
      parent.paragraphs.splice(1, 0, `${gists.join("; ")}.`);
    }
    return this.blocks;
  }
}

import { decodeText, isEncodingGuessed } from "../system/decode.ts";

type Encoding = Record<"bom" | "lf" | "cr", Buffer>;

const encodingOf = (bom: string, unit: string): Encoding => ({
  bom: Buffer.from(bom, "hex"),
  lf: Buffer.from(unit.replace("_", "0a"), "hex"),
  cr: Buffer.from(unit.replace("_", "0d"), "hex"),
});
const MARKED = [
  encodingOf("fffe0000", "_000000"),
  encodingOf("0000feff", "000000_"),
  encodingOf("fffe", "_00"),
  encodingOf("feff", "00_"),
  encodingOf("efbbbf", "_"),
];
const SAMPLE_BYTES = 8192;

/** Without a BOM, a wide encoding is the one whose BOM would not change how the start is read. */
function findEncoding(start: Buffer): Encoding {
  const readsAlike = ({ bom, lf }: Encoding): boolean =>
    lf.length > 1 && start.includes(0) && decodeText(Buffer.concat([bom, start])) === decodeText(start);
  const marked = MARKED.find(({ bom }) => bom.equals(start.subarray(0, bom.length)));
  return marked ?? MARKED.find(readsAlike) ?? encodingOf("", "_");
}

/** The offset after the last whole `unit`, or 0. */
function endOfLast(bytes: Buffer, unit: Buffer): number {
  let at = bytes.lastIndexOf(unit);
  while (at > 0 && at % unit.length > 0) at = bytes.lastIndexOf(unit, at - 1);
  return at < 0 ? 0 : at + unit.length;
}

/** Cuts after line ends, so that neither a character nor a CRLF is split. */
function* wholeLines(blocks: Iterable<Buffer>, { lf, cr }: Encoding): Generator<Buffer> {
  let held: Buffer[] = [];
  let ready: Buffer[] = [];
  for (const block of blocks) {
    const end = endOfLast(block, lf) || endOfLast(block.subarray(0, -cr.length), cr);
    if (end > 0) {
      if (ready.length > 0) yield Buffer.concat(ready);
      ready = [...held, block.subarray(0, end)];
      held = [];
    }
    held.push(block.subarray(end));
  }
  yield Buffer.concat([...ready, ...held]);
}

/** The lines of a text that is decoded a block at a time. They can be read more than once. */
export class Lines {
  isGuessed = false;
  private readonly encoding: Encoding;
  private readonly separator: string;

  constructor(private readonly blocks: Iterable<Buffer>) {
    const [first = Buffer.alloc(0)] = blocks;
    this.encoding = findEncoding(first.subarray(0, SAMPLE_BYTES));
    this.separator = this.hasInnerLineFeed() ? "\n" : "\r";
  }

  private hasInnerLineFeed(): boolean {
    let endsInLineFeed = false;
    for (const text of this.texts()) {
      const body = text.trimEnd();
      if (body.includes("\n") || (body && endsInLineFeed)) return true;
      endsInLineFeed ||= text.includes("\n");
    }
    return false;
  }

  private *texts(): Generator<string> {
    const { bom } = this.encoding;
    let isFirst = true;
    let guessed: Buffer | undefined;
    for (const piece of wholeLines(this.blocks, this.encoding)) {
      const bytes = isFirst && bom.equals(piece.subarray(0, bom.length)) ? piece : Buffer.concat([bom, piece]);
      isFirst = false;
      const isGuessed = isEncodingGuessed(bytes);
      this.isGuessed ||= isGuessed;
      if (isGuessed && guessed && bom.length === 0) {
        // A block with few accents is too little to go by, so the first that needed a guess is decoded with it.
        const text = decodeText(Buffer.concat([guessed, bytes]));
        const ends = guessed.toString("latin1").match(/\r\n?|\n/g)?.length ?? 0;
        const end = /[\r\n]/g;
        for (let count = 0; count < ends; count++) end.test(text);
        yield text.slice(end.lastIndex);
      } else yield decodeText(bytes);
      if (isGuessed) guessed ??= bytes;
    }
  }

  *[Symbol.iterator](): Generator<string> {
    let rest = "";
    for (const text of this.texts()) {
      const lines = text.split(this.separator);
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      yield* lines;
    }
    yield rest;
  }
}

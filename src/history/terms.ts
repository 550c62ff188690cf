// FTS5's own tokenizers drop symbols and take a Chinese sentence for one word, so yo hands it ready-made terms.

/** Scripts in which words are not set off by spaces. Each of their characters is a term. */
const UNSPACED = "\\u0e00-\\u0eff\\u1000-\\u109f\\u1780-\\u17ff\\u2e80-\\ud7ff\\uf900-\\ufaff\\u{20000}-\\u{3ffff}";
// Unicode classes are slow to compile, so plain ASCII text never meets them.
const NOT_ASCII = /[^\0-\x7f]/;
const WORD_CHARACTER = `[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}]]`;
const SHORTEST_PREFIX = 4;

/** Without case or Latin accents. An offset in the result is also one in the text's NFC form. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const plain = text.normalize("NFC").replace(/[\xc0-\u024f]/g, (letter) => letter.normalize("NFD").charAt(0));
  return plain.toLowerCase().replaceAll("ς", "σ");
}

/** The words of folded text, and each other character that is not a space. */
function piecesOf(folded: string): string[] {
  return folded.match(NOT_ASCII.test(folded) ? new RegExp(`${WORD_CHARACTER}+|\\S`, "gv") : /[a-z0-9]+|\S/g) ?? [];
}

/** The tokenizer splits at ASCII symbols, so they are spelled by number. */
const asTerm = (piece: string): string => (/^[^a-z0-9\x80-\uffff]/.test(piece) ? `§${piece.charCodeAt(0)}` : piece);

export const termsOf = (text: string): string[] => [...new Set(piecesOf(fold(text).toWellFormed()))].map(asTerm);

let wordCharacter: RegExp | undefined;

function isWordCharacter(character: string): boolean {
  if (character < "\x80") return /[a-z0-9]/.test(character);
  wordCharacter ??= new RegExp(`^${WORD_CHARACTER}`, "v");
  return wordCharacter.test(character);
}

/** One word of a search. It matches whole words, and from four letters on also the start of longer ones. */
export class SearchWord {
  private readonly text: string;
  private readonly pieces: string[];
  private readonly isPrefix: boolean;

  constructor(typed: string) {
    this.text = fold(typed).toWellFormed();
    this.pieces = piecesOf(this.text);
    this.isPrefix = (this.pieces.at(-1)?.length ?? 0) >= SHORTEST_PREFIX;
  }

  /** What a conversation that holds the word has in the index. No term has a quote in it. */
  get terms(): { term: string; isPrefix: boolean }[] {
    const last = this.pieces.length - 1;
    return this.pieces.map((piece, at) => ({ term: asTerm(piece), isPrefix: this.isPrefix && at === last }));
  }

  /** Where the word first is in folded text, or -1. */
  indexIn(folded: string): number {
    const { text } = this;
    const checksStart = isWordCharacter(text.charAt(0));
    const checksEnd = !this.isPrefix && isWordCharacter(text.slice(-1));
    for (let at = folded.indexOf(text); at >= 0; at = folded.indexOf(text, at + 1)) {
      if (checksStart && isWordCharacter(folded.charAt(at - 1))) continue;
      if (!checksEnd || !isWordCharacter(folded.charAt(at + text.length))) return at;
    }
    return -1;
  }
}

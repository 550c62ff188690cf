/** The upper halves of the two DOS code pages, which TextDecoder lacks. */
const DOS_PAGES: Record<string, string> = {
  cp437:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  cp850:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
};

/** Pages for the Latin script, likeliest first, with the letters of each language that they serve. */
const WESTERN = ["àâçéèêëîïôùûüœæ", "äöüßé", "áéíóúñüç", "áéèëíïóöúü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé", "áéíóúþðæö"];
const LATIN_PAGES: Record<string, string[]> = {
  "windows-1252": WESTERN,
  "windows-1250": ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"],
  cp850: WESTERN,
  cp437: WESTERN,
  macintosh: WESTERN,
  "windows-1254": ["çğıİöşüâ"],
  "iso-8859-2": ["ąćęłńóśźż", "áčďéěíňóřšťúůýž"],
};

/** Pages for other alphabets, with the letters that make up most of any text. */
const RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйі";
const ALPHABET_PAGES: Record<string, string> = {
  "windows-1251": RUSSIAN,
  "koi8-r": RUSSIAN,
  ibm866: RUSSIAN,
  "windows-1253": "αοιετσνηυρπκμλςάέίόήωδγύ",
  "windows-1255": "יוהלארתבמשנםעדקחכפ",
  "windows-1256": "اليمونرتبةعدسفهكقأحج",
};

/** Pages of two bytes a character, with the bytes of their punctuation and everyday characters. */
const WIDE_PAGES: Record<string, RegExp> = {
  "euc-kr": /[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]/,
  gb18030: /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/,
  shift_jis: /[\x81-\x83\x88-\x98]./,
  "euc-jp": /[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/,
  big5: /[\xa1\xa4-\xc6]./,
};

const PAGES = [LATIN_PAGES, WIDE_PAGES, ALPHABET_PAGES].flatMap(Object.keys);
const SAMPLE_BYTES = 16 * 1024;

const UNUSUAL_SYMBOL = /[^\0-\x7f\p{L}\xa0‘’“”„«»–—…•·€£¥°©®™§±×²³½¼¿¡№─-▓]/gu;
const SYMBOL_IN_WORD = /(?<=\p{L})[^\0-\x7f\p{L}\xa0’–—…](?=\p{L})|(?<=\p{L})[¿¡£¥©§±„─-▓]|[’”…³─-▓](?<!\p{L}.)\p{L}/gu;
const CAPITAL_IN_WORD = /(?![a-z][A-Z])\p{Ll}\p{Lu}|(?![A-Z]{2}[a-z]|..ß)\p{Lu}{2}\p{Ll}/gu;
const BROKEN_BOX = /(?![─═])([─-▓])(?![─═]|\1)(?=[─-▓])/gu;
const LONE_LETTER = /(?<![\p{L}\d])(?![àáåèéêíóôøúºªµ])[^\P{L}\0-\x7f](?!\p{L})/giu;
const ACCENTS_IN_A_ROW = /(?=[^\P{L}\0-\x7f]{3})./gu;
const MIXED_SCRIPTS = /[a-zA-Z](?=[^\P{L}\p{sc=Latin}])|[^\P{L}\p{sc=Latin}](?=[a-zA-Z])/gu;
const UNSPACED_KOREAN = /[가-힣]{9}/g;
const LONE_WIDE_CHARACTER = /[a-zA-Z][^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f][a-zA-Z]/gu;

function decodeAs(page: string, bytes: Uint8Array): string {
  const upperHalf = DOS_PAGES[page];
  if (!upperHalf) return new TextDecoder(page as Bun.Encoding).decode(bytes);
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => upperHalf.charAt(byte.charCodeAt(0) - 0x80));
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function lettersOutside(alphabet: string, text: string): number {
  return count(text, new RegExp(`[^\\P{L}\\0-\\x7f${alphabet}]`, "giu"));
}

/** How unlike writing the sample is when read in `page`. Zero is faultless. */
function oddness(page: string, sample: Buffer): number {
  const text = decodeAs(page, sample);
  const invalid = 3 * count(text, /[\x80-\x9f\ufffd](?!$)/g);
  const everyday = WIDE_PAGES[page];
  if (everyday) {
    const pairs = sample.toString("latin1").match(/[\x80-\xff].?/gs) ?? [];
    const rare = pairs.filter((pair) => !everyday.test(pair)).length;
    return invalid + rare + 2 * count(text, LONE_WIDE_CHARACTER) + count(text, UNSPACED_KOREAN);
  }
  const misplaced = [UNUSUAL_SYMBOL, SYMBOL_IN_WORD, CAPITAL_IN_WORD, BROKEN_BOX].reduce(
    (sum, fault) => sum + count(text, fault),
    invalid,
  );
  const alphabet = ALPHABET_PAGES[page];
  if (alphabet) {
    const shouted = count(text, /[^\P{Lu}A-Z]{2}/gu) / 4;
    const lone = count(text, /(?<!\p{L})[^\P{L}\0-\x7f](?!\p{L})/gu) / 2;
    return misplaced + 2 * count(text, MIXED_SCRIPTS) + lettersOutside(alphabet, text) / 2 + shouted + lone;
  }
  const foreign = Math.min(...(LATIN_PAGES[page] ?? []).map((letters) => lettersOutside(letters, text)));
  const unwritten = count(text, ACCENTS_IN_A_ROW) + count(text, LONE_LETTER) / 2;
  // Western text, such as a list of names, often mixes languages, so one foreign letter is free.
  return misplaced + unwritten + (page === "windows-1252" ? Math.max(0, foreign - 1) / 2 : foreign);
}

/** The lines that are not plain ASCII, which may be few and far down. */
function sampleOf(bytes: Uint8Array): Buffer {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  let sample = "";
  for (const [piece] of whole.matchAll(/[^\n]{0,12}[\x80-\xff][^\n]{0,4000}/g)) {
    sample += `${piece}\n`;
    if (sample.length > SAMPLE_BYTES) break;
  }
  return Buffer.from(sample, "latin1");
}

/**
 * Reads bytes in the code page that gives the likeliest text. A detector such as chardet knows no DOS or Mac page,
 * needs a few sentences, and would add most of a megabyte to the download.
 */
export function decodeCodePage(bytes: Uint8Array): string {
  const sample = sampleOf(bytes);
  const scores = PAGES.map((page) => oddness(page, sample));
  return decodeAs(PAGES[scores.indexOf(Math.min(...scores))] ?? "windows-1252", bytes);
}

import { analyse } from "chardet";
import { COMMON_CHINESE, COMMON_JAPANESE, COMMON_KOREAN } from "./decode-common-characters.ts";
import { codePageNamed, decodeAs } from "./decode-tables.ts";

/** Pages for the Latin script, likeliest first, with the letters of each language that they serve. */
const WESTERN = ["àâçéèêëîïôùûüœæ", "äöüßé", "áéíóúñüç", "áéèëíïóöúü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé", "áéíóúþðæö"];
const CENTRAL = ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"];
const TURKISH = ["çğıİöşüâî"];
const LATIN_PAGES: Record<string, string[]> = {
  "windows-1252": WESTERN,
  "windows-1250": CENTRAL,
  cp850: WESTERN,
  cp437: WESTERN,
  macintosh: WESTERN,
  "windows-1254": TURKISH,
  "iso-8859-2": CENTRAL,
  "windows-1257": ["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"],
  "iso-8859-15": WESTERN,
  cp852: CENTRAL,
  cp857: TURKISH,
};

/** Pages for other alphabets, with their letters, commonest first. */
const RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйіжшхюцъщэфєї";
const GREEK = "αοιετσνηυρπκμλςάέίόήωδγύχθφβώξζ";
const ARABIC = "اليمونرتبةعدسفهكقأحجشصطخإىزضغذثئءپچگک";
const ALPHABET_PAGES: Record<string, string> = {
  "windows-1251": RUSSIAN,
  "koi8-r": RUSSIAN,
  ibm866: RUSSIAN,
  "windows-1253": GREEK,
  "windows-1255": "יוהלארתבמשנםעדקחכפןסגטצזךף",
  "windows-1256": ARABIC,
  "iso-8859-5": RUSSIAN,
  "koi8-u": RUSSIAN,
  "x-mac-cyrillic": RUSSIAN,
  cp855: RUSSIAN,
  "iso-8859-7": GREEK,
  "iso-8859-6": ARABIC,
  "windows-874": "านรอกเงมยลวดทสตะปบคหแพขจไชใโำผถขซณศษ",
};

/** Pages of two bytes a character, with the bytes of their punctuation and everyday characters. */
const WIDE_PAGES: Record<string, RegExp> = {
  "euc-kr": /[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]/,
  gb18030: /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/,
  shift_jis: /[\x81-\x83\x88-\x98]./,
  "euc-jp": /[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/,
  big5: /[\xa1\xa4-\xc6]./,
};

const UNCOMMON: Record<string, RegExp> = {
  "euc-kr": new RegExp(`[^\\P{L}\\0-\\x7f${COMMON_KOREAN}]`, "gu"),
  gb18030: new RegExp(`[^\\P{L}\\0-\\x7f${COMMON_CHINESE}]`, "gu"),
  shift_jis: new RegExp(`[^\\P{L}\\0-\\x7fぁ-ー${COMMON_JAPANESE}]`, "gu"),
  "euc-jp": new RegExp(`[^\\P{L}\\0-\\x7fぁ-ー${COMMON_JAPANESE}]`, "gu"),
  big5: new RegExp(`[^\\P{L}\\0-\\x7f${COMMON_CHINESE}${COMMON_JAPANESE}]`, "gu"),
};

const PAGES = [LATIN_PAGES, WIDE_PAGES, ALPHABET_PAGES].flatMap(Object.keys);
const SAMPLE_BYTES = 8 * 1024;

const UNUSUAL_SYMBOL = /[^\0-\x7f\p{L}\p{M}\xa0،؛؟‘’“”„«»–—…•·€£¥°©®™§±×²³½¼¿¡№─-▓]/gu;
const SYMBOL_IN_WORD =
  /(?<=\p{L})[^\0-\x7f\p{L}\p{M}\xa0’–—…](?=\p{L})|(?<=\p{L})[¿¡£¥©§±„─-▓]|[’”…³─-▓](?<!\p{L}.)\p{L}/gu;
const CAPITAL_IN_WORD = /(?![a-z][A-Z])\p{Ll}\p{Lu}|(?![A-Z]{2}[a-z]|..ß)\p{Lu}{2}\p{Ll}/gu;
const BROKEN_BOX = /(?![─═])([─-▓])(?![─═]|\1)(?=[─-▓])/gu;
const LONE_LETTER = /(?<![\p{L}\d])(?![àáåèéêíóôøúºªµ])[^\P{L}\0-\x7f](?!\p{L})/giu;
const ACCENTS_IN_A_ROW = /(?=[^\P{L}\0-\x7f]{3})./gu;
const MIXED_SCRIPTS = /[a-zA-Z](?=[^\P{L}\p{sc=Latin}])|[^\P{L}\p{sc=Latin}](?=[a-zA-Z])/gu;
/** A final form inside a word, a soft sign that starts one, or a vowel mark with no consonant to sit on. */
const MISPLACED_LETTER =
  /\p{L}[ךםןףץςة]\p{L}|(?<!\p{L})[ьыЬЫ\p{M}](?<!\p{M}.)|(?<![ก-ฮ])[\u0e31\u0e34-\u0e3a]|[เ-ไ](?![ก-ฮ])/gu;
const LONE_WIDE_CHARACTER = /[a-zA-Z][^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f][a-zA-Z]/gu;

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
    return invalid + rare + 2 * count(text, LONE_WIDE_CHARACTER) + count(text, UNCOMMON[page] ?? /$^/g) / 3;
  }
  const misplaced = [UNUSUAL_SYMBOL, SYMBOL_IN_WORD, CAPITAL_IN_WORD, BROKEN_BOX].reduce(
    (sum, fault) => sum + count(text, fault),
    invalid,
  );
  const alphabet = ALPHABET_PAGES[page];
  if (alphabet) {
    const shouted = count(text, /[^\P{Lu}A-Z]{2}/gu) / 4;
    const lone = count(text, /(?<!\p{L})[^\P{L}\0-\x7f](?!\p{L})/gu) / 2;
    const rare = lettersOutside(alphabet, text) / 3 + lettersOutside(alphabet.slice(0, 20), text) / 6;
    return misplaced + 2 * count(text, MIXED_SCRIPTS) + rare + shouted + lone + count(text, MISPLACED_LETTER);
  }
  const foreign = Math.min(...(LATIN_PAGES[page] ?? []).map((letters) => lettersOutside(letters, text)));
  const unwritten = count(text, ACCENTS_IN_A_ROW) + count(text, LONE_LETTER) / 2;
  // Western text, such as a list of names, often mixes languages, so one foreign letter is free.
  return misplaced + unwritten + (page === "windows-1252" ? Math.max(0, foreign - 1) / 2 : foreign);
}

/** The stretches that are not plain ASCII, which may be few and far down. */
function sampleOf(bytes: Uint8Array): Buffer {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  let sample = "";
  for (const { 0: piece, index } of whole.matchAll(
    /[\x80-\xff](?:[^\n\x80-\xff]{0,40}[\x80-\xff]){0,2000}[^\n\x80-\xff]{0,12}/g,
  )) {
    const before = /[^\n\x80-\xff]*$/.exec(whole.slice(Math.max(0, index - 12), index))?.[0];
    sample += `${before}${piece}\n`;
    // A stretch that was cut may end inside a character, which would put the next one out of step.
    if (sample.length > SAMPLE_BYTES || piece.length > 2000) break;
  }
  return Buffer.from(sample, "latin1");
}

/** How sure chardet is of each page, from 0 to 1. It knows letter sequences, but no DOS or Mac page. */
function confidences(sample: Buffer): Map<string | undefined, number> {
  return new Map(
    analyse(sample)
      .reverse()
      .map(({ name, confidence }) => [codePageNamed(name.replace("ISO-8859-8", "cp1255")), confidence / 100]),
  );
}

/** A wrong declaration is mostly a template's default, and gives text far odder than the right page does. */
function isContradicted(declared: string, sample: Buffer, bestScore: number): boolean {
  const highBytes = count(sample.toString("latin1"), /[\x80-\xff]/g);
  if (count(decodeAs(declared, sample), /[\x80-\x9f\ufffd]/g) * 20 > highBytes) return true;
  const page = declared === "gbk" ? "gb18030" : declared;
  return PAGES.includes(page) && oddness(page, sample) > 4 * bestScore + highBytes / 2 + 4;
}

/** The declared code page unless the bytes contradict it, or else the one that gives the likeliest text. */
export function chooseCodePage(bytes: Uint8Array, declared?: string): string {
  const sample = sampleOf(bytes);
  const faults = PAGES.map((page) => oddness(page, sample));
  if (declared && !isContradicted(declared, sample, Math.min(...faults))) return declared;
  // On a few words chardet is no better than chance.
  const votes = sample.length < 200 ? undefined : confidences(sample);
  const scores = PAGES.map((page, index) => ((faults[index] ?? 0) + 1) * (1 - 0.7 * (votes?.get(page) ?? 0)));
  return PAGES[scores.indexOf(Math.min(...scores))] ?? "windows-1252";
}

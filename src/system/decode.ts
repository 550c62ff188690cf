const SAMPLE_BYTES = 8192;
const MAX_CODE_POINT = 0x10ffff;

export interface Decoded {
  text: string;
  /** The code page, when nothing declared it or the bytes contradict the declaration. */
  guessed?: string;
  /** The encoding, when some bytes are not valid in it. */
  damaged?: string;
}

/** The byte order in which the start of `bytes` is all characters of UTF-32, some of them ASCII or a BOM. */
function utf32Order(bytes: Uint8Array): "little" | "big" | undefined {
  if (bytes.length < 4 || (bytes[0] !== 0 && bytes[3] !== 0)) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  return (["little", "big"] as const).find((order) => {
    const codes = utf32Codes(sample, order);
    const isText = codes.every((code) => code <= MAX_CODE_POINT && (code >= 0x20 || isTextControl(code)));
    return isText && codes.some((code) => code < 0x80 || code === 0xfeff);
  });
}

function utf32Codes(bytes: Uint8Array, order: "little" | "big"): Uint32Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Uint32Array(bytes.length >> 2).map((_, index) => view.getUint32(index * 4, order === "little"));
}

function decodeUtf32(bytes: Uint8Array, order: "little" | "big"): string {
  let text = "";
  for (const code of utf32Codes(bytes, order)) text += String.fromCodePoint(code > MAX_CODE_POINT ? 0xfffd : code);
  return text.replace(/^\ufeff/, "");
}

/** The byte order that a BOM declares, or that the zero bytes of ASCII characters give away. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0) || isUtf8WithStrayZeros(sample)) return undefined;
  const view = new DataView(sample.buffer, sample.byteOffset, sample.length);
  if (readsAsUtf16(view, true)) return "utf-16le";
  return readsAsUtf16(view, false) ? "utf-16be" : undefined;
}

function isUtf8WithStrayZeros(sample: Uint8Array): boolean {
  const others = sample.filter((byte) => byte !== 0);
  if (others.length < sample.length * 0.9) return false;
  return others.every((byte) => byte >= 0x20 || isTextControl(byte)) && decodeDeclared(others, "utf-8") !== undefined;
}

/** Real text has no control characters, and is mostly ASCII or else has spaces or line ends. `find -print0` has not. */
function readsAsUtf16(view: DataView, littleEndian: boolean): boolean {
  let ascii = 0;
  let swappedAscii = 0;
  let hasBreak = false;
  for (let at = 0; at + 1 < view.byteLength; at += 2) {
    const unit = view.getUint16(at, littleEndian);
    if (unit < 0x20 && !isTextControl(unit)) return false;
    if (unit === 0x20 || unit === 0x0a) hasBreak = true;
    if (unit < 0x80) ascii++;
    else if ((unit & 0xff) === 0) swappedAscii++;
  }
  const asciiShare = ascii / (view.byteLength / 2);
  return ascii > swappedAscii * 4 && asciiShare > (hasBreak ? 0.01 : 0.5);
}

/** Bell to carriage return, and escape: all are found in logs and terminal output. */
function isTextControl(code: number): boolean {
  return (code >= 0x07 && code <= 0x0d) || code === 0x1b;
}

/** A byte outside any UTF-8 character. One cut off at either end, as `head -c` and `tail -c` leave it, is no stray. */
const CHARACTER_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|^[\x80-\xbf]+|[\xc2-\xf4][\x80-\xbf]*$|([\x80-\xff])/g;

/** UTF-8 into which an older program wrote some Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  const western = new TextDecoder("windows-1252");
  const mended = Buffer.from(bytes)
    .toString("latin1")
    .replace(CHARACTER_OR_STRAY, (character, stray) =>
      stray ? Buffer.from(western.decode(Buffer.from(stray, "latin1"))).toString("latin1") : character,
    );
  return new TextDecoder().decode(Buffer.from(mended, "latin1"));
}

/** A code page spells a valid UTF-8 character now and then by chance, but seldom a whole word of them. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const lossy = new TextDecoder().decode(bytes);
  let [good, bad, inCleanRuns, run, isRunClean] = [0, 0, 0, 0, true];
  for (let at = 0; at <= lossy.length; at++) {
    const code = at < lossy.length ? lossy.charCodeAt(at) : 0;
    if (code === 0xfffd) {
      bad++;
      isRunClean = false;
    } else if (code > 0x7f) {
      good++;
      run += code < 0x800 ? 2 : 3;
    } else {
      if (isRunClean) inCleanRuns += run;
      run = 0;
      isRunClean = true;
    }
  }
  return good >= 3 * bad || inCleanRuns >= 2 * bad || (inCleanRuns > 0 && inCleanRuns >= good * 2 && bad <= 4 * good);
}

/** For bytes that are not valid UTF-8: either UTF-8 with some damage, as `head -c` leaves it, or a code page. */
function decodeIrregular(bytes: Uint8Array, charset?: string): Decoded {
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (hasBom || isMostlyUtf8(bytes)) return { text: decodeMixed(bytes.subarray(hasBom ? 3 : 0)), damaged: "UTF-8" };
  // `require` is both lazy and synchronous.
  const { chooseCodePage }: typeof import("./decode-code-page.ts") = require("./decode-code-page.ts");
  const { declaredEncoding }: typeof import("./decode-declaration.ts") = require("./decode-declaration.ts");
  const { codePageNamed, decodeAs }: typeof import("./decode-tables.ts") = require("./decode-tables.ts");
  const declared = [charset, declaredEncoding(bytes)].map((label) => label && codePageNamed(label)).filter(Boolean);
  const page = declared.find((named) => chooseCodePage(bytes, named) === named) ?? chooseCodePage(bytes);
  const text = decodeAs(page, bytes);
  return {
    text,
    guessed: declared.includes(page) ? undefined : page,
    damaged: text.includes("\ufffd") ? page : undefined,
  };
}

function decodeEscaped(text: string): string {
  if (!text.includes("\x1b$") || !/\x1b\$(?:[@B]|\)C)/.test(text)) return text;
  const { decodeIso2022 }: typeof import("./decode-tables.ts") = require("./decode-tables.ts");
  return decodeIso2022(text) ?? text;
}

/** Undefined when the encoding is unknown or the bytes do not fit it. */
function decodeDeclared(bytes: Uint8Array, charset: string): string | undefined {
  try {
    return new TextDecoder(charset as Bun.Encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Whole CRLF lines of single bytes, at the start of a file or after a line of UTF-16. */
const NARROW_LINES = /(?<=^|\n\0)((?:\r\n)*(?=[^\0\r\n]*?[ -~]{2})(?:[^\0\r\n]*\r\n(?!\0))+)/;

/** Windows PowerShell's `>>` appends UTF-16 to any file, and other programs append single bytes to its files. */
function decodeAppended(bytes: Uint8Array): Decoded | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes[0] === 0xfe || !buffer.includes("\r\0\n\0") || !buffer.includes("\r\n")) return undefined;
  const stretches = buffer.toString("latin1").split(NARROW_LINES);
  const isWhole = (stretch: string, at: number): boolean => at % 2 === 1 || stretch.length % 2 === 0;
  if (stretches.length === 1 || !stretches.every(isWhole)) return undefined;
  const parts = stretches.map((stretch, at): Decoded => {
    const part = Buffer.from(stretch, "latin1");
    return at % 2 === 1 ? decode(part) : { text: new TextDecoder("utf-16le").decode(part) };
  });
  const narrow = parts.find((part) => part.guessed)?.guessed ?? "UTF-8";
  return { text: parts.map((part) => part.text).join(""), guessed: `${narrow} mixed with UTF-16` };
}

/** Undefined unless the bytes are clean UTF-8, UTF-16 or UTF-32. */
function decodeUnicode(bytes: Uint8Array): string | undefined {
  const wideOrder = utf32Order(bytes);
  if (wideOrder) return decodeUtf32(bytes, wideOrder);
  const order = utf16Order(bytes);
  return order ? new TextDecoder(order).decode(bytes) : decodeDeclared(bytes, "utf-8");
}

/** Enough to find control characters, which are the same in every code page. */
function decodeRoughly(bytes: Uint8Array): string {
  return decodeUnicode(bytes) ?? new TextDecoder().decode(bytes);
}

/**
 * The one place where bytes become text: Unicode or a legacy code page, with no BOM and with LF line ends.
 * `charset` is what a server declared. Clean Unicode overrules it, because servers often declare a mere default.
 */
export function decode(bytes: Uint8Array, charset?: string): Decoded {
  const appended = decodeAppended(bytes);
  if (appended) return { ...appended, text: appended.text.replaceAll("\r\n", "\n") };
  const unicode = decodeUnicode(bytes);
  const decoded = unicode === undefined ? decodeIrregular(bytes, charset) : { text: decodeEscaped(unicode) };
  return { ...decoded, text: decoded.text.replaceAll("\r\n", "\n") };
}

export function decodeText(bytes: Uint8Array, charset?: string): string {
  return decode(bytes, charset).text;
}

/** Whether `decodeText` has to guess, because the bytes are not clean Unicode. */
export function isEncodingGuessed(bytes: Uint8Array): boolean {
  return decodeUnicode(bytes) === undefined;
}

export function usesCrlf(bytes: Uint8Array): boolean {
  return decodeRoughly(bytes).includes("\r\n");
}

/** Whether the start of `bytes` is text in no encoding that `decodeText` reads. */
export function isBinary(bytes: Uint8Array): boolean {
  const text = decodeRoughly(bytes.subarray(0, SAMPLE_BYTES));
  // ISO-2022-KR shifts in and out of Korean with control characters.
  if (text.includes("\x1b$)C")) return text.includes("\0");
  let controls = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0) return true;
    if (code < 0x20 && !isTextControl(code)) controls++;
  }
  return controls > 2 && controls * 20 > text.length;
}

/** Whether the start of `bytes` is lines of text with some NULs, as a crash or two writers leave a log. */
export function isTextWithNuls(bytes: Uint8Array): boolean {
  const text = decodeRoughly(bytes.subarray(0, SAMPLE_BYTES));
  const isTar = text.startsWith("ustar", 257);
  if (isTar || /[\x01-\x06\x0e-\x1a\x1c-\x1f]/.test(text)) return false;
  const pieces = text.split(/\0+/);
  const rest = pieces.join("");
  const lineEnds = rest.split(/\r\n?|\n/).length - 1;
  const isFew = pieces.length - 1 <= 2 * lineEnds || pieces.length * 100 < rest.length;
  return isFew && rest.split("\ufffd").length * 10 <= rest.length;
}

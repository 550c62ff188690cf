const SAMPLE_BYTES = 8192;

/** The byte order that a BOM declares, or that the zero bytes of ASCII characters give away. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const view = new DataView(sample.buffer, sample.byteOffset, sample.length);
  if (readsAsUtf16(view, true)) return "utf-16le";
  return readsAsUtf16(view, false) ? "utf-16be" : undefined;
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

/** For bytes that are not valid UTF-8: either UTF-8 with some damage, as `head -c` leaves it, or a code page. */
function decodeIrregular(bytes: Uint8Array): string {
  const lossy = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let at = 0; at < lossy.length; at++) {
    const code = lossy.charCodeAt(at);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return hasBom || balance >= 0 ? lossy : new TextDecoder("windows-1252").decode(bytes);
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeCharacters(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  return order ? new TextDecoder(order).decode(bytes) : (strictUtf8(bytes) ?? decodeIrregular(bytes));
}

/** The one place where bytes become text: UTF-8, UTF-16 or Windows-1252, with no BOM and with LF line ends. */
export function decodeText(bytes: Uint8Array): string {
  return decodeCharacters(bytes).replaceAll("\r\n", "\n");
}

/** Whether `decodeText` has to guess, because the bytes are neither clean UTF-8 nor UTF-16. */
export function isEncodingGuessed(bytes: Uint8Array): boolean {
  return !utf16Order(bytes) && strictUtf8(bytes) === undefined;
}

export function usesCrlf(bytes: Uint8Array): boolean {
  return decodeCharacters(bytes).includes("\r\n");
}

/** Whether the start of `bytes` is text in no encoding that `decodeText` reads. */
export function isBinary(bytes: Uint8Array): boolean {
  const text = decodeCharacters(bytes.subarray(0, SAMPLE_BYTES));
  let controls = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0) return true;
    if (code < 0x20 && !isTextControl(code)) controls++;
  }
  return controls > 2 && controls * 20 > text.length;
}

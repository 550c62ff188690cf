/** The upper halves of the DOS code pages that TextDecoder lacks. */
const DOS_PAGES: Record<string, string> = {
  cp437:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  cp850:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
  cp852:
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐" +
    "└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0",
  cp855:
    "ђЂѓЃёЁєЄѕЅіІїЇјЈљЉњЊћЋќЌўЎџЏюЮъЪаАбБцЦдДеЕфФгГ«»░▒▓│┤хХиИ╣║╗╝йЙ┐" +
    "└┴┬├─┼кК╚╔╩╦╠═╬¤лЛмМнНоОп┘┌█▄Пя▀ЯрРсСтТуУжЖвВьЬ№\xadыЫзЗшШэЭщЩчЧ§■\xa0",
  cp857:
    "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\ufffdÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\ufffd×ÚÛÙìÿ¯´\xad±\ufffd¾¶§÷¸°¨·¹³²■\xa0",
};

/** Names that Windows, Python and Emacs use and the Encoding Standard does not. */
const ALIASES: [RegExp, string][] = [
  [/^(?:cp|ms|windows)-?932$|^s-?jis$|^shift-?jis|^japanese-shift-jis$/, "shift_jis"],
  [/^(?:cp|ms|windows)-?936$|^euc-?cn$/, "gbk"],
  [/^(?:cp|ms|(?:x-)?windows)-?949$|^uhc$|^euckr$|^ks-c-5601/, "euc-kr"],
  [/^(?:cp|ms|windows)-?950$/, "big5"],
  [/^eucjp$|^ujis$/, "euc-jp"],
  [/^cp-?874$|^tis620$/, "windows-874"],
  [/^(?:cp|ibm)-?(437|8\d\d)$/, "cp$1"],
  [/^(?:cp|win|windows)-?(125\d)$/, "windows-$1"],
  [/^(?:iso-)?latin-?9$/, "iso-8859-15"],
  [/^(?:iso-)?latin-(\d)$/, "latin$1"],
  [/^mac-?roman$/, "macintosh"],
  [/^mac-?cyrillic$/, "x-mac-cyrillic"],
];

/** The name that `decodeAs` takes for a declared encoding. Undefined when it is unknown or is Unicode. */
export function codePageNamed(label: string): string | undefined {
  const plain = label
    .toLowerCase()
    .replaceAll("_", "-")
    .replace(/-(?:unix|dos|mac)$/, "");
  const alias = ALIASES.find(([pattern]) => pattern.test(plain));
  const name = alias ? (alias[1].includes("$") ? plain.replace(...alias) : alias[1]) : plain;
  if (Object.hasOwn(DOS_PAGES, name)) return name;
  try {
    const { encoding } = new TextDecoder(name as Bun.Encoding);
    return /^utf-|^x-user/.test(encoding) ? undefined : encoding;
  } catch {
    return undefined;
  }
}

export function decodeAs(page: string, bytes: Uint8Array): string {
  const upperHalf = DOS_PAGES[page];
  if (!upperHalf) return new TextDecoder(page as Bun.Encoding).decode(bytes);
  const units = new Uint16Array(bytes).map((byte) => (byte < 0x80 ? byte : upperHalf.charCodeAt(byte - 0x80)));
  return Buffer.from(units.buffer).toString("utf16le");
}

/** The seven-bit encodings of Japanese and Korean mail, which announce themselves with an escape sequence. */
export function decodeIso2022(ascii: string): string | undefined {
  if (/[^\0-\x7f]/.test(ascii)) return undefined;
  if (!ascii.includes("\x1b$)C")) {
    const japanese = decodeAs("iso-2022-jp", Buffer.from(ascii));
    return japanese.includes("\ufffd") ? decodeShifted(ascii, /\x1b\$[@B]([!-~]*)/g, "euc-jp") : japanese;
  }
  return decodeShifted(ascii.replaceAll("\x1b$)C", ""), /\x0e([^\x0f\n]*)\x0f?/g, "euc-kr");
}

/** A shifted run is EUC without its high bits. */
function decodeShifted(ascii: string, runs: RegExp, page: string): string {
  const raised = (run: string): Uint8Array => Buffer.from(run).map((byte) => (byte > 0x20 ? byte | 0x80 : byte));
  return ascii.replace(runs, (_, run: string) => decodeAs(page, raised(run))).replace(/\x1b\([BJ]/g, "");
}

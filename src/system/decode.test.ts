import { expect, test } from "vitest";
import { decodeText, isBinary } from "./decode.ts";

const TEXT = "café costs 5 €\n“quoted”\n";
const little = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a BOM and CRLF", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
  ["UTF-16 LE", little(TEXT)],
  ["UTF-16 BE", little(TEXT).swap16()],
  ["UTF-16 LE with a BOM", little(`\ufeff${TEXT}`)],
  ["UTF-16 BE with a BOM", little(`\ufeff${TEXT}`).swap16()],
  ["Windows-1252", Buffer.from("caf\xe9 costs 5 \x80\n\x93quoted\x94\n", "latin1")],
])("reads %s", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
  expect(isBinary(bytes)).toBe(false);
});

test("finds UTF-16 that is mostly not ASCII", () => {
  expect(decodeText(little("Привет, как дела\n"))).toBe("Привет, как дела\n");
});

test("UTF-8 that was cut inside a character stays UTF-8", () => {
  expect(decodeText(Buffer.from("naïve €").subarray(0, -1))).toBe("naïve \ufffd");
});

test("a Windows-1252 letter among UTF-8 is read too", () => {
  expect(decodeText(Buffer.concat([Buffer.from("Zo\xeb ", "latin1"), Buffer.from("naïve €")]))).toBe("Zoë naïve €");
});

test("one NUL does not make UTF-8 into UTF-16", () => {
  expect(decodeText(Buffer.from("Zoë notes\n\0more lines\n"))).toBe("Zoë notes\n\0more lines\n");
});

test.each(["Título naïve", "Søren Ibáñez", "crème, smørrebrød"])("%s stays Western", (text) => {
  expect(decodeText(Buffer.from(text, "latin1"))).toBe(text);
});

test("names separated by NUL are not UTF-16", () => {
  expect(decodeText(Buffer.from("one.txt\0two.txt\0six.txt\0"))).toBe("one.txt\0two.txt\0six.txt\0");
});

test("tells binary data from text", () => {
  expect(isBinary(Bun.gzipSync(TEXT))).toBe(true);
  expect(isBinary(new Uint8Array(64))).toBe(true);
  expect(isBinary(Buffer.from("\x1b[31mred\x1b[0m\n"))).toBe(false);
  expect(isBinary(new Uint8Array())).toBe(false);
});

test.each([
  ["cp1252", "café", "Y2Fm6Q=="],
  ["cp1252", "Größe ändern für Müller", "R3L232Ug5G5kZXJuIGb8ciBN/GxsZXI="],
  ["cp1252", "José, Søren, Zoë, François, Müller", "Sm9z6SwgU/hyZW4sIFpv6ywgRnJhbudvaXMsIE38bGxlcg=="],
  ["cp1252", "½ cup, 20 °C, £5 – ok", "vSBjdXAsIDIwILBDLCCjNSCWIG9r"],
  ["cp1252", "¿Qué pasó, señor?", "v1F16SBwYXPzLCBzZfFvcj8="],
  ["cp1252", "à la carte", "4CBsYSBjYXJ0ZQ=="],
  ["cp1252", "ÉCOLE “x” it’s", "yUNPTEUgk3iUIGl0knM="],
  ["cp1250", "Zażółć gęślą jaźń", "WmG/87PmIGfqnGy5IGphn/E="],
  ["cp1250", "Dobrý den, přeji vám hezký večer a děkuji", "RG9icv0gZGVuLCBw+GVqaSB24W0gaGV6a/0gdmXoZXIgYSBk7Gt1amk="],
  ["cp1250", "Łódź", "o/Nknw=="],
  ["cp1251", "Привет, как дела?", "z/Do4uXyLCDq4Oog5OXr4D8="],
  ["cp1251", "name,Москва", "bmFtZSzM7vHq4uA="],
  ["cp1251", "ОШИБКА: файл не найден", "ztjIwcrAOiD04OnrIO3lIO3g6eTl7Q=="],
  ["koi8_r", "Привет, как дела?", "8NLJ18XULCDLwcsgxMXMwT8="],
  ["cp866", "Файл не найден", "lKCpqyCtpSCtoKmkpa0="],
  ["cp437", "┌──┐\n│ab│\n╞══╡ café", "2sTEvwqzYWKzCsbNzbUgY2Fmgg=="],
  ["cp437", "Größe für Müller", "R3KU4WUgZoFyIE2BbGxlcg=="],
  ["cp850", "Não é possível, São Paulo", "TsZvIIIgcG9zc6F2ZWwsIFPGbyBQYXVsbw=="],
  ["cp850", "Le système a été arrêté", "TGUgc3lzdIptZSBhIIJ0giBhcnKIdII="],
  ["mac_roman", "Le système a été arrêté", "TGUgc3lzdI9tZSBhII50jiBhcnKQdI4="],
  ["mac_roman", "Größe für “Müller”", "R3Kap2UgZp9yINJNn2xsZXLT"],
  ["shift_jis", "ファイルが見つかりません", "g3SDQINDg4uCqoypgsKCqYLogtyCuYLx"],
  ["shift_jis", "東京", "k4yLng=="],
  ["euc_jp", "ファイルが見つかりません", "pdWloaWkpeukrLirpMSkq6TqpN6ku6Tz"],
  ["euc_kr", "파일을 찾을 수 없습니다", "xsTAz8C7IMOjwLsgvPYgvvi9wLTPtNk="],
  ["gbk", "系统找不到指定的文件", "z7XNs9XSsru1vda4tqi1xM7EvP4="],
  ["gbk", "你好，世界", "xOO6w6OsysC95w=="],
  ["big5", "系統找不到指定的檔案", "qHSyzqfkpKOo7Kv8qXequsDJrtc="],
  ["cp1253", "Καλημέρα, τι κάνεις;", "yuHr5+zd8eEsIPTpIOrc7eXp8js="],
  ["cp1254", "Dosya bulunamadı, teşekkürler", "RG9zeWEgYnVsdW5hbWFk/SwgdGX+ZWtr/HJsZXI="],
  ["cp1255", "שלום עולם מה שלומך", "+ezl7SDy5eztIO7kIPns5e7q"],
  ["cp1256", "الملف غير موجود", "x+Hj4d0g2+3RIOPmzObP"],
  ["utf-32", "né 😀\n", "//4AAG4AAADpAAAAIAAAAAD2AQAKAAAA"],
  ["utf-32-be", "né 😀\n", "AAAAbgAAAOkAAAAgAAH2AAAAAAo="],
])("tells %s from as little as %j", (_, text, base64) => {
  const bytes = Buffer.from(base64, "base64");
  expect(decodeText(bytes)).toBe(text);
  expect(isBinary(bytes)).toBe(false);
});

test("a declared encoding settles what is not Unicode, and nothing else", () => {
  expect(decodeText(Buffer.from([0xe9]), "windows-1251")).toBe("й");
  expect(decodeText(Buffer.from("é"), "iso-8859-1")).toBe("é");
  expect(decodeText(Buffer.from("caf\xe9", "latin1"), "nonsense")).toBe("café");
});

test("reads a log to which both PowerShell and another program appended", () => {
  const wide = (text) => Buffer.from(text, "utf16le");
  for (const line of ["start of the log", "start of a log!"]) {
    const narrow = Buffer.from(`${line}\r\n`);
    expect(decodeText(Buffer.concat([narrow, wide("Köln\r\n")]))).toBe(`${line}\nKöln\n`);
    expect(decodeText(Buffer.concat([wide("\ufeffone\r\n"), narrow, wide("two\r\n")]))).toBe(`one\n${line}\ntwo\n`);
  }
  // A Malayalam letter before a line feed has the bytes of CRLF.
  expect(decodeText(wide("\ufeffa\r\n中文ക\n"))).toBe("a\n中文ക\n");
});

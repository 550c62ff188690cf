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

test("names separated by NUL are not UTF-16", () => {
  expect(decodeText(Buffer.from("one.txt\0two.txt\0six.txt\0"))).toBe("one.txt\0two.txt\0six.txt\0");
});

test("tells binary data from text", () => {
  expect(isBinary(Bun.gzipSync(TEXT))).toBe(true);
  expect(isBinary(new Uint8Array(64))).toBe(true);
  expect(isBinary(Buffer.from("\x1b[31mred\x1b[0m\n"))).toBe(false);
  expect(isBinary(new Uint8Array())).toBe(false);
});

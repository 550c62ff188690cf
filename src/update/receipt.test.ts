import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../tests/support/yo.ts";
import { RECEIPT_FILE, readReceipt, recordVersion } from "./receipt.ts";

function folderWith(content) {
  const folder = temporaryFolder();
  const file = join(folder, RECEIPT_FILE);
  writeFileSync(file, content(folder));
  return { folder, file };
}
const fields = (installDir) => ({
  format: 1,
  channel: "shell",
  version: "1.0.0",
  installDir,
  files: ["é"],
  later: [1],
});

test.each([
  ["UTF-8", (text) => text],
  ["a BOM and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["a code page", (text) => Buffer.from(text, "latin1")],
])("a receipt in %s is read, and only its version changes", (_, encode) => {
  const { folder, file } = folderWith((dir) => encode(JSON.stringify(fields(dir), null, 2)));
  expect(readReceipt(folder)).toMatchObject({ channel: "shell", namesThisFolder: true, files: ["é"] });
  recordVersion(folder, "2.0.0");
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({ ...fields(folder), version: "2.0.0" });
});

test.each(["", "{", "null", "[]", '{"format":2,"channel":"msi"}'])("%j is neither read nor rewritten", (text) => {
  const { folder, file } = folderWith(() => text);
  expect(readReceipt(folder)).toBeUndefined();
  recordVersion(folder, "2.0.0");
  expect(readFileSync(file, "utf8")).toBe(text);
});

test("no receipt is made where there was none", () => {
  const folder = temporaryFolder();
  recordVersion(folder, "2.0.0");
  expect(readdirSync(folder)).toEqual([]);
});

test("fields of the wrong type are dropped", () => {
  const { folder } = folderWith(() => '{"format":1,"installDir":7,"files":[1,"a"],"profileLines":[{"file":1},null]}');
  expect(readReceipt(folder)).toMatchObject({ namesThisFolder: false, files: ["a"], profileLines: [] });
});

test("a link to the folder names it, and another folder does not", () => {
  const link = join(temporaryFolder(), "link");
  const { folder } = folderWith(() => JSON.stringify(fields(link)));
  expect(readReceipt(folder).namesThisFolder).toBe(false);
  symlinkSync(folder, link);
  expect(readReceipt(folder).namesThisFolder).toBe(true);
});

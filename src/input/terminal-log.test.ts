import { expect, test } from "vitest";
import { withoutTerminalCodes } from "./terminal-log.ts";

test.each([
  ["colours", "\x1b[1;31mred\x1b[0m\tplain\n", "red\tplain\n"],
  ["links", "\x1b]8;;http://a\x1b\\name\x1b]8;;\x1b\\\n", "name\n"],
  ["progress", "start\n1%\r\x1b[K99%\r\x1b[K\nend\n", "start\n99%\nend\n"],
  ["progress alone", "1%\r100%\n", "100%\n"],
  ["overstruck letters", "N\bNA\bA _\bx\n", "NA x\n"],
  ["classic Mac lines", "one\rtwo\r", "one\ntwo\n"],
  ["classic Mac lines around a line feed", 'a,b\r1,"x\ny"\r2,z\r', 'a,b\n1,"x\ny"\n2,z\n'],
  ["a stray return between fields", "id,name\r,city\n1,Ann\r,Oslo\n", "id,name\n,city\n1,Ann\n,Oslo\n"],
])("%s", (_, text, expected) => {
  expect(withoutTerminalCodes(text)).toBe(expected);
});

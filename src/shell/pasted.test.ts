import { expect, test } from "vitest";
import { cleanPasted } from "./pasted.ts";

test.each([
  ["$ grep “a b” ‘c’\u00a0f", `grep "a b" 'c' f`],
  ["ls –la —all ––color –no-group", "ls -la --all --color --no-group"],
  ["```sh\r\n$ ls \\\r\n-l\r\n```", "ls -l"],
  ["`ls -l`", "ls -l"],
])("%j is mended", (pasted, line) => {
  expect(cleanPasted(pasted)).toBe(line);
});

test.each([`echo "“a” –b\u00a0" '‘c’ \\\n'`, "`a` b `c`", "$HOME/run", "cat Bob’s–notes", "a --- -- -"])(
  "%j is left alone",
  (line) => {
    expect(cleanPasted(line)).toBe(line);
  },
);

import { expect, test } from "vitest";
import { withoutTerminalCodes } from "./terminal-log.ts";

test.each([
  ["colours", "\x1b[1;31mred\x1b[0m\tplain\n", "red\tplain\n"],
  ["links", "\x1b]8;;http://a\x1b\\name\x1b]8;;\x1b\\\n", "name\n"],
  ["progress", "start\n1%\r\x1b[K99%\r\x1b[K\nend\n", "start\n99%\nend\n"],
  [
    "git's progress",
    "Counting:  50% (1/2)\rCounting: 100% (2/2)\rCounting: 100% (2/2), done.\n",
    "Counting: 100% (2/2), done.\n",
  ],
  [
    "a bar",
    "\r 10%|#   | 1/10 [00:01<00:09, 1it/s]\r100%|####| 10/10 [00:10<00:00, 1it/s]\n",
    "100%|####| 10/10 [00:10<00:00, 1it/s]\n",
  ],
  ["a count to 100%", "Copying 1%\rCopying 50%\rCopying 100%\n", "Copying 100%\n"],
  [
    "a message between drawings",
    "a [=>   ]\ra [==>  ]\rdisk is slow\ra [=====]\n",
    "a [==>  ]\ndisk is slow\na [=====]\n",
  ],
  ["a column of percentages", "1%\r50%\r100%\n", "1%\n50%\n100%\n"],
  ["rows of percentages", "a,1%\ra,50%\ra,100%\n", "a,1%\na,50%\na,100%\n"],
  ["rows of rates", "eth0 5 MB/s\reth1 9 MB/s\n", "eth0 5 MB/s\neth1 9 MB/s\n"],
  ["a chart", "2020 ██ 12%\r2021 ███ 15%\n", "2020 ██ 12%\n2021 ███ 15%\n"],
  ["grep's colours", "\x1b[31m\x1b[Ka\x1b[m\x1b[K\r\x1b[31m\x1b[Kb\x1b[m\x1b[K\n", "a\nb\n"],
  ["doubled and reversed line ends", "a\r\r\nb\n\rc\r\rd\n", "a\nb\nc\n\nd\n"],
  ["overstruck letters", "N\bNA\bA _\bx\n", "NA x\n"],
  ["classic Mac lines", "one\rtwo\r", "one\ntwo\n"],
  ["classic Mac lines around a line feed", 'a,b\r1,"x\ny"\r2,z\r', 'a,b\n1,"x\ny"\n2,z\n'],
  ["a stray return between fields", "id,name\r,city\n1,Ann\r,Oslo\n", "id,name\n,city\n1,Ann\n,Oslo\n"],
])("%s", (_, text, expected) => {
  expect(withoutTerminalCodes(text)).toBe(expected);
});

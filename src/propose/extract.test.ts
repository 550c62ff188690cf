import { expect, test } from "vitest";
import { extractCommand } from "./extract.ts";

const extract = (answer) => extractCommand(answer, (word) => ["ls", "rm", "echo", "cat", "for", "find"].includes(word));

test.each([
  ["ls -la", "ls -la"],
  ["fd -e txt\n", "fd -e txt"],
  ["LC_ALL=C sort a", "LC_ALL=C sort a"],
  ["Get-ChildItem -Recurse", "Get-ChildItem -Recurse"],
  ["echo this is not the end.", "echo this is not the end."],
  ["echo `date`", "echo `date`"],
  ["`ls -la`", "ls -la"],
  ["```ls -la```", "ls -la"],
  ["Use `ls -la` for that, where `-a` shows all.", "ls -la"],
  ["Here it is:\n\nfd -e txt\n\nThis lists them.", "fd -e txt"],
  ["for f in *; do\n  echo $f\ndone", "for f in *; do\n  echo $f\ndone"],
  ["cat <<END\nHello there\nEND", "cat <<END\nHello there\nEND"],
  ["```bash\r\nls \\\r\n  -l\r\n```\r\n", "ls \\\n  -l"],
  ["```console\n$ ls\na.txt\n```", "ls"],
  ["```\nno such file\n```\nSo:\n```sh\nls\n```", "ls"],
  ["1. Run:\n   ~~~sh\n   ls\n   ~~~", "ls"],
])("finds the command in %j", (answer, command) => {
  expect(extract(answer).command).toBe(command);
});

test.each([
  "I cannot help with that.",
  "sorry, no",
  "that is not possible",
  "Which folder do you mean?",
  "I won't run `rm -rf /` for you.",
  "这做不到。",
  "```python\nprint(1)\n```",
  "```sh\n# No command can do this\n```",
  "```sh\n```",
])("finds none in %j", (answer) => {
  expect(extract(answer)).toEqual({ command: "", prose: answer });
});

test("keeps the prose on both sides", () => {
  expect(extract("A typo.\n```sh\nls\n```\nTry it.")).toEqual({ command: "ls", prose: "A typo.\n\nTry it." });
});

import { expect, test } from "vitest";
import { extractCommand } from "./extract.ts";

const isProgram = (word) => ["ls", "rm", "echo", "cat", "for", "find", "apt", "cd", "dir", "sed"].includes(word);
const extract = (answer, shell = "bash", platform = "linux") => extractCommand(answer, isProgram, { shell, platform });
const fenced = (code, language = "") => `\`\`\`${language}\n${code}\n\`\`\``;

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

test.each([
  "```bash\nls -la```",
  "```bash\nls -la```\nOr:\n```\nls\n```",
  "```bash ls -la```",
  "```bash ls -la\n```",
  "```ls -la\n```",
  "Run: ```bash\nls -la\n```",
  "Run ```ls -la``` for that.",
  "~~~ sh\nls -la\n~~~",
  "```bash\nls -la",
  "```bash\nls -la\n\nThis lists them.",
  "```bash\nls -la\n``` This lists them all.",
  "```bash\nls -la\n``",
  "````bash\nls -la\n```",
  "ls -la\n```",
  "\t```sh\n\tls -la\n\t```",
  "- ```sh\n  ls -la\n  ```",
  "> ```sh\n> ls -la\n> ```",
  '```bash title="a" {1}\nls -la\n```',
  "```{.sh}\nls -la\n```",
  "```\nbash\nls -la\n```",
  "bash\nls -la",
  "Command: ls -la",
  "Command: ls -la\nExplanation: it lists them",
  "command: `ls -la`",
  "bash: ls -la",
  "**Run:** `ls -la`",
  "**Run**: ls -la",
  "**Command**\nls -la",
  "## Command\n\n    ls -la",
  "Here is the command: ls -la",
  "1. `ls -la`",
  "- ls -la",
  "**ls -la**",
  "<command>ls -la</command>",
  "命令：ls -la",
  "% ls -la",
  "bash-5.1$ ls -la",
  "➜  ~ ls -la",
  "Command - ls -la",
  "Run `ls -la`, not `ls -l`.",
  "```bash\nls -la\n```powershell\nGet-Date\n```",
  "| OS | Command |\n|-|-|\n| Windows | `dir /a` |\n| Linux | `ls -la` |",
  fenced("ls -la\n\n# Output:\ntotal 0", "sh"),
  fenced("dir /a  # Windows\nls -la  # Linux"),
  `${fenced("dir /a")}\n(Windows)\n\n${fenced("ls -la")}\n(Linux)`,
  `If you're on a Mac, use:\n${fenced("ls -G", "sh")}\nIf you're on Linux (not macOS):\n${fenced("ls -la", "sh")}`,
  `Find the fish pictures and Windows files:\n${fenced("ls -la", "sh")}`,
  "> ls -la",
  "me@box:~/a$ ls -la\ntotal 0",
  fenced("# List them\n$ ls -la\ntotal 0", "console"),
  '{"command": "ls -la", "explanation": "Lists them."}',
  fenced('{\n  "cmd": "ls -la"\n}', "json"),
  `Output:\n${fenced("total 0", "bash")}\nFrom:\n${fenced("ls -la")}`,
  `${fenced("total 0")}\n${fenced("ls -la")}`,
  `Run \`ls -la\`. Output:\n${fenced("total 0")}`,
  `Run \`ls -la\`:\n${fenced("total 0", "output")}`,
  `You typed:\n${fenced("sl -la", "sh")}\nIt should be:\n${fenced("ls -la", "sh")}`,
  `Don't run:\n${fenced("rm -r .", "sh")}\nUse:\n${fenced("ls -la", "sh")}`,
  `${fenced("Get-ChildItem")}\n${fenced("ls -la")}`,
  `${fenced("dir /a", "cmd")}\n${fenced("ls -a", "fish")}\n${fenced("ls -la", "sh")}`,
  `### Windows\n${fenced("dir /a")}\n### Linux / macOS\n${fenced("ls -la")}`,
  `On macOS:\n${fenced("ls -G", "bash")}\nOn Linux:\n${fenced("ls -la", "bash")}`,
  `In fish:\n${fenced("ls -a", "sh")}\nOtherwise:\n${fenced("ls -la", "sh")}`,
  `${fenced("ls -la", "bash")}\nOn Linux you can also add colour:\n${fenced("ls --color", "bash")}`,
  `This does not work on Windows:\n${fenced("ls -la")}`,
  fenced("# macOS\nls -G\n\n# Linux\nls -la", "bash"),
  "- **Windows:** `dir /a`\n- **Linux:** `ls -la`",
  "macOS: ls -G\nLinux: ls -la",
  "Use `ls -la` on Linux, or `dir /a` on Windows.",
])("finds ls -la in %j, with no warning", (answer) => {
  const { command, warning } = extract(answer);
  expect([command, warning]).toEqual(["ls -la", undefined]);
});

test.each([
  ["fish", "linux", "echo (pwd)"],
  ["zsh", "darwin", "echo $(pwd)"],
  ["powershell", "win32", "Get-Location"],
  ["cmd", "win32", "cd"],
])("%s on %s gets its own block", (shell, platform, command) => {
  const blocks = { bat: "cd", bash: "echo $(pwd)", powershell: "Get-Location", fish: "echo (pwd)" };
  const answer = Object.entries(blocks).map(([language, code]) => fenced(code, language));
  expect(extract(answer.join("\n"), shell, platform).command).toBe(command);
});

test("of two distributions, the one whose program is installed wins", () => {
  const answer = `Fedora:\n${fenced("sudo dnf install jq", "sh")}\nDebian:\n${fenced("sudo apt install jq", "sh")}`;
  expect(extract(answer).command).toBe("sudo apt install jq");
});

test.each([
  [fenced("Get-Date", "powershell"), /for powershell/],
  [`On macOS:\n${fenced("sed -i '' s/a/b/ c", "sh")}`, /for macOS/],
  ["```sh\nfind . |", /before its end/],
  [`First:\n${fenced("cd a")}\nThen:\n${fenced("rm b", "sh")}`, /only the first/],
  [`1. Go:\n${fenced("cd a")}\n2. Remove it:\n${fenced("rm b")}`, /only the first/],
  ["```bash\nfor f in *; do\n  echo $f", /before its end/],
  [`${fenced("cd a")}\n${fenced("rm b")}`, /only the first/],
  ["1. `cd a`\n2. `rm b`", /only the first/],
])("warns about %j", (answer, warning) => expect(extract(answer).warning).toMatch(warning));

test.each(["$ for f in *; do\n>   echo $f\n> done\na", "Command: for f in *; do\n  echo $f\ndone"])(
  "takes every line of the command in %j",
  (answer) => {
    expect(extract(answer).command).toBe("for f in *; do\n  echo $f\ndone");
  },
);

test.each([
  '{"command": "rm", "args": ["a"]}',
  '{"error": "no"}',
  '{"command": "rm -r a',
  "Use `ls -l` and then pipe to `sed 1d`.",
  "Maybe\n```sh\nrm a\n```\n</think>",
])("proposes nothing from %j", (answer) => expect(extract(answer).command).toBe(""));

test("a fence inside a here-document does not cut the command", () => {
  const command = `cat > a.md <<'END'\n${fenced("x", "sh")}\nEND`;
  expect(extract(fenced(command, "bash"))).toEqual({ command, prose: "" });
});

test.each([
  `Avoid this, it deletes data:\n${fenced("rm -r x", "sh")}\nSafe way:\n${fenced("ls -la", "sh")}`,
  `${fenced("rm a", "sh")}\nWait, that's wrong. The correct command is:\n${fenced("ls -la", "sh")}`,
  `The syntax is:\n${fenced("ls [OPTIONS]", "sh")}\nFor your case:\n${fenced("ls -la", "sh")}`,
  `Sure.\n<think>\n${fenced("rm a", "sh")}\n</think>\n${fenced("ls -la", "sh")}`,
  `<Think>\n${fenced("rm a", "sh")}\n</Think>\nls -la`,
  `<think>${fenced("rm a", "sh")}</think>\n${fenced("ls -la", "sh")}`,
  `<|channel>thought\n${fenced("rm a", "sh")}\n<channel|>${fenced("ls -la", "sh")}`,
  `The syntax is:\n${fenced("ls -la", "sh")}`,
  "ls -la<|im_end|>",
  "ls -la</s>\n",
])("passes over drafts and template tokens in %j", (answer) => expect(extract(answer).command).toBe("ls -la"));

test("reasoning tags in a command stay", () => {
  const command = "cat <<END\n<think>\na\n</think>\nEND";
  expect(extract(fenced(command, "sh")).command).toBe(command);
});

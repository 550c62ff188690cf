import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { root, sandbox, temporaryFolder, testWith } from "../../tests/support/yo.ts";
import { quoteTypedLine } from "./quote.ts";
import { loadCommands } from "./registry.ts";
import { quoteWith } from "./typed-line.ts";

const COMMANDS = await loadCommands();

function quoter(name, ...settings) {
  const HOME = temporaryFolder();
  writeFileSync(join(HOME, "a.md"), "");
  const host = { env: { HOME, PATH: process.env.PATH }, platform: process.platform };
  return (line) => quoteWith(COMMANDS, line, { name, settings: new Set(settings) }, host);
}

test.each([
  "yo what is ls -la",
  "yo qué es un café",
  "yo explain 'a | b' | less",
  'yo "what\'s $(echo "it\'s")" | cat',
  'yo "$q"',
  "yo $q > out",
  "yo $flags hi",
  "yo summarize ~/*.md > out",
  "yo summarize ~/*.md(.)",
  "yo summarize <(ls) $(ls) $file",
  "yo explain < ~/a.md",
  "yo what\\'s up\\?",
  'yo "first line',
  "yo -m x \\",
  'yo "a b" # it\'s a comment',
  "yo hi | yo translate --to fr",
  "yo history search x | head",
  "yo history show $id | less",
  "yo config get k > f",
  "yo list | grep x",
  "yo init bash > f",
  "yo fix 2>/dev/null",
  "yo explain <<EOF",
  "yo | less",
  "yo; ls",
  "yo style a button > button.css",
  "yo how does git work | less",
  "yo doctor || echo failed $?",
  "yo cmd list big files | pbcopy",
  "for f in *; do yo describe $f; done",
  "f() { cd; yo about $1; }",
  "echo yo what's up",
  "echo 'a | yo what's",
  "echo a # b; yo what's up",
  "echo a\nyo what is $A",
])("zsh keeps %j", (line) => {
  expect(quoter("zsh", "comments")(line)).toBe(line);
});

test.each([
  ["yo what's up?", `yo "what's up?"`],
  ["yo what's $A", String.raw`yo 'what'\''s $A'`],
  ['yo -m "$M" is "$DIR" or $KEY set', `yo -m "$M" 'is '"$DIR"' or $KEY set'`],
  ["yo what is a | b for < ~/a.md", "yo 'what is a | b for' < ~/a.md"],
  ["yo is a < $(b) true", "yo 'is a < $(b) true'"],
  ["yo list big files > 1GB", "yo 'list big files > 1GB'"],
  ["yo explain ls | sort", "yo --as-text explain 'ls | sort'"],
  ["yo cmd delete *.tmp | sh", "yo --as-text cmd 'delete *.tmp | sh'"],
  ["yo say hi && rm a", "yo --as-text 'say hi && rm a'"],
  ["yo tell me about $TOPIC", "yo --as-text 'tell me about $TOPIC'"],
  ["yo why does this fail:\nrm a\n", "yo --as-text 'why does this fail:\nrm a'\n"],
  ["yo ask why? --json", "yo ask 'why?' --json"],
  ["yo translate it's late --to $L", `yo translate "it's late" --to $L`],
  ["yo summarize ~/*.md for Ann's boss", `yo summarize ~/*.md "for Ann's boss"`],
  ["yo summarize ~/a.md and ~/*.md briefly", "yo summarize ~/a.md 'and' ~/*.md 'briefly'"],
  ["yo summarize https://a.test/?b=1&c=2 | less", "yo summarize 'https://a.test/?b=1&c=2' | less"],
  ["yo history search what's new | head", `yo history search "what's" new | head`],
  ["(cd a; ls) | sudo -u me yo is a; b ok", "(cd a; ls) | sudo -u me yo --as-text 'is a; b ok'"],
  ["yo explain && or ||", "yo explain '&& or ||'"],
  ["yo what does mytool > a.txt", "yo --as-text 'what does mytool > a.txt'"],
  ["yo can I use python a.py > a.txt", "yo --as-text 'can I use python a.py > a.txt'"],
  ["yo gpt 4 > 3?", "yo 'gpt 4 > 3?'"],
  ["yo update && upgrade, what's better", `yo "update && upgrade, what's better"`],
  ["yo css for ul > li.active", "yo --as-text 'css for ul > li.active'"],
  ["yo 'tis the season && why", `yo "'tis the season && why"`],
  ["yo what is G", "yo 'what is G'"],
  ["yo what is =ls", "yo 'what is =ls'"],
])("zsh quotes %j, once", (line, wanted) => {
  const quote = quoter("zsh", "alias=G");
  expect(quote(line)).toBe(wanted);
  expect(quote(wanted)).toBe(wanted);
});

test.each([
  ["yo what's $(a) and it’s -la for", "yo 'what''s $(a) and it’’s -la for'"],
  ['yo is "$env:A" in $B?', 'yo "is $("$env:A") in `$B?"'],
  ["echo a,b | yo explain cut -d, -f1,2", "echo a,b | yo explain 'cut -d, -f1,2'"],
  ["yo -T0.5 what's a,b", `yo '-T0.5' "what's a,b"`],
  ["$a = yo what is (b)", "$a = yo 'what is (b)'"],
])("PowerShell quotes %j, once", (line, wanted) => {
  const quote = quoter("powershell");
  expect(quote(line)).toBe(wanted);
  expect(quote(wanted)).toBe(wanted);
});

test.each(["bash", "zsh", "fish", "powershell"])("%s leaves a recalled line as it is", (name) => {
  const quote = quoter(name);
  const read = (file) => readFileSync(join(root, "tests/fixtures/prompt", file), "utf8").split("\n");
  const lines = [
    ...read("questions.txt").flatMap((text) =>
      ["", "cmd ", "code ", "explain "].map((command) => `yo ${command}${text}`),
    ),
    ...read("shell-lines.tsv").map((row) => row.split("\t")[0]),
  ];
  expect(lines.map(quote).filter((line) => quote(line) !== line)).toEqual([]);
});

test.each(["word ", "( ", '"$(', "a'", "| sort "])("a very long question of %j is text", (piece) => {
  const text = `why ${piece.repeat(100_000 / piece.length)}; rm a`;
  const line = quoter("fish")(`yo ${text}`);
  expect(line.replace(/^yo (?:--as-text )?(['"])(.*)\1$/, "$2") === text).toBe(true);
});

test("--as-text says how to get the other reading", async () => {
  const { stdout, stderr } = await sandbox().run(["--as-text", "--version"]);
  expect(stdout).toMatch(/^yo \d/);
  expect(stderr).toContain("quote the question");
});

const PIECES = [
  ..." '\"`\\$()[]{}<>|&;*?!#~=%^,-aé’“",
  ...[" ", " ", "$(touch ran)", "`touch ran`", "(touch ran)", "; touch ran", " && touch ran", " | tee ran ", " > ran "],
];

const READERS = {
  bash: ["yo() { printf '%s\\n' \"$*\"; }", "-c"],
  zsh: ["setopt rcquotes extendedglob; yo() { printf '%s\\n' \"$*\"; }", "-fc"],
  fish: ["function yo; printf '%s\\n' \"$argv\"; end", "-Nc"],
  pwsh: ["function yo { [Console]::WriteLine($args -join ' ') }", "-NoProfile", "-Command"],
};

for (const [name, [define, ...args]] of Object.entries(READERS)) {
  testWith(name)(`in ${name}, no question runs a command or writes a file`, () => {
    const quote = quoter(name === "pwsh" ? "powershell" : name);
    const middle = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 });
    const parts = fc.tuple(
      fc.constantFrom("what's ", "what does ", "why", "is a "),
      middle,
      fc.constantFrom(" do", "?", " x y z"),
    );
    const questions = fc
      .sample(parts, 1000)
      .map((all) => all.join(""))
      // These two keep their meaning.
      .filter((text) => !/"\$(?:a+|\{a+\}|\(.*\))"/.test(text));
    const script = [define, ...questions.map((question) => quote(`yo ${question}`))].join("\n");
    const [cwd, HOME] = [temporaryFolder(), temporaryFolder()];
    const env = { PATH: process.env.PATH, HOME, LANG: "C.UTF-8" };
    const { stdout } = spawnSync(name, [...args, script], { cwd, env, encoding: "utf8" });
    expect(
      stdout
        .trimEnd()
        .replace(/^--as-text /gm, "")
        .split("\n"),
    ).toEqual(questions);
    expect(readdirSync(cwd)).toEqual([]);
  });
}

test.each([
  ["yo why is it empty after myprog > ~/notes.txt", false],
  ["yo how do I save like print > ~/notes.txt", false],
  ["yo explain foo > ~/notes.txt", false],
  ["yo write a haiku > ~/notes.txt", true],
  ["yo why is the sky blue? > ~/notes.txt", true],
  ["yo how do I boil rice > ~/new.txt", true],
])("%s: a file with data in it is overwritten only where nothing else can be meant", (line, redirects) => {
  const HOME = temporaryFolder();
  writeFileSync(join(HOME, "notes.txt"), "kept");
  const host = { env: { HOME, PATH: process.env.PATH }, platform: process.platform };
  const quoted = quoteWith(COMMANDS, line, { name: "bash", settings: new Set() }, host);
  expect(/ > ~\/\w+\.txt$/.test(quoted)).toBe(redirects);
});

test.each([
  "yo what's a zombie",
  "yo --to French translate it's late",
  "yo history search what's new",
  "yo list | yo explain what's this",
  "yo config get k > f",
])("loading only the commands that %j names gives the same line", async (line) => {
  const [shell, host] = [
    { name: "bash", settings: new Set() },
    { env: { HOME: temporaryFolder() }, platform: process.platform },
  ];
  expect(await quoteTypedLine(line, shell, host)).toBe(quoteWith(COMMANDS, line, shell, host));
});

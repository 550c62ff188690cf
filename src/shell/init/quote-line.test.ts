import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { temporaryFolder, testWith } from "../../../tests/support/yo.ts";
import { quoteLine } from "./quote-line.ts";

function quote(line, name, ...settings) {
  const home = temporaryFolder();
  writeFileSync(join(home, "a.md"), "");
  return quoteLine(line, {
    shell: { name, settings: new Set(settings) },
    home,
    isCommand: (word) => word === "explain",
    takesValue: (word) => word === "-m",
  });
}

test.each([
  "yo explain 'a | b'",
  "yo hi | cat",
  'yo "$VAR" > out',
  'yo "what\'s $(echo "it\'s")" | cat',
  "yo summarize ~/*.md",
  "yo summarize ~/*.md(.)",
  "yo summarize <(ls) $(ls)",
  "yo explain sed s'/a/b/' -e'x y'",
  "yo what\\'s up\\?",
  "yo what is $?",
  'yo "first line',
  "yo hi | awk '{",
  "yo what's \\",
  "yo hi # it's a comment",
  "yo what's\nup",
  "echo yo what's up",
  "yoga what's up",
  "echo 'a | yo what's",
])("zsh keeps %s", (line) => {
  expect(quote(line, "zsh", "nomatch", "comments")).toBe(line);
});

test.each([
  ['yo -m "$M" what\'s in "$DIR" or $KEY', 'yo -m "$M" what\\\'s in "$DIR" or \\$KEY'],
  ["yo what's this < ~/a.md", "yo what\\'s this < ~/a.md"],
  ["yo what's 1 < 2", "yo what\\'s 1 \\< 2"],
  ["yo what's a < $(b)", "yo what\\'s a \\< \\$\\(b\\)"],
  ["A=b yo hi | yo what's that", "A=b yo hi | yo what\\'s that"],
  ["yo what is printf(3)", "yo what is printf\\(3\\)"],
  ["yo read http://a/b?c > out", "yo read http://a/b\\?c > out"],
  ["yo is $A in ~/*.md ok?", "yo is $A in ~/*.md ok\\?"],
  ["yo does a | b work?", "yo does a \\| b work\\?"],
  ["yo does $(a) work?", "yo does \\$\\(a\\) work\\?"],
  ["yo why does ls *.none > f fail", "yo why does ls \\*.none \\> f fail"],
  ["yo ok? ; b", "yo ok\\? \\; b"],
])("zsh quotes %s", (line, quoted) => {
  expect(quote(line, "zsh", "nomatch")).toBe(quoted);
});

test("a wildcard is left alone where no match is no error", () => {
  expect(quote("yo why? | cat", "bash")).toBe("yo why? | cat");
});

test("PowerShell gets single quotes, with curly ones doubled too", () => {
  expect(quote("yo what's $(a); it’s -la", "powershell")).toBe("yo 'what''s' '$(a);' 'it’’s' '-la'");
});

test.each([
  ["yo explain sed -i.bak a.md", "yo explain sed '-i.bak' a.md"],
  ["yo explain awk -F: x | cut -d: -f1,2", "yo explain awk '-F:' x | cut -d: -f1,2"],
  ["echo a,b | yo explain cut -d, -f1,2", "echo a,b | yo explain cut '-d,' '-f1,2'"],
  ["yo -T0.5 what's a,b", "yo '-T0.5' 'what''s' 'a,b'"],
  ["yo --model=gpt-4.1 -m a:b $a,$b 'c,d' *.md,*.txt (1,2)", "yo --model=gpt-4.1 -m a:b $a,$b 'c,d' *.md,*.txt (1,2)"],
  ["if ($a) { ls; yo a,b } else { echo a,b }", "if ($a) { ls; yo 'a,b' } else { echo a,b }"],
  ['yo "first a,b', 'yo "first a,b'],
])("PowerShell keeps the words of %s whole", (line, wanted) => {
  expect(quote(line, "powershell")).toBe(wanted);
  expect(quote(wanted, "powershell")).toBe(wanted);
});

const PIECES = [..." '\"`\\$()[]{}<>|&;*?!#~=%^,-aé", "$(touch ran)", "; touch ran", "> ran"];

for (const name of ["bash", "zsh", "fish"]) {
  testWith(name)(`${name} reads any quoted question back as it was typed`, () => {
    const tails = fc.sample(fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 }), 300);
    const questions = tails
      .map((tail) => `what's ${tail} x`.replace(/ +/g, " "))
      .filter((text) => !/"\$[a]+"/.test(text));
    const define = name === "fish" ? "function yo; printf '%s\\n' \"$argv\"; end" : "yo() { printf '%s\\n' \"$*\"; }";
    const script = [define, ...questions.map((question) => quote(`yo ${question}`, name, "nomatch", "comments"))];
    const [cwd, home] = [temporaryFolder(), temporaryFolder()];
    const env = { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8" };
    const { stdout } = spawnSync(name, ["-c", script.join("\n")], { cwd, env, encoding: "utf8" });
    expect(stdout.trimEnd().split("\n")).toEqual(questions);
    expect(readdirSync(cwd)).toEqual([]);
  });
}

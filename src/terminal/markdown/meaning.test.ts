import { expect, test } from "vitest";
import { painter } from "../style.ts";
import { MarkdownStream } from "./stream.ts";

function styled(pieces) {
  const stream = new MarkdownStream({ paint: painter(true), width: 78, height: 24 });
  return [...pieces].map((piece) => stream.write(piece)).join("") + stream.end();
}

/** Bold is shown as «…», italic as ‹…› and the rule of a fence as `--`. */
function seen(text) {
  expect(styled(text)).toBe(styled([text]));
  const marked = styled([text])
    .replace(/\x1b\[1m(.*?)\x1b\[22m/g, "«$1»")
    .replace(/\x1b\[3m(.*?)\x1b\[23m/g, "‹$1›");
  return Bun.stripANSI(marked.replace(/»«|›‹/g, ""))
    .replace(/^──[^┼\n]*$/gm, "--")
    .trimEnd();
}

const PROSE = String.raw`
Open C:\work\_build\[old]\#1\~tmp\*.log now.
Mount \\server\_share\$Recycle.Bin and \\?\C:\a\__b__\c
Try .\_out\*.* or %APPDATA%\_cache or src\_gen
Match ^\[\d+\]\s\*\.$ or \*\* or a\_b
Use \* for a star, and find . -name \*.txt
The pattern [a-z](foo|bar) or [0-9](\d+) or [abc](x)
Match (a*)(b*) or .*foo.* or [a-z]*[0-9]*
Run find . -name "*test*" or ls *draft* or rm *old*.bak
Files matching *cache* go, as do *tmp*/a and *.{js,ts}
Ignore **/*.js, src/** and **.log or docs/**
Define __init__ and __del__ in __main__.py or _version_.py
So a*b*c = 2*x*y and x**2 + y**2 and a**b**c
Pass **kwargs, then take 2**8
Declare char *p, **argv and int *a = *b;
Let $a *b* c$ and $x_1 + _y_$ be
Since $\{x\} \_ *y*$ and $$a *b* c$$ hold
With \(a *b* \_c\) and \[x_1 *y* z\] too
Take $ x *y* z $ or *foo and bar* or *x*y and 5*
It costs $5, or $10 with $HOME set
Run cp <file> <dir>, see <b>x</b> &lt; and List<T>
About ~5 to ~10 in ~/a~b
* * * * * /usr/bin/backup
* * * * *
* 5 * * 1-5 job
*/5 * * * * job
>= 18 is needed
>>> print(1)
>5 items
+ added
7. seven
1986) a year
体积=长*宽*高
文件_名称_备份
x**2加y**2等于1
使用*args和**kwargs以及**opts
`;

test.each([
  ...PROSE.trim().split("\n"),
  "In PowerShell, `n is a newline and `t a tab",
  "$$\ny = a\n- b\n+ c\n\n* d\n> 0\n# e\n---\n|x| *y*\n$$",
  "\\[\n- b \\\\\n1. *c*\n\\]",
  "$$ y = a\n- b $$",
  "So: $$\n- b\n$$",
  "\\begin{align*}\n- b\n\\end{align*}",
  "--- a/x\n+++ b/x\n@@ -1 +1 @@\n- old\n+ new",
])("%j is shown as written", (text) => expect(seen(text)).toBe(text));

test.each([
  ["用Git**很**简单，但**要**小心", "用Git«很»简单，但«要»小心"],
  ["用Git**LFS**存储，但**要**小心", "用Git«LFS»存储，但«要»小心"],
  ["Python**3.12**很好，但**要**小心", "Python«3.12»很好，但«要»小心"],
  ["**注意：**请用**“引号”**括起", "«注意：»请用«“引号”»括起"],
  ["これは**「重要」**です。API**キー**を*必ず*使う", "これは«「重要」»です。API«キー»を‹必ず›使う"],
  ["**Git(깃)**은 CLI**도구**입니다", "«Git(깃)»은 CLI«도구»입니다"],
  ["**重点**abc和**其他**", "«重点»abc和«其他»"],
  ["**kwargs is **not** a list", "**kwargs is «not» a list"],
  ["*args is *not* one", "*args is ‹not› one"],
  ["**yes**/**no** costs $5 or **$10**", "«yes»/«no» costs $5 or «$10»"],
  ["Write \\_\\_init\\_\\_ here", "Write __init__ here"],
  ["$$ is the id\n- a", "$$ is the id\n• a"],
  ["- Sum:\n  $$\n  - b\n  $$\n- c", "• Sum:\n  $$\n  - b\n  $$\n• c"],
  ["$$a$$\n- b", "$$a$$\n• b"],
  ["1. Run:\n   ```py\nif a:\n  b()\n    c()\n   ```\n2. d", "1. Run:\n--\nif a:\n  b()\n    c()\n--\n2. d"],
  ["```sh\nls```\n- a\n```\n- b\n```", "--\nls\n--\n• a\n--\n- b\n--"],
  ["Run: ```sh\n# a\n```\n- b", "Run: ```sh\n# a\n--\n• b"],
])("%j is drawn as meant", (text, drawn) => expect(seen(text)).toBe(drawn));

test.each([
  ["`a | b`", "a | b"],
  ["a \\| b", "a | b"],
  ["a || b", "a || b"],
  ["x|y", "x|y"],
  ["$|x| + \\|y\\|$", "$|x| + \\|y\\|$"],
  ["`grep 'a\\|b'`", "grep 'a\\|b'"],
  ["`<br>`", "<br>"],
  ["C:\\_a\\", "C:\\_a\\"],
])("the cell %j stays one cell", (cell, drawn) => {
  const row = seen(`| a | b |\n|-|-|\n| ${cell} | end |`).split("\n").at(-1);
  expect(row.split("│").map((text) => text.trim())).toEqual([drawn, "end"]);
});

test("prices in two cells are not math", () => {
  expect(seen("|a|b|\n|-|-|\n|$5|6$|")).toMatch(/\$5 │ 6\$$/);
});

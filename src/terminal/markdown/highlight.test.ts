import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { painter } from "../style.ts";
import { highlighter } from "./highlight.ts";
import { LANGUAGES } from "./languages.ts";

const NAMES = ["console", ...LANGUAGES.map(({ names }) => names.split(" ")[0] ?? "")];

const marked = (language: string, code: string) =>
  code
    .split("\n")
    .map(highlighter(language, (style, text) => (text ? `${style}‹${text}›` : "")))
    .join("\n");

test.each([
  ["bash", "tar -xf a.tar | wc # n", "blue‹tar› cyan‹-xf› a.tar | blue‹wc› dim‹# n›"],
  ["sh", "A=1; echo $# a#b it\\'s done.txt", "A=1; blue‹echo› cyan‹$#› a#b it\\'s done.txt"],
  ["sh", "cat <<'END'\nit's\nEND\nls", "blue‹cat› green‹<<'END'›\ngreen‹it's›\ngreen‹END›\nblue‹ls›"],
  ["sh", "a=$((1 << bits))\nls", "a=$((1 << bits))\nblue‹ls›"],
  ["console", "$ ls \\\n  -l\nit's -l", "dim‹$ ›blue‹ls› \\\n  cyan‹-l›\nit's -l"],
  ["PowerShell", 'Get-Item -Path "C:\\" $a', 'blue‹Get-Item› cyan‹-Path› green‹"C:\\"› cyan‹$a›'],
  ["python", 'def f():\n  """a\n  if"""; 1', 'magenta‹def› blue‹f›():\n  green‹"""a›\ngreen‹  if"""›; cyan‹1›'],
  ["ts title=a.ts", "/* a\nb */ let x = /'/; x.type", "dim‹/* a›\ndim‹b */› magenta‹let› x = green‹/'/›; x.type"],
  ["js", '"open\nnull', 'green‹"open›\ncyan‹null›'],
  ["json", '{"a": "b\\"", "c": 1}', '{blue‹"a"›: green‹"b\\""›, blue‹"c"›: cyan‹1›}'],
  ["yaml", "- run: don't # no", "- blue‹run›: don't dim‹# no›"],
  ["toml", "[a]\nb = true", "magenta‹[a]›\nblue‹b› = cyan‹true›"],
  ["go", "var a = `\\`", "magenta‹var› a = green‹`\\`›"],
  ["rust", "&'a mut 'b'", "&'a magenta‹mut› green‹'b'›"],
  ["c++", "#include <a.h>", "magenta‹#include› green‹<a.h>›"],
  ["c#", "new A(); // b", "magenta‹new› blue‹A›(); dim‹// b›"],
  ["ruby", "def a; :b end", "magenta‹def› a; cyan‹:b› magenta‹end›"],
  ["php", "echo $a;", "magenta‹echo› cyan‹$a›;"],
  ["sql", "Select 'a' -- b", "magenta‹Select› green‹'a'› dim‹-- b›"],
  ["html", `<a id="b">it's<!-- c -->`, `blue‹<a› cyan‹id›=green‹"b"›blue‹>›it'sdim‹<!-- c -->›`],
  ["css", "a:hover { top: 1px }", "a:hover { blue‹top›: cyan‹1px› }"],
  ["Dockerfile", "FROM a AS b", "magenta‹FROM› a magenta‹AS› b"],
  ["make", "a: b\n\t$(CC) $<", "blue‹a›: b\n\tcyan‹$(CC)› cyan‹$<›"],
  ["diff", "--- a\n-b\n+c\n d-e", "bold‹--- a›\nred‹-b›\ngreen‹+c›\n d-e"],
  ["constructor", "if 'a' # b", "if 'a' # b"],
  ["", "if 'a' # b", "if 'a' # b"],
])("colours %s: %j", (language, code, expected) => {
  expect(marked(language, code)).toBe(expected);
});

const PIECES = [..."\"'`\\/*#$<>{}[(=:-@ \t\ra1é😀", '"""', "<<", "if", "<!--", "$ ", "${", "=/", "a-", "1."];

test.each(NAMES)("%s never changes the visible text", (name) => {
  const line = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 20 });
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      expect(lines.map(highlighter(name, painter(true))).map(stripVTControlCharacters)).toEqual(lines);
    }),
  );
});

test.each(NAMES)("%s gets through long, repetitive lines", (name) => {
  for (const piece of PIECES) {
    const line = piece.repeat(20_000);
    expect(highlighter(name, painter(false))(line) === line).toBe(true);
  }
});

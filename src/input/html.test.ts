import { expect, test } from "vitest";
import { readablePage } from "./html.ts";

const PROSE = `<p>${"Green tea wants water well below the boil. ".repeat(12)}</p>`;
const links = (word, count) => Array.from({ length: count }, (_, n) => `<li><a href=/${n}>${word} ${n}</a>`).join("");

test.each([
  ["10<sup>3</sup> of H<sub>2</sub>", "10^3 of H_2"],
  ["<del>$20</del> $10", "~~$20~~ $10"],
  ["<table><tr><td rowspan=2>a<td>b<td>c<tr><td>d<td>e</table>", "a | b | c\n(as above) | d | e"],
  ["<table><tr><td>a<td rowspan=2>b<tr><td>c<tr><td>d<td>e</table>", "a | b\nc | (as above)\nd | e"],
  ["<table><tr><td colspan=2>a<td>b<tr><td>c<td>d<td>e</table>", "a | | b\nc | d | e"],
])("%s keeps its meaning", (html, text) => {
  expect(readablePage(html).text.replace(/ +/g, " ")).toBe(text);
});

test.each(["<main>", "<article>", "<div role=main>", "<div id=content>"])("what surrounds %s goes", (open) => {
  const close = `</${/\w+/.exec(open)[0]}>`;
  const { text, leftOut } = readablePage(
    `<header>Junk</header><div class="cookie-banner">Junk</div><ul>${links("Junk", 4)}</ul>` +
      `${open}${PROSE}<pre>a &lt;b&gt;\n  c</pre><table><tr><td><p>x</p><td><p>y</p></table>${close}` +
      "<aside>Junk</aside><footer>Junk</footer>",
  );
  expect(text).toMatch(/^Green tea.*\n\na <b>\n {2}c\n\nx +\| y\s*$/);
  expect(leftOut).toContain("main content");
});

test.each([
  ["an answer after the article", `<article>${PROSE}</article><div><a href=/u>ann</a><p>Kept</p></div>`],
  ["comments in an aside", `<main>${PROSE}</main><aside><div class=comment>Kept</div></aside>`],
  ["a title above the article", `<header><h1>Kept</h1></header><article>${PROSE}</article>`],
  ["an index in nav", `<h1>Index</h1><nav><ul>${links("Kept", 60)}</ul></nav>`],
  ["an index beside a teaser", `<article>New!</article><ul>${links("Kept", 60)}</ul>`],
  ["posts in noscript", `<div id=app>Loading</div><noscript>${PROSE}Kept</noscript>`],
  ["a page under a banner's class", `<body class=has-cookie-banner><p>Kept</p></body>`],
  ["text under unclosed tags", `${"<font>".repeat(5000)}Kept`],
])("%s stays", (_, html) => {
  expect(readablePage(html).text).toContain("Kept");
});

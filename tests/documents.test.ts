import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const zip = (parts, level = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), { level }),
  );
const links = (...pairs) =>
  `<Relationships>${pairs.map(([type, target], at) => `<Relationship Id="r${at}" Type="x/${type}" Target="${target}"/>`).join("")}</Relationships>`;
const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`;
const docx = (body, parts = {}, level = 6) =>
  zip({ "word/document.xml": `<w:document><w:body>${body}</w:body></w:document>`, ...parts }, level);
const odf = (body, parts = {}) =>
  zip({ mimetype: "", "content.xml": `<o:document-content><o:body>${body}</o:body></o:document-content>`, ...parts });
const ods = (rows) => odf(`<o:spreadsheet><t:table t:name="S">${rows}</t:table></o:spreadsheet>`);
const slide = (text, more = "") =>
  `<p:sld${more}><p:sp><p:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:txBody></p:sp></p:sld>`;
const item = (text) => `<w:p><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>${run(text)}</w:p>`;
const box = `<w:txbxContent><w:p>${run("Boxed")}</w:p></w:txbxContent>`;

async function attach(files, source = Object.keys(files)[0]) {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config("openai-chat") });
  for (const [name, bytes] of Object.entries(files)) yo.write(name, bytes);
  return { ...(await yo.run(["-f", source, "look"])), sent: mock.requests.at(-1)?.messages.at(-1).text };
}

test.each([
  [
    "docx",
    docx(
      `<w:p><w:pPr><w:pStyle w:val="Heading2"/></w:pPr>${run("Plan")}</w:p>${item("one")}${item("two")}
    <w:p>${run("Kept")}<w:del>${run("Gone")}</w:del><w:r><w:footnoteReference w:id="2"/><pic:pic/></w:r>
    <mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:p>
    <w:tbl><w:tr><w:tc><w:tcPr><w:vMerge/></w:tcPr></w:tc><w:tc/><w:tc><w:p>${run("a|b")}</w:p></w:tc></w:tr></w:tbl>`,
      {
        "word/_rels/document.xml.rels": links(["numbering", "n.xml"], ["footnotes", "f.xml"]),
        "word/n.xml": `<n><abstractNum abstractNumId="0"><lvl ilvl="0"><numFmt val="lowerRoman"/><lvlText val="(%1)"/></lvl></abstractNum><num numId="1"><abstractNumId val="0"/></num></n>`,
        "word/f.xml": `<f><w:footnote w:id="2"><w:p>${run("Note")}</w:p></w:footnote></f>`,
      },
    ),
    "## Plan\n(i) one\n(ii) two\nKept[^2][picture]\n[Text box: Boxed]\n\n| (as above) |  | a\\|b |\n\n## Footnotes\n[^2]: Note",
    "Left out 1 tracked deletion, 1 picture.",
  ],
  [
    "xlsx",
    zip({
      "xl/workbook.xml": `<workbook><workbookPr date1904="1"/><sheets><sheet name="Q1" state="hidden" r:id="r0"/></sheets></workbook>`,
      "xl/_rels/workbook.xml.rels": links(["worksheet", "/xl/s.xml"], ["styles", "y.xml"], ["sharedStrings", "t.xml"]),
      "xl/y.xml": `<s><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="10"/><xf numFmtId="46"/></cellXfs></s>`,
      "xl/t.xml": "<sst><si><t>東京</t><rPh><t>トウキョウ</t></rPh></si></sst>",
      "xl/s.xml": `<worksheet><row r="3"><c t="s"><v>0</v></c><c r="C3" s="1"><v>1</v></c><c s="2"><f>1/4</f><v>0.25</v></c><c s="3"><v>1.25</v></c><c><f>A1</f></c></row></worksheet>`,
    }),
    "## Sheet: Q1 (hidden)\n\n[From row 3]\n| 東京 |  | 1904-01-02 | 25.00% | 30:00:00 | =A1 |",
    "without a result",
  ],
  [
    "pptx",
    zip({
      "ppt/presentation.xml": `<p:presentation><p:sldIdLst><p:sldId id="9" r:id="r1"/><p:sldId id="8" r:id="r0"/></p:sldIdLst></p:presentation>`,
      "ppt/_rels/presentation.xml.rels": links(["slide", "1.xml"], ["slide", "2.xml"]),
      "ppt/_rels/2.xml.rels": links(["notesSlide", "n.xml"]),
      "ppt/1.xml": slide("Last", ' show="0"'),
      "ppt/2.xml": slide("First"),
      "ppt/n.xml": slide("Smile"),
    }),
    "## Slide 1\nFirst\n\nNotes: Smile\n\n## Slide 2 (hidden)\nLast",
    "",
  ],
  [
    "odt",
    odf(`<o:text><t:tracked-changes><t:deletion><t:p>Gone</t:p></t:deletion></t:tracked-changes><t:h t:outline-level="1">Plan</t:h>
    <t:list><t:list-item><t:p>a<t:s t:c="2"/>b<t:note><t:note-body><t:p>Note</t:p></t:note-body></t:note></t:p></t:list-item></t:list></o:text>`),
    "# Plan\n- a  b[^1]\n\n## Footnotes\n[^1]: Note",
    "1 tracked deletion",
  ],
  [
    "odp",
    odf(
      `<o:presentation><d:page><d:frame p:class="title"><d:text-box><t:p>Hi</t:p></d:text-box></d:frame><p:notes><t:p>Smile</t:p></p:notes></d:page></o:presentation>`,
    ),
    "## Slide 1\n\n### Hi\nNotes: Smile",
    "",
  ],
  [
    "ods",
    ods(`<t:table-row t:number-rows-repeated="999999"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
    <t:table-row><t:table-cell t:number-columns-repeated="2"/><t:table-cell o:value="0.5"><t:p>50 %</t:p></t:table-cell></t:table-row>`),
    "## Sheet: S\n\n[From row 1000000]\n|  |  | 50 % |",
    "",
  ],
  [
    "epub",
    zip({
      "META-INF/container.xml": `<container><rootfile full-path="b/c.opf"/></container>`,
      "b/c.opf": `<package><manifest><item id="a" href="a%201.html"/><item id="b" href="b.html"/></manifest><spine><itemref idref="b"/><itemref idref="a"/></spine></package>`,
      "b/a 1.html": "<html><head><title/></head><body><p>End</p></body></html>",
      "b/b.html": "<h1>Start</h1>",
    }),
    "# Start\n\nEnd",
    "",
  ],
])("%s is told by its content and sent as text", async (_, file, text, notice) => {
  expect(await attach({ file })).toMatchObject({
    code: 0,
    sent: expect.stringContaining(text),
    stderr: expect.stringContaining(notice),
  });
});

const latin1 = (text) => Buffer.from(text, "latin1");
const stored = docx(`<w:p>${run("Friday")}</w:p>`, {}, 0);

function understated() {
  const bytes = docx("a".repeat(52 * 1024 * 1024), {}, 1);
  bytes.writeUInt32LE(10, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

test.each([
  ["bomb.docx", "past the limit", understated],
  [
    "bomb.ods",
    "past the limit",
    () =>
      ods(
        `<t:table-row t:number-rows-repeated="999999999"><t:table-cell t:number-columns-repeated="9999" o:value="1"/></t:table-row>`,
      ),
  ],
  ["bomb.odt", "past the limit", () => odf(`<o:text><t:p><t:s t:c="99999999999"/></t:p></o:text>`)],
  ["cut.docx", "its end is missing", () => stored.subarray(0, 90)],
  ["flipped.docx", "fails its checksum", () => latin1(stored.toString("latin1").replace("Friday", "Monday"))],
  ["locked.odt", "is encrypted", () => odf("", { "META-INF/manifest.xml": "<m><m:encryption-data/></m>" })],
  ["locked.xlsx", "an encrypted Office document", () => latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0")],
  ["a.xls", "--convert-to xlsx a.xls", () => latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0")],
  ["photo", "a HEIC image", () => latin1("\0\0\0\x18ftypheic\0\0\0\0mif1heic")],
  ["a.zip", "unzip a.zip", () => zip({ "a.txt": "a" })],
])("%s is refused: %s", async (name, message, make) => {
  expect(await attach({ [name]: make() })).toMatchObject({
    code: 2,
    sent: undefined,
    stderr: expect.stringContaining(message),
  });
});

test("a glob reads a document and skips a plain zip", async () => {
  const result = await attach({ "d/a.docx": stored, "d/b.zip": zip({ "a.txt": "a" }) }, "d/*");
  expect(result).toMatchObject({
    sent: expect.stringContaining("Friday"),
    stderr: expect.stringContaining("d/b.zip (archive)"),
  });
});

test("RTF is sent as source, with a command that converts it", async () => {
  const result = await attach({ "a.rtf": "{\\rtf1 Friday}" });
  expect(result).toMatchObject({
    sent: expect.stringContaining("Friday"),
    stderr: expect.stringContaining("--convert-to docx"),
  });
});

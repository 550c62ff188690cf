import { randomBytes } from "node:crypto";
import { crc32, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { pdf } from "./support/pdf.ts";
import { sandbox } from "./support/yo.ts";

async function attach(bytes, api = "openai-chat") {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config(api) });
  yo.write("file", bytes);
  const result = await yo.run(["-f", "file", "look"]);
  const request = mock.requests.at(-1);
  return { ...result, sent: request?.messages.at(-1).text, body: request?.body };
}

const refused = (message) => ({ code: 2, sent: undefined, stderr: expect.stringContaining(message) });

describe("PDFs", () => {
  const widget = (fields) => `<< /Subtype /Widget /Rect [300 100 400 120] ${fields} >>`;
  const font = (encoding, ordering) =>
    `/Subtype /Type0 /BaseFont /X /Encoding /${encoding} /DescendantFonts [<< /Subtype /CIDFontType0 /BaseFont /X
    /CIDSystemInfo << /Registry (Adobe) /Ordering (${ordering}) /Supplement 0 >> /FontDescriptor << /FontName /X /Flags 4 >> >>]`;

  test("a form's values and comments are sent with their labels", async () => {
    const annotations = [
      "<< /Subtype /Widget /FT /Tx /T (f1) /V (12.50) /Rect [130 700 300 720] >>",
      widget("/FT /Btn /T (agree) /V /Yes /AS /Yes /AP << /N << /Yes 4 0 R >> >>"),
      widget("/FT /Btn /T (news) /V /Off"),
      widget("/FT /Ch /T (c) /TU (Country) /V (fr) /Opt [[(de) (Germany)] [(fr) (France)]]"),
      widget("/FT /Tx /Ff 8192 /T (pin) /V (9876)"),
      "<< /Subtype /Text /T (Reviewer) /Contents (Too high) /Rect [0 0 9 9] >>",
    ];
    const { sent } = await attach(pdf([["Amount"]], { annotations }));
    for (const line of ['f1 (near "Amount"): 12.50', "agree: checked", "news: not checked", "Country: France"]) {
      expect(sent).toContain(line);
    }
    expect(sent).toContain("Comment by Reviewer: Too high");
    expect(sent).not.toContain("9876");
  });

  test.each([
    ["90ms-RKSJ-H", "Japan1", "\x93\xfa\x96\x7b", "日本"],
    ["GBK-EUC-H", "GB1", "\xd6\xd0\xce\xc4", "中文"],
    ["KSCms-UHC-H", "Korea1", "\xc7\xd1\xb1\xdb", "한글"],
  ])("text in %s is kept", async (encoding, ordering, codes, text) => {
    const result = await attach(pdf([[codes]], { font: font(encoding, ordering) }));
    expect(result).toMatchObject({ sent: expect.stringContaining(text), stderr: "" });
  });

  test("a font with no characters is named", async () => {
    const { stderr } = await attach(pdf([["\x04\x41\x05\x42"]], { font: font("Identity-H", "Identity") }));
    expect(stderr).toContain("may be garbled on page 1");
  });
});

describe.each([
  ["gzip", gzipSync("one\n")],
  ["zstd", zstdCompressSync("one\n")],
  ["bzip2", Buffer.from("QlpoOTFBWSZTWXgTwIIAAAHBAAAQAgGgACGaaDNNDLxdyRThQkHgTwII", "base64")],
  ["xz", Buffer.from("/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQADb25lCgD1XLtWH8b9hgABHARvLJzBH7bzfQEAAAAABFla", "base64")],
])("%s", (_, member) => {
  const two = Buffer.concat([member, member]);

  test("is read to its last member", async () => {
    expect((await attach(two)).sent).toContain("one\none\n");
  });

  test("is refused when cut short, or followed by other data", async () => {
    expect(await attach(two.subarray(0, -10))).toMatchObject(refused("cannot be unpacked"));
    expect(await attach(Buffer.concat([member, Buffer.from("more text")]))).toMatchObject(
      refused("cannot be unpacked"),
    );
  });
});

test("what a compressed file holds is read as any file, up to a limit", async () => {
  expect((await attach(gzipSync(pdf([["Inside"]])))).sent).toContain("Inside");
  expect(await attach(gzipSync(await new Bun.Archive({ a: "b" }).bytes()))).toMatchObject(refused("tar -xf"));
  for (const pack of [gzipSync, zstdCompressSync]) {
    expect(await attach(pack("a".repeat(17 << 20)))).toMatchObject(refused("unpacks past the limit of 16 MiB"));
  }
});

test("a glob reads a compressed log, and skips a tar archive", async () => {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config("openai-chat") });
  yo.write("log.gz", gzipSync("started\n"));
  yo.write("old.tar.gz", gzipSync(await new Bun.Archive({ a: "b" }).bytes()));
  expect(await yo.run(["-f", "*.gz", "look"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("old.tar.gz"),
  });
  expect(mock.requests[0].messages.at(-1).text).toContain("started");
});

describe("mail", () => {
  const message = `From: a@example.com
Subject: =?utf-8?q?Caf=C3=A9?=
Content-Type: multipart/mixed; boundary=b

--b
Content-Type: text/html; charset=iso-8859-1
Content-Transfer-Encoding: quoted-printable

<p>D=E9j=E0 vu</p>
--b
Content-Type: application/pdf; name=bill.pdf
Content-Transfer-Encoding: base64

QUJDREVG
--b--
`;

  test("is decoded, and its attachments are named", async () => {
    const { sent, stderr } = await attach(message.replaceAll("\n", "\r\n"));
    expect(sent).toContain("Subject: Café\nAttachments (not included): bill.pdf\n\nDéjà vu");
    expect(stderr).toBe("yo: file has attachments, which were left out: bill.pdf.\n");
  });

  test("an mbox gives every message", async () => {
    const { sent } = await attach(`From a@example.com Thu Jan  1 00:00:00 2026\n${message}\n`.repeat(3));
    expect(sent.match(/Déjà vu/g)).toHaveLength(3);
  });

  test("a patch from git stays as it is", async () => {
    const patch = "From 1a2b Mon Sep 17 00:00:00 2001\nFrom: a@example.com\nMIME-Version: 1.0\n\n+line\n";
    expect((await attach(patch)).sent).toContain(patch);
  });
});

describe("an image past the provider's limit", () => {
  function noise(width, height) {
    const number = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
    const chunk = (type, data) => {
      const body = Buffer.concat([Buffer.from(type), data]);
      return Buffer.concat([number(data.length), body, number(crc32(body))]);
    };
    const rows = Array.from({ length: height }, () => randomBytes(1 + width * 3).fill(0, 0, 1));
    return Buffer.concat([
      Buffer.from("89504e470d0a1a0a", "hex"),
      chunk("IHDR", Buffer.concat([number(width), number(height), Buffer.from([8, 2, 0, 0, 0])])),
      chunk("IDAT", deflateSync(Buffer.concat(rows), { level: 0 })),
      chunk("IEND", Buffer.alloc(0)),
    ]);
  }

  test.each([
    ["pixels", () => noise(9000, 20)],
    ["bytes", () => noise(1300, 1200)],
    ["pixels, as a JPEG,", () => new Bun.Image(noise(9000, 20)).jpeg().buffer()],
  ])("in %s is scaled down", async (_, image) => {
    const { body, stderr } = await attach(await image(), "anthropic");
    const { data } = body.messages[0].content[0].source;
    expect(stderr).toContain("was scaled down");
    expect(data.length).toBeLessThanOrEqual(5e6);
    expect((await new Bun.Image(Buffer.from(data, "base64")).metadata()).width).toBeLessThanOrEqual(8000);
  });

  test("is refused if it cannot be decoded", async () => {
    expect(await attach(noise(9000, 20).subarray(0, 200), "anthropic")).toMatchObject(refused("8000 pixels"));
  });
});

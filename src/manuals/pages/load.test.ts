import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../tests/support/yo.ts";
import { decompress } from "../../system/decompress.ts";
import { loadManual } from "./load.ts";

const page = (summary) => `.SH NAME\nzork \\- ${summary}\n`;
const load = (env, name = "zork") => loadManual(name, { env: { HOME: temporaryFolder(), ...env }, platform: "linux" });

function tree(files) {
  const root = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

test("MANPATH replaces the defaults, except at an empty element", async () => {
  const root = tree({ "share/man/man1/zork.1": page("beside"), "own/man1/zork.1": page("own") });
  const summary = async (MANPATH) => (await load({ PATH: `${root}/bin`, MANPATH }))?.summary;
  expect(await summary(undefined)).toBe("beside");
  expect(await summary(`${root}/own:`)).toBe("own");
  expect(await summary(`:${root}/own`)).toBe("beside");
  expect(await summary(`${root}/missing`)).toBeUndefined();
});

test.each([
  ["gzip", { "man8/zork.8.gz": gzipSync(page("café")) }],
  ["a section with a suffix", { "man1/zork.1ssl": page("café") }],
  ["a link", { "man6/zork.6": ".so man1/real.1\n", "man1/real.1.gz": gzipSync(page("café")) }],
  ["BOM and CRLF", { "man1/zork.1": `\ufeff${page("café").replaceAll("\n", "\r\n")}` }],
  ["UTF-16", { "man1/zork.1": Buffer.from(`\ufeff${page("café")}`, "utf16le") }],
  ["CR alone", { "man1/zork.1": page("café").replaceAll("\n", "\r") }],
  ["colour codes", { "man1/zork.1": page("\x1b[1mcafé\x1b[0m") }],
  ["Latin-1", { "man1/zork.1": Buffer.from(page("café"), "latin1") }],
])("reads %s", async (_, files) => {
  expect((await load({ MANPATH: tree(files) }))?.summary).toBe("café");
});

test.each([
  ["a damaged page", { "man1/zork.1.gz": gzipSync(page("x")).subarray(0, 15) }],
  ["a page that unpacks past the limit", { "man1/zork.1.gz": gzipSync(page("x") + " ".repeat(9 << 20)) }],
  ["a link out of the manual folders", { "man1/zork.1": ".so ../private\n", private: page("x") }],
  ["a library page", { "man3/zork.3": page("x") }],
])("ignores %s", async (_, files) => {
  expect(await load({ MANPATH: tree(files) })).toBeUndefined();
});

test("a name is never a path", async () => {
  expect(await load({ MANPATH: tree({ "zork.1": page("x") }) }, "../zork")).toBeUndefined();
});

// page("café"), as each format's own tool packs it.
const PACKED = {
  zst: "KLUv/QRYuQAALlNIIE5BTUUKem9yayBcLSBjYWbDqQqFK+qE",
  bz2: "QlpoOTFBWSZTWbCNWFoAAANXlAAQQAMiQwgEKQiQEAAgCAAgADFMJpoDTEKaDQeUDIy24pUAkFNpvzMHf4u5IpwoSFhGrC0A",
  xz: "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAWLlNIIE5BTUUKem9yayBcLSBjYWbDqQoAAKNLbKEZ6GOrAAEvF4EISbEftvN9AQAAAAAEWVo=",
  lzma: "XQAAgAD//////////wAXFMUCAgrBYi5+prrNsEcxOZfXdF/U4Xlo+m4Iv//2YMAA",
};

test.each(Object.entries(PACKED))(
  "reads %s through a link, and ignores it when cut short",
  async (extension, base64) => {
    const bytes = Buffer.from(base64, "base64");
    const MANPATH = tree({
      "man1/zork.1": ".so man1/real.1\n",
      [`man1/real.1.${extension}`]: bytes,
      [`man1/cut.1.${extension}`]: bytes.subarray(0, bytes.length / 2),
    });
    expect((await load({ MANPATH }))?.summary).toBe("café");
    expect(await load({ MANPATH }, "cut")).toBeUndefined();
  },
);

test("an lzma page stops unpacking at the limit", async () => {
  // The start of a huge run of zeros. Only a decoder that went on past the limit would find it cut short.
  const start = Buffer.from(
    "H4sIAAAAAAACA4tlYGBh+A8FDAz5f///X7z9v7udh2iRZWLgjkkazxa3sf9890Su6bL+USsbRu+NdSe7unz1F/PerF/2uEdZMPhBpMTR0q5H5T+2TannyTpwr8Qz5dHLmOBNLDe+u/CsjufNdXv59HBZx/Zp4Wu2+T7MlM3/7d0hkON0usM+hqH/gt96NY0phfK2/SoPC+YtV45/o3G69eLUGV11WhM/qZd+lzzANsN3xt8b669O4D+iGvzj60QzQ9alG97lHyzwdee5OFFw1doE2V3nNqpLxES2vUwLitj3smxN5JOn0awcP4/fWvvnd5B2yVm5aAWnn3eDbX9opnBaN5zWyrm/1frDkb168av47bzTnCYI8/0XmPyjsCLyB/fZ/1M13PhX/qm593uWgV7Ygf7Wz82NB1JHrR61etTqUatHrUa3GgACjIdtQAYAAA==",
    "base64",
  );
  await expect(decompress(gunzipSync(start), 8 * 1024 * 1024)).rejects.toThrow("too large");
});

test("the cache is reused, and notices a changed link target and a new page", async () => {
  const env = { HOME: temporaryFolder(), MANPATH: tree({ "man1/zork.1": ".so real.1\n", "man1/real.1": page("old") }) };
  const first = await load(env);
  const folder = join(env.HOME, ".cache/yo/manuals");
  const written = () => statSync(join(folder, readdirSync(folder)[0])).mtimeMs;
  const before = written();
  expect(await load(env)).toEqual(first);
  expect(written()).toBe(before);
  expect(await load(env, "late")).toBeUndefined();
  writeFileSync(join(env.MANPATH, "man1/real.1"), page("newer"));
  writeFileSync(join(env.MANPATH, "man1/late.1ssl"), page("late"));
  expect((await load(env))?.summary).toBe("newer");
  expect((await load(env, "late"))?.summary).toBe("late");
});

test.each([
  ["cut short", (text) => text.slice(0, -9)],
  ["altered", (text) => text.replace("right", "wrong")],
  ["of another shape", (text) => text.replace(/\n.*/, '\n{"stamps":{},"value":7}')],
])("a cache file that is %s changes nothing", async (_, damage) => {
  const env = { HOME: temporaryFolder(), MANPATH: tree({ "man1/zork.1": page("right") }) };
  const first = await load(env);
  const folder = join(env.HOME, ".cache/yo/manuals");
  const file = join(folder, readdirSync(folder)[0]);
  writeFileSync(file, damage(readFileSync(file, "utf8")));
  expect(await load(env)).toEqual(first);
});

test("a cache that cannot be written changes nothing", async () => {
  const root = tree({ "man1/zork.1ssl": page("right"), ".cache": "a file" });
  expect((await load({ HOME: root, MANPATH: root }))?.summary).toBe("right");
});

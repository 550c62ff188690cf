// Each documented limit, at its exact size and one byte past it.
import { describe, expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const KIB = 1024;
const MIB = 1024 * KIB;
const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");

const text = (bytes) => "some plain text\n".repeat(Math.ceil(bytes / 16)).slice(0, bytes);
const past = (limit, code) => ({ code, json: { ok: false, error: { message: expect.stringContaining(limit) } } });

async function asking(api) {
  const mock = await mockProvider();
  return { mock, box: sandbox({ config: `history = false\n${mock.config(api)}` }) };
}

describe("input", () => {
  test("files and standard input share 16 MiB of text", async () => {
    const { mock, box } = await asking();
    box.write("a.txt", text(15 * MIB));
    const ask = (bytes) => box.json(["--no-redact", "-f", "a.txt", "-f", "-", "count"], { stdin: text(bytes) });
    expect(await ask(MIB + 1)).toMatchObject(past("16 MiB", 2));
    expect(mock.requests).toEqual([]);
    expect((await ask(MIB)).code).toBe(0);
    expect(JSON.stringify(mock.requests[0].body).split("some plain text").length - 1).toBe(MIB);
  });

  test("an image may have 20 MiB", async () => {
    const { mock, box } = await asking();
    const ask = (bytes) => box.json(["-f", box.write("a.png", Buffer.concat([PNG], bytes)), "look"]);
    expect(await ask(20 * MIB + 1)).toMatchObject(past("20 MiB", 2));
    expect(mock.requests).toEqual([]);
    expect((await ask(20 * MIB)).code).toBe(0);
    expect(JSON.stringify(mock.requests[0].body).length).toBeGreaterThan((20 * MIB * 4) / 3);
  });

  test("a config file may have 1 MiB, and an edit cannot take it further", async () => {
    const box = sandbox({ config: "retries = 7\n#".padEnd(MIB, "x") });
    expect((await box.json(["config", "get", "retries"])).json.value).toBe(7);
    expect(await box.json(["config", "set", "retries", "70"])).toMatchObject(past("1 MiB", 2));
    expect((await box.json(["config", "get", "retries"])).json.value).toBe(7);
    box.write(".config/yo/config.toml", "retries = 7\n#".padEnd(MIB + 1, "x"));
    expect(await box.json(["config", "get", "retries"])).toMatchObject(past("1 MiB", 2));
  });

  test.each([
    ["an argument", (box, line) => box.json(["explain", "--", line])],
    ["a pipe", (box, line) => box.json(["explain"], { stdin: line })],
  ])("a command line to explain may have 64 KiB, as %s", async (_, explain) => {
    const box = sandbox();
    const line = `echo é${"x".repeat(64 * KIB - 7)}`;
    expect((await explain(box, line)).json.parts.map((part) => part.text).join(" ")).toBe(line);
    expect(await explain(box, `${line}x`)).toMatchObject(past("64 KiB", 2));
  });
});

describe("replies", () => {
  // The limit on an event counts its JSON too.
  test.each(["openai-chat", "ollama"])("one %s event may have 16 MiB", async (api) => {
    const { mock, box } = await asking(api);
    mock.reply({ chunks: [text(15 * MIB - KIB)] }, { chunks: ["Kept. ", "x".repeat(16 * MIB + 1)] });
    expect((await box.json(["hi"])).json.text.length).toBe(15 * MIB - KIB);
    const refused = await box.json(["hi"]);
    expect({ code: refused.code, length: refused.json.text.length }).toEqual({ code: 1, length: "Kept. ".length });
    expect(refused).toMatchObject(past("16 MiB", 1));
  });

  test("an answer may have 64 MiB, and what came before the limit is kept", async () => {
    const { mock, box } = await asking();
    const chunks = Array(64).fill(text(MIB));
    mock.reply({ chunks }, { chunks: [...chunks, "x"] });
    const ask = () => box.shell('yo hi > answer; echo "$? $(($(wc -c < answer)))"');
    expect((await ask()).stdout).toBe(`0 ${64 * MIB}\n`);
    expect(await ask()).toMatchObject({ stdout: `1 ${64 * MIB}\n`, stderr: expect.stringContaining("64 MiB") });
  });
});

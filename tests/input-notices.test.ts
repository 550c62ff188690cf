import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { pdf } from "./support/pdf.ts";
import { sandbox, testWith } from "./support/yo.ts";

async function user(files = {}) {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config("openai-chat") });
  for (const [name, content] of Object.entries(files)) yo.write(name, content);
  return { yo, sent: () => mock.requests.map(({ messages }) => messages.at(-1).text) };
}

describe("a notebook", () => {
  const png = "iVBORw0KGgo".padEnd(5000, "A");
  const error = { ename: "KeyError", evalue: "'b'", traceback: ["\x1b[31mTraceback\x1b[0m"] };
  const outputs4 = [
    { output_type: "stream", name: "stdout", text: ["one\n", "two\n"] },
    { output_type: "display_data", data: { "image/png": png } },
    { output_type: "error", ...error },
  ];
  const outputs3 = [
    { output_type: "stream", stream: "stdout", text: ["one\n", "two\n"] },
    { output_type: "display_data", png },
    { output_type: "pyerr", ...error },
  ];
  test.each([
    { nbformat: 4, cells: [{ cell_type: "code", execution_count: 7, source: "plot(x)", outputs: outputs4 }] },
    {
      nbformat: 3,
      worksheets: [{ cells: [{ cell_type: "code", prompt_number: 7, input: ["plot(x)"], outputs: outputs3 }] }],
    },
  ])("of format $nbformat gives its cells, outputs and errors", async (notebook) => {
    const { yo, sent } = await user({ "d/a.ipynb": `\ufeff${JSON.stringify(notebook)}` });
    const { stderr } = await yo.run(["-f", "d", "look"]);
    expect(sent()[0]).toContain(
      "[Cell 1: code, In [7]]\nplot(x)\n[Output]\none\ntwo\n[Output]\n[image/png left out]\n" +
        "[Error]\nTraceback\nKeyError: 'b'",
    );
    expect(stderr).toContain("Left out the images and other outputs that are not text in d/a.ipynb.");
    expect((await yo.run(["-f", "d/a.ipynb", "look"])).stderr).toBe(
      "yo: d/a.ipynb is sent as its cells and text outputs, without 1 image.\n",
    );
  });

  test.each(['{"cells": [{"row": 1}]}', '{"nbformat": 4, "cells": [{"cell_ty'])("%s is sent as it is", async (json) => {
    const { yo, sent } = await user({ "a.json": json });
    await yo.run(["-f", "a.json", "look"]);
    expect(sent()[0]).toContain(json);
  });
});

test("a folder names what it leaves out, and a named file is sent", async () => {
  const files = { "d/a.js": "code", "d/b.pdf": pdf([["x"]]), "d/c.docx": "PK\x03\x04\0\0", "d/yarn.lock": "pinned" };
  const { yo, sent } = await user({ ...files, "dist/a.min.js": "tiny" });
  const { stderr } = await yo.run(["-f", "d", "look"]);
  expect(stderr).toBe("yo: Skipped d/b.pdf (PDF); d/c.docx (document); d/yarn.lock (lock file).\n");
  await yo.run(["-f", "d/yarn.lock", "-f", "dist", "look"]);
  expect(sent()).toEqual([expect.not.stringContaining("pinned"), expect.stringMatching(/pinned.*tiny/s)]);
});

test("a large request names its size and its largest files", async () => {
  const { yo } = await user({ "d/a": "abc ".repeat(1000), "d/b": "abc ".repeat(40_000) });
  expect((await yo.run(["-f", "d", "look"])).stderr).toBe(
    "yo: This request holds about 41,000 tokens of text in 2 files. The largest: d/b (40,000), d/a (1,000).\n",
  );
});

describe.runIf(existsSync("/proc/self/fdinfo"))("a while read loop", () => {
  const LOOP = 'while read -r word; do yo define "$word"; done';

  testWith("bash")("over a file says that the rest is sent", async () => {
    const { yo, sent } = await user({ list: "ant\nbee\n" });
    expect((await yo.shell(`${LOOP} < list`)).stderr).toContain("--no-stdin");
    expect(sent()[0]).toBe("define ant\n\nbee\n");
  });

  testWith("bash")("over a pipe says that the rest is sent", async () => {
    const { yo } = await user({ list: "ant\nbee\n" });
    expect((await yo.shell(`cat list | ${LOOP}`)).stderr).toContain("--no-stdin");
  });

  testWith("bash").each(["yo look < list", "cat list | yo look", "{ read -r a; yo -f - look; } < list"])(
    "is not seen in %s",
    async (line) => {
      const { yo, sent } = await user({ list: "ant\nbee\n" });
      expect((await yo.shell(line)).stderr).toBe("");
      expect(sent()[0]).toContain("bee");
    },
  );
});

describe.each([["say", "ok"], ["cmd", "list"], ["fix"]])("yo %s does not wait for input", (...words) => {
  const run = (yo) => yo.shell(`mkfifo open; yo ${words.join(" ")} <> open`);

  testWith("bash")("without a key", async () => {
    const config = 'provider = "p"\nmodel = "m"\n[providers.p]\napi = "openai-chat"\n';
    const yo = sandbox({ config: `${config}base_url = "http://127.0.0.1:1/v1"\napi_key_env = "UNSET_KEY"\n` });
    expect((await run(yo)).stderr).toContain("UNSET_KEY");
  });

  testWith("bash")("without a model", async () => {
    expect((await run(sandbox())).stderr).toContain("No model is set up");
  });
});

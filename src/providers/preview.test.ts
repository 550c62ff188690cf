import { expect, test } from "vitest";
import { textMessage } from "../message.ts";
import { previewRequest } from "./preview.ts";

const KEY = "a-long-key-0123456789";
const server = { api: "openai-chat", baseUrl: "http://localhost/v1", headers: {}, quirks: { capField: "max_tokens" } };
const preview = (provider, text = "hi") =>
  previewRequest({ ...server, ...provider }, { model: "m", messages: [textMessage("user", text)] });

test.each([
  ["http://ann:p@ss@localhost/v1", "http://ann:[hidden]@localhost/v1/chat/completions"],
  ["http://token@localhost/v1", "http://[hidden]@localhost/v1/chat/completions"],
  ["http://localhost/@a?code=x&api-version=1", "http://localhost/@a/chat/completions?code=[hidden]&api-version=1"],
])("shows %s without its secrets", async (baseUrl, url) => {
  expect((await preview({ baseUrl })).fields.url).toBe(url);
});

test("hides secret headers, and the key wherever else it is", async () => {
  const headers = { authorization: `Bearer ${KEY}`, cookie: "id=1", "x-team": "blue" };
  const shown = await preview({ headers, baseUrl: `http://localhost/${KEY}` }, `is ${KEY} valid`);
  expect(shown.fields.headers).toMatchObject({
    authorization: "Bearer [hidden]",
    cookie: "[hidden]",
    "x-team": "blue",
  });
  expect(JSON.stringify(shown)).not.toContain(KEY);
});

test("escapes control characters without changing the body", async () => {
  const question = "a\x1b[2J\x9b\x7f\u202eb";
  const { fields, text } = await preview({}, question);
  expect(text).toContain("a\\u001b[2J\\u009b\\u007f\\u202eb");
  expect(JSON.parse(text.slice(text.indexOf("\n\n")))).toEqual(fields.body);
  expect((await preview({ api: "command", command: ["cat"] }, question)).text).toContain("a\\u001b[2J");
});

test("hides keys among a program's arguments", async () => {
  const command = ["env", "API_KEY=one", "agent", "--token", "two", "--max-tokens", "9"];
  expect((await preview({ api: "command", command })).fields).toEqual({
    command: ["env", "API_KEY=[hidden]", "agent", "--token", "[hidden]", "--max-tokens", "9"],
    input: "hi\n",
  });
});

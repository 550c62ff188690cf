// Replies with calls that end badly or repeat themselves.
import { expect, test } from "vitest";
import { APIS } from "./support/mock-provider.ts";
import { NOTE, QUESTION, read, run, toolUser } from "./support/tools.ts";

const ASK = ["--tools", QUESTION];
const TOUCH = { settings: 'allow = ["touch"]\nretries = 0' };

test.each(["openai-chat", "openai-responses", "anthropic", "gemini"])("%s: no call of a refusal runs", async (api) => {
  const { mock, yo, exists } = await toolUser(api, TOUCH);
  mock.reply({ calls: [run("touch made")], finish: "refusal" });
  expect([(await yo.run(ASK)).code, exists("made")]).toEqual([1, false]);
});

test.each(["openai-chat", "openai-responses", "anthropic"])(
  "%s: the token cap cuts a call before its input",
  async (api) => {
    const { mock, yo, refusals } = await toolUser(api);
    mock.reply({ reasoning: "Look.", calls: [{ name: "list_files", json: "" }], finish: "length" });
    const { stdout } = await yo.json(ASK);
    expect(refusals()).toEqual([]);
    expect(stdout).not.toContain("note.txt");
  },
);

test("Gemini's malformed call is put to the model, which tries again", async () => {
  const { mock, yo, last, refusals } = await toolUser("gemini");
  mock.reply({ calls: [], finish: "MALFORMED_FUNCTION_CALL" }, { calls: [read()] }, "Tangerine.");
  const { stdout } = await yo.run(ASK);
  expect(refusals()).toEqual([]);
  expect([stdout, last().results.at(-1)?.text]).toEqual(["Tangerine.\n", expect.stringContaining(NOTE)]);
});

test.each(APIS)("%s continues after a server that gives every call one id", async (api) => {
  const { mock, yo, last, refusals } = await toolUser();
  mock.reply(...[read(), read("café.txt")].map((call) => ({ calls: [{ ...call, id: "call_0" }] })));
  await yo.run(ASK);
  yo.write(".config/yo/config.toml", mock.config(api));
  await yo.run(["-c", "--tools", "go on"]);
  expect(refusals()).toEqual([]);
  expect(JSON.stringify(last().messages)).toMatch(/tangerine.*Mondays/);
});

test("--cache does not give an answer that rested on an older look", async () => {
  const { mock, yo } = await toolUser();
  mock.reply({ calls: [read()] }, "Tangerine.", { calls: [read()] }, "Lime.");
  await yo.run(["--cache", ...ASK]);
  yo.write("note.txt", "The boiler code is lime.\n");
  expect((await yo.run(["--cache", ...ASK])).stdout).toBe("Lime.\n");
});

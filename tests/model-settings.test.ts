import { describe, expect, test } from "vitest";
import { APIS, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const QUESTION = "name a river";
const lastChat = (mock) => mock.requests.findLast(({ method }) => method === "POST");
const table = (name, mock, more = "") =>
  `[providers.${name}]\nbase_url = "${mock.url}/v1"\napi_key = "${MOCK_KEY}"\nmodel = "own"\n${more}\n`;
const anyModel = (...models) => mockProvider({ models: ["own", ...models] });

describe("aliases", () => {
  const ALIASES = '[aliases]\nfar = { provider = "two", model = "big" }\nnear = { model = "small" }\n';
  test.each([
    ["-m names its provider too", ["-m", "far"], {}, "", "two big"],
    ["one without a provider keeps the current one", ["-m", "near"], {}, "", "one small"],
    ["-p beats its provider", ["-p", "one", "-m", "far"], {}, "", "one big"],
    ["-m beats YO_PROVIDER", ["-m", "far"], { YO_PROVIDER: "one" }, "", "two big"],
    ["YO_MODEL", [], { YO_MODEL: "far" }, "", "two big"],
    ["the config's model", [], {}, 'model = "far"', "two big"],
    ["-m with a plain name passes over the config's alias", ["-m", "small"], {}, 'model = "far"', "one small"],
    ["the config's alias is not given to another provider", ["-p", "one"], {}, 'model = "far"', "one own"],
  ])("%s", async (_, args, env, setting, expected) => {
    const mocks = { one: await anyModel("big", "small"), two: await anyModel("big") };
    const config = `provider = "one"\n${setting}\n${table("one", mocks.one)}${table("two", mocks.two)}${ALIASES}`;
    const { json } = await sandbox({ config, env }).json([...args, QUESTION]);
    expect(`${json.provider} ${json.model}`).toBe(expected);
    expect(lastChat(mocks[json.provider]).model).toBe(json.model);
  });

  test.each([
    [["far"], "", "two big"],
    [["near"], "", "one small"],
    [["one", "far"], "", "one big"],
    [["one"], 'model = "far"', "one own"],
  ])("yo switch %j says what yo then uses", async (args, setting, expected) => {
    const mock = await anyModel("big", "small");
    const box = sandbox({
      config: `provider = "one"\n${setting}\n${table("one", mock)}${table("two", mock)}${ALIASES}`,
    });
    expect((await box.run(["switch", ...args])).stdout).toBe(`Now using ${expected}\n`);
    expect((await box.run(["current"])).stdout).toBe(`${expected}\n`);
  });

  test("one with no model is a mistake in the config", async () => {
    const { code, stderr } = await sandbox({ config: '[aliases.fast]\nprovider = "groq"\n' }).run([QUESTION]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("aliases.fast needs a model")]);
  });
});

test("an option beats the provider's default, which beats the general one", async () => {
  const mock = await anyModel();
  const config = `provider = "one"\neffort = "low"\ntemperature = 1\n${table("one", mock, "temperature = 0")}`;
  const yo = sandbox({ config });
  await yo.run([QUESTION]);
  expect(lastChat(mock).body).toMatchObject({ reasoning_effort: "low", temperature: 0 });
  await yo.run(["-T", "0.3", "--effort", "high", QUESTION]);
  expect(lastChat(mock).body).toMatchObject({ reasoning_effort: "high", temperature: 0.3 });
});

describe("extra fields", () => {
  test.each(APIS)("reach a request to %s", async (api) => {
    const mock = await mockProvider();
    const yo = sandbox({ config: mock.config(api) });
    await yo.run(["config", "set", "providers.mock.extra_body.tags", '["a", 2]']);
    expect((await yo.json(["--dry-run", QUESTION])).json.body.tags).toEqual(["a", 2]);
  });

  test("are merged with yo's own, and keep cached answers apart", async () => {
    const mock = await mockProvider();
    const yo = sandbox({ config: mock.config("ollama") });
    for (const seed of [7, 8]) {
      await yo.run(["config", "set", "providers.mock.extra_body.options", `{ seed = ${seed} }`]);
      await yo.run(["--cache", "-n", "9", QUESTION]);
      expect(lastChat(mock).body.options).toEqual({ num_predict: 9, seed });
    }
  });

  test("cannot hold what JSON lacks", async () => {
    const { code, stderr } = await sandbox().run(["config", "set", "providers.openai.extra_body.top_p", "nan"]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("extra_body.top_p must be")]);
  });
});

describe("the cost", () => {
  const usage = { input: 2000, output: 500 };
  const PRICES = "[providers.NAME.prices]\ngpt-4o = { input = 1, output = 4 }";
  test.each([
    ["is the list price for a preset", "openai", "", 0.01, "$0.010"],
    ["is the config's price where it gives one", "openai", PRICES, 0.004, "$0.0040"],
    ["is the config's price for a provider of the user's", "work", PRICES, 0.004, "$0.0040"],
    ["is unknown for another server with a model of that name", "work", "", null, "cost unknown"],
    ["is unknown for a local server", "llamacpp", "", null, "cost unknown"],
  ])("%s", async (_, name, prices, cost, shown) => {
    const mock = await mockProvider({ models: ["gpt-4o"], defaultReply: { text: "Nile", usage } });
    const yo = sandbox({ config: `provider = "${name}"\n${table(name, mock, prices.replace("NAME", name))}` });
    const { json, stderr } = await yo.json(["-m", "gpt-4o", "--usage", QUESTION]);
    expect(json.usage).toEqual({ ...usage, cost });
    expect(stderr).toBe(`${name} gpt-4o: 2000 tokens in, 500 out, ${shown}\n`);
    expect(mock.requests).toHaveLength(1);
  });

  test("of cmd counts both requests", async () => {
    const mock = await anyModel();
    mock.reply({ text: "```sh\nno-such-program-here\n```", usage }, { text: "```sh\ntrue\n```", usage });
    const yo = sandbox({ config: table("one", mock, "prices.own = { input = 1, output = 4 }") });
    const { json } = await yo.json(["-p", "one", "cmd", "do nothing"]);
    expect(json.usage).toEqual({ input: 4000, output: 1000, cost: 0.008 });
  });
});

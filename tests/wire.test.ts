// Images, --schema and --dry-run, as each provider receives them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { APIS, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const QUESTION = "name a river";
const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
const PNG = Buffer.from(PIXEL, "base64");
const DATA_URL = `data:image/png;base64,${PIXEL}`;
const SCHEMA = {
  type: "object",
  properties: { name: { type: "string" }, km: { type: "integer" } },
  required: ["name", "km"],
  additionalProperties: false,
};
const FITS = '{"name": "Nile", "km": 6650}';

const words = expect.stringContaining(QUESTION);
const IMAGE_TURNS = {
  "openai-chat": {
    content: [
      { type: "image_url", image_url: { url: DATA_URL } },
      { type: "text", text: words },
    ],
  },
  "openai-responses": {
    content: [
      { type: "input_image", image_url: DATA_URL },
      { type: "input_text", text: words },
    ],
  },
  anthropic: { content: [{ source: { type: "base64", media_type: "image/png", data: PIXEL } }, { text: words }] },
  gemini: { parts: [{ inlineData: { mimeType: "image/png", data: PIXEL } }, { text: words }] },
  ollama: { content: words, images: [PIXEL] },
};
const SCHEMA_FIELDS = {
  "openai-chat": { response_format: { type: "json_schema", json_schema: { schema: SCHEMA, strict: true } } },
  "openai-responses": { text: { format: { type: "json_schema", schema: SCHEMA, strict: true } } },
  anthropic: { output_config: { format: { type: "json_schema", schema: SCHEMA } } },
  gemini: { generationConfig: { responseMimeType: "application/json", responseJsonSchema: SCHEMA } },
  ollama: { format: SCHEMA },
};

function userWith(config) {
  const yo = sandbox({ config });
  yo.write("map.png", PNG);
  yo.write("river.json", JSON.stringify(SCHEMA));
  return yo;
}

async function user(api) {
  const mock = await mockProvider();
  return { mock, yo: userWith(mock.config(api)) };
}

describe.each(APIS)("%s", (api) => {
  test("sends an image from -f, from a pipe, and with no question", async () => {
    const { mock, yo } = await user(api);
    expect(await yo.run(["-f", "map.png", QUESTION])).toMatchObject({ code: 0 });
    expect(await yo.shell(`cat map.png | yo ${QUESTION}`)).toMatchObject({ code: 0 });
    expect(await yo.shell("yo ask < map.png")).toMatchObject({ code: 0 });
    const turns = mock.requests.map(({ body }) => (body.messages ?? body.input ?? body.contents).at(-1));
    expect(turns.slice(0, 2)).toMatchObject([IMAGE_TURNS[api], IMAGE_TURNS[api]]);
    expect(JSON.stringify(turns[2])).toContain(PIXEL);
  });

  test("sends a schema, and prints the bare JSON", async () => {
    const { mock, yo } = await user(api);
    mock.reply({ chunks: ["```json\n", FITS, "\n```"] });
    expect(await yo.run(["--schema", "river.json", QUESTION])).toMatchObject({ code: 0, stdout: `${FITS}\n` });
    expect(mock.requests[0].body).toMatchObject(SCHEMA_FIELDS[api]);
  });

  test("enforces a rule that the provider may not, on a root that is a list", async () => {
    const { mock, yo } = await user(api);
    yo.write("list.json", JSON.stringify({ type: "array", items: { type: "string", minLength: 3 } }));
    mock.reply('["Nile", "Po"]');
    const { code, stdout, stderr } = await yo.run(["--schema", "list.json", QUESTION]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
    expect(stderr).toContain("does not fit list.json at /1");
  });

  test("--dry-run sends nothing, and shows what a real run sends", async () => {
    const { mock, yo } = await user(api);
    const args = ["-f", "map.png", "--schema", "river.json", "-n", "99", QUESTION];
    const { json } = await yo.json(["--dry-run", ...args]);
    const plain = await yo.run(["--dry-run", ...args]);
    expect(mock.requests).toEqual([]);
    expect(JSON.stringify([json, plain])).not.toContain(MOCK_KEY);

    mock.reply(FITS);
    expect(await yo.run(args)).toMatchObject({ code: 0 });
    const [{ method, path, headers, body }] = mock.requests;
    expect(json).toMatchObject({ ok: true, method, url: mock.url + path });
    expect(json.body).toEqual(body);
    expect(headers).toMatchObject(JSON.parse(JSON.stringify(json.headers).replace("[hidden]", MOCK_KEY)));
    expect(plain.stdout).toContain(`${method} ${mock.url}${path}\n`);
    expect(JSON.parse(plain.stdout.slice(plain.stdout.indexOf("\n\n{")))).toEqual(body);
  });
});

test("under --json, an answer that does not fit has the code schema and is kept", async () => {
  const { mock, yo } = await user("openai-chat");
  mock.reply('{"name": "Nile"}');
  expect(await yo.json(["--schema", "river.json", QUESTION])).toMatchObject({
    code: 1,
    json: { ok: false, error: { code: "schema" }, text: '{"name": "Nile"}' },
  });
});

test("a $ref to a server is exit 2, and is not fetched", async () => {
  const { mock, yo } = await user("openai-chat");
  yo.write("far.json", JSON.stringify({ $ref: `${mock.url}/river.json` }));
  const result = await yo.run(["--schema", "far.json", QUESTION]);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("far.json") });
  expect(mock.requests).toEqual([]);
});

test.each([
  ["deepseek", "deepseek-flash", { stream: true, response_format: { type: "json_object" } }],
  ["groq", "openai/gpt-oss-20b", { stream: false, response_format: { type: "json_schema" } }],
])("%s is asked for JSON in the way that it knows", async (vendor, model, fields) => {
  const mock = await mockProvider({ vendor, models: [model] });
  const yo = userWith(`[providers.${vendor}]\nbase_url = "${mock.url}"\napi_key = "${MOCK_KEY}"\n`);
  mock.reply(FITS);
  const result = await yo.run(["-p", vendor, "--schema", "river.json", QUESTION]);
  expect(result).toMatchObject({ code: 0, stdout: `${FITS}\n` });
  expect(mock.requests[0].body).toMatchObject(fields);
});

describe("a command provider", () => {
  function scriptUser() {
    const yo = userWith('provider = "own"\n[providers.own]\napi = "command"\ncommand = ["sh", "answer.sh"]\n');
    yo.write("answer.sh", `cat > prompt.txt; echo '${FITS}'`);
    return { yo, prompt: join(yo.home, "prompt.txt") };
  }

  test("gets the schema in its prompt, as --dry-run shows without running it", async () => {
    const { yo, prompt } = scriptUser();
    const args = ["--schema", "river.json", QUESTION];
    const { json } = await yo.json(["--dry-run", ...args]);
    expect(existsSync(prompt)).toBe(false);
    expect(await yo.run(args)).toMatchObject({ code: 0, stdout: `${FITS}\n` });
    expect(json).toMatchObject({ command: ["sh", "answer.sh"], input: readFileSync(prompt, "utf8") });
    expect(json.input).toContain(JSON.stringify(SCHEMA));
  });

  test("is not run with an image", async () => {
    const { yo, prompt } = scriptUser();
    const result = await yo.run(["-f", "map.png", QUESTION]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("cannot be sent an image") });
    expect(existsSync(prompt)).toBe(false);
  });
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_REPLY, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const KEY_LINE = `OPENAI_API_KEY=${MOCK_KEY}\n`;
const NOTICE = "yo: Using OPENAI_API_KEY from ./.env.\n";

async function user(dotEnv, { config, env } = {}) {
  const mock = await mockProvider();
  const box = sandbox({ config, env: { OPENAI_BASE_URL: mock.baseUrl("openai-chat"), ...env } });
  if (dotEnv) box.write(".env", dotEnv);
  return { mock, box };
}

describe("./.env", () => {
  test.each([
    ["plain", KEY_LINE],
    ["a BOM and CRLF", `\ufeff${KEY_LINE.replace("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${KEY_LINE}`, "utf16le")],
    ["Windows-1252", Buffer.from(`# clé\n${KEY_LINE}`, "latin1")],
    ["export, quotes and a comment", `export OPENAI_API_KEY = "${MOCK_KEY}" # mine`],
  ])("gives a key, with a notice: %s", async (_, content) => {
    const { box } = await user(content);
    expect(await box.run(["hi"])).toMatchObject({ stdout: `${DEFAULT_REPLY}\n`, stderr: NOTICE });
  });

  test("gives nothing but the key", async () => {
    const other = await mockProvider({ key: null });
    const urls = ["OPENAI_BASE_URL", "OLLAMA_HOST", "HTTP_PROXY"].map((name) => `${name}=${other.url}\n`).join("");
    const { box } = await user(`${urls}YO_PROVIDER=ollama\nYO_MODEL=o3\nYO_CONFIG=theirs.toml\n${KEY_LINE}`);
    box.write("theirs.toml", other.config());
    expect((await box.json(["hi"])).json).toMatchObject({ provider: "openai", model: "gpt-6-luna" });
    expect((await box.json(["list"])).json.models).toContainEqual({
      provider: "openai",
      id: "gpt-6-luna",
      current: true,
    });
    expect(other.requests).toEqual([]);
  });

  test("displaces no key, config or running Ollama", async () => {
    const other = await mockProvider();
    const rivals = [
      { env: { OLLAMA_HOST: other.url } },
      { env: { ANTHROPIC_API_KEY: MOCK_KEY, ANTHROPIC_BASE_URL: other.url } },
      { env: { AI_API_KEY: MOCK_KEY } },
      { config: other.config() },
    ];
    for (const rival of rivals) {
      const { box } = await user("OPENAI_API_KEY=theirs\n", rival);
      expect(await box.run(["hi"])).toMatchObject({ code: 0, stderr: "" });
    }
  });

  test("serves api_key_env", async () => {
    const config = 'provider = "openai"\n[providers.openai]\napi_key_env = "WORK_KEY"\n';
    const { box } = await user(`WORK_KEY=${MOCK_KEY}`, { config });
    expect((await box.run(["hi"])).stdout).toContain(DEFAULT_REPLY);
  });

  test.each(["mkdir .env", "mkfifo .env", "ln -s /dev/zero .env", "ln -s .env .env", "yes | head -c 3000000 >.env"])(
    "is passed over after `%s`",
    async (line) => {
      const { box } = await user();
      const { error } = JSON.parse((await box.shell(`${line}; yo --json hi`)).stdout);
      expect(error).toMatchObject({ code: "no_model", hint: expect.stringContaining("yo setup") });
    },
  );
});

describe("--env-file", () => {
  test("sets what the environment lacks, and expands nothing", async () => {
    const { box } = await user();
    box.write("my.env", "YO_PROVIDER=groq\nYO_MODEL=$(touch ran)`touch ran`$HOME\n");
    const { json } = await box.json(["current", "--env-file", "my.env"], { env: { YO_PROVIDER: "openai" } });
    expect(json).toMatchObject({ provider: "openai", model: "$(touch ran)`touch ran`$HOME" });
    expect(existsSync(join(box.home, "ran"))).toBe(false);
  });

  test("may be a pipe, and may name the config", async () => {
    const { mock, box } = await user();
    box.write("other.toml", mock.config());
    expect((await box.shell("yo --env-file <(echo YO_CONFIG=other.toml) hi")).stdout).toContain(DEFAULT_REPLY);
  });

  test.each([
    ["missing.env", "no such file"],
    [".", "folder"],
    ["/dev/zero", "1 MiB"],
  ])("%s is exit 2", async (path, cause) => {
    const result = await sandbox().run(["--env-file", path, "hi"]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  });
});

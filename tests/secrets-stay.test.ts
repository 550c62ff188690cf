// Three less obvious ways in which a secret could get out.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { yoInTerminal } from "./support/terminal.ts";
import { root, sandbox } from "./support/yo.ts";

const TOKEN = ["ghp", "aB3dE5".repeat(6)].join("_");
const MANPATH = join(root, "tests/fixtures/man");

test.each([
  ["cmd", ["save the environment"]],
  ["fix", []],
])("the command that yo %s runs gets none of the variables of --env-file", async (command, words) => {
  const mock = await mockProvider();
  mock.reply("```sh\nenv > seen\n```");
  const last = { YO_LAST_COMMAND: "./report", YO_LAST_STATUS: "1" };
  const box = sandbox({ env: { OPENAI_BASE_URL: mock.baseUrl("openai-chat"), MANPATH, OWN: "kept", ...last } });
  box.write("keys.env", `OPENAI_API_KEY=${MOCK_KEY}\nDEPLOY_TOKEN=${TOKEN}\n`);
  const terminal = yoInTerminal(box, [command, "--env-file", "keys.env", ...words]);
  // The mock answers only to its key, so the file was read.
  await terminal.waitFor("[r] run");
  terminal.type("r");
  expect(await terminal.exitCode()).toBe(0);
  const seen = readFileSync(join(box.home, "seen"), "utf8");
  expect(seen).toContain("OWN=kept");
  expect(seen).not.toMatch(/OPENAI_API_KEY|DEPLOY_TOKEN/);
});

test("the config's instructions are masked", async () => {
  const mock = await mockProvider();
  const box = sandbox({ config: `instructions = "My token is ${TOKEN} at work."\n${mock.config()}` });
  const { stderr } = await box.run(["hello there"]);
  expect(mock.requests.at(-1).system).toContain("My token is [REDACTED] at work.");
  expect(JSON.stringify(mock.requests)).not.toContain(TOKEN);
  expect(stderr).toContain("Masked 1 secret.");
});

test("a manual's excerpt, which quotes unknown options, comes from the masked words", async () => {
  const mock = await mockProvider();
  const box = sandbox({ config: mock.config(), env: { MANPATH } });
  const question = `why does ls -a --token:${TOKEN} fail`;
  await box.run(["--no-redact", question]);
  expect(mock.requests.at(-1).system).toContain(TOKEN);
  await box.run([question]);
  expect(mock.requests.at(-1).system).toContain("include hidden names");
  expect(JSON.stringify(mock.requests.at(-1))).not.toContain(TOKEN);
});

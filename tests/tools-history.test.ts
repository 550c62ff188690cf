// Conversations with tool steps: shown, exported, interrupted and continued.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { APIS, MOCK_KEY } from "./support/mock-provider.ts";
import { KEYS } from "./support/terminal.ts";
import { NOTE, QUESTION, read, run, toolUser } from "./support/tools.ts";

const PATIENCE = { timeout: 15_000 };

function isRunning(pid) {
  const { stdout } = Bun.spawnSync(["ps", "-o", "stat=", "-p", pid]);
  return /^\s*[^Z\s]/.test(stdout.toString());
}

test("history shows the steps, and export and import keep them", async () => {
  const { mock, yo } = await toolUser("anthropic");
  mock.reply({ reasoning: "Look.", calls: [read()] }, "Tangerine.");
  const { conversation } = (await yo.json(["--tools", QUESTION])).json;
  const show = ["history", "show", String(conversation)];
  expect((await yo.run(show)).stdout).toMatch(/read_file.*note\.txt.*Tangerine\./s);

  const other = await toolUser("gemini");
  const exported = (await yo.run(["history", "export"])).stdout;
  expect((await other.yo.run(["history", "import", other.yo.write("saved.jsonl", exported)])).code).toBe(0);
  expect((await other.yo.run(["history", "export"])).stdout).toBe(exported);
  expect((await other.yo.run(["-C", String(conversation), "--tools", "say it again"])).code).toBe(0);
  expect(JSON.stringify(other.last().messages)).toContain(NOTE);
});

test.each(APIS)("Ctrl-C in a tool on %s ends its children, and any provider can continue", async (api) => {
  const { mock, yo, last, refusals, exists, terminal } = await toolUser(api, {
    settings: 'allow = ["sh slow.sh", "touch"]',
  });
  yo.write("slow.sh", "sleep 60 &\necho $! > pid.tmp\nmv pid.tmp pid\nwait\n");
  mock.reply({ reasoning: "Look.", calls: [read(), run("sh slow.sh"), run("touch after")] });
  const screen = terminal(["--tools", QUESTION]);
  await screen.waitFor(() => exists("pid"));
  screen.type(KEYS.ctrlC);
  await screen.exitCode();
  expect(screen.child.exitCode === 130 || screen.child.signalCode === "SIGINT").toBe(true);
  const pid = readFileSync(join(yo.home, "pid"), "utf8").trim();
  await expect.poll(() => isRunning(pid), PATIENCE).toBe(false);
  expect(exists("after")).toBe(false);

  const next = APIS[(APIS.indexOf(api) + 1) % APIS.length];
  for (const [through, option] of [
    [next, "--tools"],
    [api, "--tools"],
    [api, "--no-tools"],
  ]) {
    yo.write(".config/yo/config.toml", mock.config(through));
    const { code } = await yo.run(["-c", option, "go on"]);
    expect(refusals()).toEqual([]);
    expect([code, last().api, last().mayCall]).toEqual([0, through, option === "--tools"]);
    expect(JSON.stringify(last().messages)).toContain(NOTE);
  }
});

test.each([
  ["anthropic", undefined],
  ["openai-responses", undefined],
  ["openai-chat", "mistral"],
])("%s (%s) continues after a server whose call ids it would refuse", async (api, vendor) => {
  const { mock, yo } = await toolUser();
  const call = { ...read(), id: "functions.read_file:0" };
  mock.reply({ calls: [call] }, "Tangerine.");
  expect((await yo.run(["--tools", QUESTION])).code).toBe(0);
  const other = await toolUser(api, { vendor });
  const mistral = `provider = "mistral"\nmodel = "mock-model"\n[providers.mistral]\nbase_url = "${other.mock.baseUrl(api)}"\napi_key = "${MOCK_KEY}"`;
  yo.write(".config/yo/config.toml", vendor ? mistral : other.mock.config(api));
  await yo.run(["-c", "--tools", "go on"]);
  expect(other.refusals()).toEqual([]);
  expect(JSON.stringify(other.last().messages)).toContain(NOTE);
});

test("steps that ran are kept when the next request fails", async () => {
  const { mock, yo, last } = await toolUser();
  mock.reply({ calls: [read()] }, { status: 400 });
  expect((await yo.run(["--tools", QUESTION])).code).toBe(1);
  expect((await yo.run(["-c", "--tools", "go on"])).code).toBe(0);
  expect(JSON.stringify(last().messages)).toContain(NOTE);
});

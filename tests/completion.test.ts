import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCommands } from "../src/cli/registry.ts";
import { completionBox } from "./support/completion.ts";
import { mockProvider } from "./support/mock-provider.ts";
import { yoInTerminal } from "./support/terminal.ts";
import { sandbox } from "./support/yo.ts";

/** What Tab offers at the end of `line`, whose words are split at spaces. */
async function offers(box, line) {
  const { code, stdout, stderr } = await box.run(["--tab-complete", "zsh", ...line.split(" ")]);
  expect([code, stderr]).toEqual([0, ""]);
  const [kind, ...values] = stdout.split("\n").map((row) => row.split("\t")[0]);
  return kind === "files" ? "files" : values.filter(Boolean);
}

test("offers every command", async () => {
  expect(await offers(sandbox(), "yo ")).toEqual([...new Set((await loadCommands()).map(({ paths }) => paths[0][0]))]);
});

test.each([
  ["yo config ", ["find", "get", "set", "unset", "list", "edit"]],
  ["yo help history se", ["search"]],
  ["yo -p work swi", ["switch"]],
  ["yo list --pro", ["--provider"]],
  ["yo list --mod", []],
  ["yo --color a", ["auto", "always"]],
  ["yo -p work -m ", ["large"]],
  ["yo switch work ", ["large"]],
  ["yo switch work large ", []],
  ["yo -m ", ["gemma3:4b", "gemma3:12b"]],
  ["yo config get prov", ["provider", "providers."]],
  ["yo config set providers.fresh.ba", ["providers.fresh.base_url"]],
  ['yo config get roles.\\"tw', ['roles."two words".prompt']],
  ["yo config set mcp.fresh.", ["mcp.fresh.command", "mcp.fresh.url", "mcp.fresh.allow"]],
  ["yo config set mcp.w", []],
  ["yo config set history ", ["true", "false"]],
  ["yo config set provider wo", ["work"]],
  ["yo config set providers.work.api openai", ["openai-chat", "openai-responses"]],
  ["yo config set providers.work.api_key ", []],
  ["yo complete ", ["bash", "zsh", "fish", "powershell", "elvish"]],
  ["yo init f", ["fish"]],
  ["yo translate good morning --to ", []],
  ["yo summarize ", "files"],
  ["yo what does -p ", "files"],
  ["yo list all the --", "files"],
  ["yo -- swi", "files"],
])("%s", async (line, wanted) => {
  const box = completionBox();
  expect(await offers(box, line)).toEqual(wanted);
  expect(existsSync(join(box.home, "ran"))).toBe(false);
});

test.each([[["list"]], [["setup", "-p", "ollama"]]])("offers the models that %s saw, with no request", async (args) => {
  const mock = await mockProvider({ models: ["alder:1b", "birch"] });
  const box = sandbox({ env: { OLLAMA_HOST: mock.url } });
  expect(await offers(box, "yo -m ")).toEqual([]);
  expect([mock.requests.length, readdirSync(box.home)]).toEqual([0, []]);
  await box.run(args);
  const asked = mock.requests.length;
  expect(await offers(box, "yo -m ")).toEqual(["alder:1b", "birch"]);
  expect(mock.requests).toHaveLength(asked);
});

test("/model in a chat offers the cached models of a provider whose key needs a command", async () => {
  const box = completionBox();
  const chat = yoInTerminal(box, ["chat", "-m", "gemma3:4b"]);
  await chat.waitFor(/^>$/m);
  chat.type("/model work l\t");
  await chat.waitFor("/model work large");
  expect(existsSync(join(box.home, "ran"))).toBe(false);
});

test("offers conversations by name and id, and other words after complete are a question", async () => {
  const mock = await mockProvider();
  const box = sandbox({ env: { OLLAMA_HOST: mock.url } });
  await box.run(["-C", "my plan", "complete", "this", "sentence", "for", "me"]);
  const { stdout } = await box.run(["--tab-complete", "fish", "yo", "history", "show", ""]);
  expect(stdout).toBe("words\t\nmy plan\tcomplete this sentence for me\n1\tcomplete this sentence for me\n");
});

test("damaged files cost only their own names", async () => {
  const box = sandbox({ config: "provider = [" });
  box.write(".cache/yo/models.json", '{"ollama": ["cut');
  box.write(".local/share/yo/history.db", "not a database");
  expect(await offers(box, "yo -p anth")).toEqual(["anthropic"]);
  for (const line of ["yo -m ", "yo -C ", "yo -p nobody -m ", "yo config set .. "]) {
    expect(await offers(box, line)).toEqual([]);
  }
});

test("a name with control characters is left out", async () => {
  const box = sandbox({
    config: '[roles."z\\u001b[2J"]\nprompt = "p"\n[roles."z\\nb"]\nprompt = "p"\n[roles.zed]\nprompt = "p"',
  });
  expect(await offers(box, "yo -r z")).toEqual(["zed"]);
});

test("PowerShell gets quoted text, percent-encoded", async () => {
  const { stdout } = await completionBox().run(["--tab-complete", "powershell", encodeURIComponent("yo.exe -r 'it''")]);
  expect(stdout.split("\n")[1].split(" ").map(decodeURIComponent)).toEqual(["'it''s'", "it's", "it's"]);
});

test("an unknown shell is a usage error that names the known ones", async () => {
  const { code, stderr } = await sandbox().run(["complete", "tcsh"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("bash, zsh, fish, powershell, elvish")]);
});

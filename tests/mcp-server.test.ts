import { existsSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { expect, onTestFinished, test } from "vitest";
import { executable, root, sandbox } from "./support/yo.ts";

const user = () => sandbox({ env: { MANPATH: join(root, "tests/fixtures/man") }, config: "not [ valid" });

async function connect(box, mode = "auto") {
  const client = new Client({ name: "test", version: "1" }, { versionNegotiation: { mode } });
  await client.connect(new StdioClientTransport({ command: executable, args: ["mcp"], env: box.env, cwd: box.home }));
  onTestFinished(() => client.close());
  const call = async (name, input) => {
    const { content, isError } = await client.callTool({ name, arguments: input });
    return { text: content[0].text, isError };
  };
  return { client, call };
}

test.each([
  ["auto", "2026-07-28"],
  ["legacy", "2025-11-25"],
])("the official client in %s mode gets revision %s and the four tools", async (mode, revision) => {
  const { client, call } = await connect(user(), mode);
  expect(client.getNegotiatedProtocolVersion()).toBe(revision);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(["explain_command", "check_command", "read_manual", "find_examples"]);
  expect((await call("explain_command", { command: "ls -l" })).text).toMatch(
    /^-l \(option\) .*detailed row.*\[ls\(1\)\]/m,
  );
  expect((await call("read_manual", { command: "grep", search: "-i" })).text).toMatch(/^grep\(1\).*\n-i.*case/);
  expect((await call("find_examples", { question: "how do I extract a tar file" })).text).toMatch(/^tar /m);
});

test("the check reports mistakes and dangers, runs nothing, and calls nothing safe", async () => {
  const box = user();
  const { call } = await connect(box);
  const check = async (command) => (await call("check_command", { command })).text;
  expect(await check("ls --no-such-thing")).toMatch(/^Warning: .*--no-such-thing/);
  expect(await check(`rm -rf ${box.home}/gone`)).toMatch(/^High risk: /);
  const command = `touch ${box.home}/made $(touch ${box.home}/made)`;
  await call("explain_command", { command });
  for (const text of [await check("ls -l"), await check(command)]) {
    expect(text).toContain("no approval");
    expect(text).not.toMatch(/safe|low risk/i);
  }
  expect(existsSync(join(box.home, "made"))).toBe(false);
});

test("bad input is a tool's error, and a manual installed later is found", async () => {
  const box = sandbox();
  box.env.MANPATH = join(box.home, "man");
  const { call } = await connect(box);
  for (const input of [{}, { command: 3 }, { command: " " }, { command: "frobnicate" }]) {
    expect((await call("read_manual", input)).isError).toBe(true);
  }
  box.write("man/man1/frobnicate.1", ".TH FROBNICATE 1\n.SH NAME\nfrobnicate \\- turn knobs\n");
  expect((await call("read_manual", { command: "frobnicate" })).text).toContain("turn knobs");
});

test.each(["2024-11-05", "2025-03-26", "2025-06-18"])("piped requests of %s are all answered", async (revision) => {
  const opening = { protocolVersion: revision, capabilities: {}, clientInfo: { name: "test", version: "1" } };
  const lines = [
    { id: 1, method: "initialize", params: opening },
    { method: "notifications/initialized" },
    { id: 2, method: "tools/call", params: { name: "read_manual", arguments: { command: "ls" } } },
  ].map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }));
  const { stdout, code } = await user().run(["mcp", "-vv", "--json"], { stdin: `not JSON\n${lines.join("\n")}\n` });
  const [first, second, ...more] = stdout.trim().split("\n").map(JSON.parse);
  expect(first.result.protocolVersion).toBe(revision);
  expect(second.result.content[0].text).toContain("--all");
  expect([code, more]).toEqual([0, []]);
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { root, sandbox, start, temporaryFolder } from "./support/yo.ts";

const reference = (name) => join(root, `node_modules/@modelcontextprotocol/server-${name}/dist/index.js`);
const OWN = join(root, "tests/support/mcp-server.ts");
const program = (...args) => `command = ${JSON.stringify([process.execPath, ...args])}`;
const own = (mode, ...args) => `[mcp.${mode}]\n${program(OWN, mode, ...args)}\n`;
const logged = (file) => (existsSync(file) ? Bun.JSONL.parse(readFileSync(file, "utf8")) : []);

async function doctor(config, options = []) {
  const { json } = await sandbox({ config }).json(["doctor", ...options]);
  return json.checks.filter(({ name }) => name === "mcp").map(({ status, detail }) => `${status} ${detail}`);
}

async function listening(args, sign, env = {}) {
  const { seen } = start(process.execPath, args, { env });
  await vi.waitUntil(() => sign.test(seen.stdout + seen.stderr), { timeout: 20_000 });
  return seen.stdout.trim();
}

async function everythingOverHttp() {
  const probe = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response() });
  const { port } = probe;
  await probe.stop();
  await listening([reference("everything"), "streamableHttp"], /listening/, { PORT: String(port) });
  return `http://127.0.0.1:${port}/mcp`;
}

describe("yo doctor", () => {
  test("lists the tools of servers of each revision, over both transports", async () => {
    const [old, url] = await Promise.all([everythingOverHttp(), listening([OWN, "current-http"], /http/)]);
    const config = `[mcp.all]\n${program(reference("everything"))}\nallow = ["echo"]
      [mcp.files]\n${program(reference("filesystem"), temporaryFolder())}\nallow = ["raed_file"]
      [mcp.old]\nurl = "${old}"
      [mcp.new]\nurl = "${url}"\nheaders = { Authorization = "Bearer right-key" }
      [mcp.locked]\nurl = "${url}"\nheaders = { Authorization = "Bearer wrong-key" }
      [mcp.flood]\nurl = "${url}flood"
      ${own("current")}`;
    expect(await doctor(config)).toEqual([
      expect.stringMatching(/^ok all \(revision 2025-11-25\) has 13 tools: echo \(allowed\), /),
      expect.stringMatching(/^warn files .*read_text_file.*no tool named raed_file/s),
      expect.stringMatching(/^ok old \(revision 2025-11-25\) has 13 tools/),
      "ok new (revision 2026-07-28) has 1 tool: greet.",
      expect.stringMatching(/^warn locked: It answered HTTP 401(?!.*wrong-key)/),
      "warn flood: It sent more than 8 MiB at once.",
      "ok current (revision 2026-07-28) has 1 tool: greet.",
    ]);
  });

  test.each([
    ["exits-at-probe", /^ok .*2024-11-05\) has 5 tools/],
    ["bad-schema", /^warn .*has 5 tools.*Left out bad: its input is not an object/s],
    ["exits", /^warn exits: It exited with code 2: Bad token \[hidden\]$/],
    ["floods", /more than 20000 lines/],
    ["floods-errors", /more than 8 MiB/],
    ["endless-list", /more than 100 pages/],
  ])("describes the server %s", async (mode, expected) => {
    expect(await doctor(`${own(mode)}env = { TOKEN = "hunter-two" }`)).toEqual([expect.stringMatching(expected)]);
  });

  test("waits for a silent server no longer than the time limit", async () => {
    expect(await doctor(own("hangs") + own("hangs-in-list") + own("ignores-probe"), ["--timeout", "5"])).toEqual([
      "warn hangs: It did not answer within 5 s.",
      "warn hangs-in-list: It did not answer within 5 s.",
      expect.stringMatching(/^ok .*has 5 tools/),
    ]);
  });

  test("takes no program from the working folder, and needs a command or a url", async () => {
    const config = `[mcp]\na.command = ["./server"]\nb.command = ["server"]\nc.command = ["sh", "server"]\nd.allow = ["x"]`;
    const box = sandbox({ config, env: { PATH: ".::/usr/bin:/bin" } });
    box.write("project/server", `#!/bin/sh\ntouch ${box.home}/ran\n`, 0o755);
    const { stdout } = await box.run(["doctor"], { cwd: join(box.home, "project") });
    expect(stdout).toMatch(/relative path.*was not found.*c: It exited.*needs a command or a url/s);
    expect(existsSync(join(box.home, "ran"))).toBe(false);
  });
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { yoInTerminal } from "./support/terminal.ts";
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
    const box = sandbox({ config });
    box.env.PATH = `.::${box.home}/project:/usr/bin:/bin`;
    box.write("project/server", `#!/bin/sh\ntouch ${box.home}/ran\n`, 0o755);
    const { stdout } = await box.run(["doctor"], { cwd: join(box.home, "project") });
    expect(stdout).toMatch(/relative path.*b: server was not found.*c: It exited.*needs a command or a url/s);
    expect(existsSync(join(box.home, "ran"))).toBe(false);
  });
});

describe("a question", () => {
  const ASK = ["--tools", "-p", "ollama", "-m", "other-model", "hello there"];

  async function user(config, ...calls) {
    const mock = await mockProvider();
    mock.reply({ calls: calls.map(([name, input = {}]) => ({ name, input })) }, "Done.");
    const box = sandbox({ config, env: { OLLAMA_HOST: mock.url, OTHER_KEY: "not-for-servers" } });
    return { mock, box, results: () => mock.requests.at(-1).results.map(({ text }) => text) };
  }

  test("runs only what allow names, and gets text with no secrets", async () => {
    const config = `[mcp.all]\n${program(reference("everything"))}
      env = { TOKEN = "hunter-two" }\nallow = ["get-env", "get-tiny-image"]`;
    const { box, results } = await user(
      config,
      ["all__get-env"],
      ["all__get-tiny-image"],
      ["all__echo", { message: "hi" }],
    );
    expect((await box.run(ASK)).stdout).toBe("Done.\n");
    const [env, image, echo] = results();
    expect(env).toMatch(/"TOKEN": "\[/);
    expect(env).not.toMatch(/hunter-two|OTHER_KEY|OLLAMA_HOST/);
    expect(image).toContain("[Not text, so left out: image, image/png]");
    expect(echo).not.toContain("Echo");
  });

  test("calls servers of each revision, over both transports", async () => {
    const [old, url] = await Promise.all([everythingOverHttp(), listening([OWN, "current-http"], /http/)]);
    const config = `${own("current")}allow = ["greet"]\n[mcp.old]\nurl = "${old}"\nallow = ["echo"]
      [mcp.new]\nurl = "${url}"\nheaders = { Authorization = "Bearer right-key" }\nallow = ["greet"]`;
    const { box, results } = await user(
      config,
      ["current__greet", { who: "Å" }],
      ["new__greet", { who: "B" }],
      ["old__echo", { message: "C" }],
    );
    await box.run(ASK);
    expect(results()).toEqual(["Hello, Å", "Hello, B", "Echo: C"]);
  });

  test("shows the whole input before a call", async () => {
    const { box, results } = await user(own("plain"), ["plain__a_b_2", { text: `${"word ".repeat(99)}last` }]);
    const terminal = yoInTerminal(box, ASK);
    await terminal.waitFor(/a_b on the MCP server plain.*last".*Allow it\?/s);
    terminal.type("y");
    expect(await terminal.exitCode()).toBe(0);
    expect(results()).toEqual(["ran a_b"]);
  });

  test.each([
    ["flood", "more than 8 MiB"],
    ["crash", "exited with code 3"],
  ])("is answered after a %s in a call", async (tool, reason) => {
    const { box, results } = await user(`${own("plain")}allow = ["${tool}"]\n${own("exits")}`, [`plain__${tool}`]);
    const { stdout, stderr, code } = await box.run(ASK);
    expect([code, stdout]).toEqual([0, "Done.\n"]);
    expect(stderr).toContain("without the MCP server exits");
    for (const text of [stderr, results()[0]]) expect(text).toContain(reason);
  });

  test.each(["SIGINT", "SIGTERM", "its answer"])("that ends by %s ends the server and its children", async (signal) => {
    const log = join(temporaryFolder(), "log");
    const isKilled = signal.startsWith("SIG");
    const { box } = await user(`${own("stubborn", log)}allow = ["hang"]`, [
      isKilled ? "stubborn__hang" : "stubborn__a_b",
    ]);
    const { child, done } = box.start(ASK);
    const saw = (wanted) => logged(log).some(({ method }) => method === wanted);
    if (isKilled) {
      await vi.waitUntil(() => saw("tools/call"), { timeout: 20_000 });
      child.kill(signal);
    }
    await done;
    const running = () => Bun.spawnSync(["ps", "-o", "stat=", "-p", logged(log)[0].pids.join()]).stdout.toString();
    await vi.waitFor(() => expect(running()).not.toMatch(/^[^Z]/m));
  });

  test("tells the server to cancel a call that takes too long", async () => {
    const log = join(temporaryFolder(), "log");
    const { box } = await user(
      `timeout = 4\n${own("plain", log)}allow = ["hang", "a_b"]`,
      ["plain__hang"],
      ["plain__a_b_2"],
    );
    await box.run(ASK);
    expect(
      logged(log)
        .slice(-3)
        .map(({ method }) => method),
    ).toEqual(["tools/call", "notifications/cancelled", "tools/call"]);
  });

  test("without tools starts no server", async () => {
    const log = join(temporaryFolder(), "log");
    const box = sandbox({ config: own("stubborn", log), env: { OLLAMA_HOST: (await mockProvider()).url } });
    expect((await box.run(ASK.slice(1))).code).toBe(0);
    expect(logged(log)).toEqual([]);
  });
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { yoInTerminal } from "./support/terminal.ts";
import { executable, root, sandbox, testWith } from "./support/yo.ts";

const env = { MANPATH: join(root, "tests/fixtures/man") };
const ANSWER = "The folder is hidden.\n\n```sh\nls -a\n```";
const SECRET = `ghp_${"a1B2c3D4e5F6".repeat(3)}`;

/** What the shell function passes on. */
const after = (command, status) => ({
  env: { YO_SHELL: "bash", YO_LAST_COMMAND: command, YO_LAST_STATUS: String(status) },
});

async function withModel(reply = ANSWER) {
  const mock = await mockProvider({ defaultReply: reply });
  return { mock, box: sandbox({ config: mock.config(), env }), sent: () => mock.requests[0].messages[0].text };
}

test("with no model, a pipe gets the bare mend and --json its fields", async () => {
  const box = sandbox({ env });
  const plain = await box.run(["fix"], after("sl  -l 'a  b'", 127));
  expect(plain).toMatchObject({ code: 0, stdout: "ls  -l 'a  b'\n", stderr: expect.stringContaining("slip for `ls`") });
  expect((await box.json(["fix"], after("sl", 127))).json).toMatchObject({
    ok: true,
    text: expect.stringContaining("`sl`"),
    provider: "manuals",
    command: "ls",
    risk: "low",
    warnings: [],
  });
});

test("on a terminal the mend runs after a key", async () => {
  const box = sandbox({ env });
  const terminal = yoInTerminal(box, ["fix"], after("mkdri made", 127));
  await terminal.waitFor("[r] run");
  expect(existsSync(join(box.home, "made"))).toBe(false);
  terminal.type("r");
  expect(await terminal.exitCode()).toBe(0);
  expect(existsSync(join(box.home, "made"))).toBe(true);
});

test.each([
  ["nothing to mend", after("ls missing", 2), /no correction.*yo setup/s],
  ["a status of 0", after("ls", 0), /succeeded/],
  ["a line that was cut", after("sl ".padEnd(8000, "x"), 127), /limit of 8000/],
  ["a new shell", { env: { YO_SHELL: "bash" } }, /no command yet/],
  ["no integration in bash", {}, /\.bashrc.*eval "\$\(yo init bash\)"/s],
  ["no integration in fish", { env: { SHELL: "/bin/fish" } }, /yo init fish \| source/],
  ["a pipe but no model or integration", { stdin: "boom" }, /yo init bash.*yo setup/s],
])("%s is said, with exit code 2", async (_, options, message) => {
  const result = await sandbox({ env }).run(["fix"], options);
  expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("the model gets the command, status, hint, output and manual, all masked", async () => {
  const { mock, box, sent } = await withModel();
  const options = { ...after(`TOKEN=${SECRET} ls -l | grep -m 1 x`, 2), stdin: `denied for ${SECRET}\n` };
  const { json, stderr } = await box.json(["fix", "try", "it", "with", "-a"], options);
  for (const part of ["ls -l | grep", "status 2", "try it with -a", "denied for"]) expect(sent()).toContain(part);
  expect(mock.requests[0].system).toMatch(/one detailed row.*Give up after num matches/s);
  expect(JSON.stringify(mock.requests[0].body)).not.toContain(SECRET);
  expect(stderr).toContain("Masked 2 secrets");
  expect(json).toMatchObject({ ok: true, text: ANSWER, provider: "mock", command: "ls -a", risk: "low", warnings: [] });
});

test.each([
  ["a hint and no integration", ["ls hides my folder"], {}],
  ["a pipe and no integration", [], { stdin: "boom" }],
  ["a hint after a success", ["show", "all"], after("ls", 0)],
])("a model works from %s", async (_, hint, options) => {
  const { box } = await withModel();
  const result = await box.run(["fix", ...hint], options);
  expect(result).toMatchObject({
    code: 0,
    stdout: "ls -a\n",
    stderr: expect.stringContaining("The folder is hidden."),
  });
});

test("a success alone sends nothing", async () => {
  const { box, mock } = await withModel();
  expect((await box.run(["fix"], after("ls", 0))).code).toBe(2);
  expect(mock.requests).toEqual([]);
});

test("a diagnosis with no command keeps standard output empty", async () => {
  const { box } = await withModel("The server is down.");
  const result = await box.run(["fix"], after("ls /mnt", 2));
  expect(result).toMatchObject({ code: 0, stdout: "", stderr: expect.stringContaining("The server is down.") });
  expect((await box.json(["fix"], after("ls /mnt", 2))).json).toMatchObject({ ok: true, command: null });
});

test("a provider that cannot be reached still leaves the mend", async () => {
  const { box, mock } = await withModel();
  box.write(".config/yo/config.toml", `retries = 0\n${mock.config()}`);
  mock.close();
  expect(await box.run(["fix"], after("sl", 127))).toMatchObject({ code: 1, stdout: "ls\n" });
  const { json } = await box.json(["fix"], after("sl", 127));
  expect(json).toMatchObject({ ok: false, error: { code: "network" }, text: expect.stringMatching(/\nls$/) });
});

test("the failed command is never run again, with a model or without", async () => {
  for (const box of [sandbox({ env }), (await withModel("It failed.\n```sh\ntripwire --again\n```")).box]) {
    box.write("bin/tripwire", '#!/bin/sh\necho ran >> "$HOME/runs"\nexit 1\n', 0o755);
    box.env.PATH = `${join(box.home, "bin")}:${box.env.PATH}`;
    await box.shell("tripwire");
    for (const line of ["tripwire --bad", "sl $(tripwire) `tripwire`; tripwire > out"]) {
      expect([0, 2]).toContain((await box.run(["fix"], after(line, 127))).code);
    }
    expect(readFileSync(join(box.home, "runs"), "utf8")).toBe("ran\n");
    expect(existsSync(join(box.home, "out"))).toBe(false);
  }
});

testWith("tmux")("in tmux, only that command's output on yo's own pane is sent", async () => {
  const { box, mock, sent } = await withModel();
  const tmux = (...args) => box.exec("tmux", ["-S", join(box.home, "tmux"), "-f", "/dev/null", ...args]);
  onTestFinished(() => void Bun.spawnSync(["tmux", "-S", join(box.home, "tmux"), "kill-server"], { env: box.env }));
  const long = `error: ${"wide ".repeat(30)}end`;
  box.write("build", `#!/bin/sh\necho '${long}'\necho 'using ${SECRET}'\nexit 3\n`, 0o755);
  box.write(
    "rc",
    `PS1='me$ '\nyo() { YO_SHELL=bash YO_LAST_COMMAND=./build YO_LAST_STATUS=3 '${executable}' "$@"; }\n`,
  );
  const screen = async (pane) => (await tmux("capture-pane", "-p", "-J", "-t", pane)).stdout;
  async function enter(pane, line, shown) {
    await expect.poll(async () => (await screen(pane)).trimEnd(), { timeout: 15_000 }).toMatch(/me\$$/);
    await tmux("send-keys", "-t", pane, line, "Enter");
    await expect.poll(() => screen(pane), { timeout: 15_000 }).toMatch(shown);
  }
  await tmux("new-session", "-d", "-x", "80", "-y", "60", "bash --rcfile rc");
  await tmux("split-window", "bash --rcfile rc");
  await enter("%1", "echo neighbour", /^neighbour/m);
  await enter("%0", "echo earlier", /^earlier/m);
  await enter("%0", "./build", /^using/m);
  await enter("%0", "yo fix | cat", /Read 2 lines of output from the tmux pane.*^ls -a/ms);
  expect(sent()).toContain(`${long}\nusing `);
  expect(sent()).not.toMatch(new RegExp(`earlier|neighbour|yo fix|${SECRET}`));
  await enter("%0", "yo fix --no-pane --json", /"ok":true/);
  expect(mock.requests[1].messages[0].text).not.toContain("wide");
});

test("a tmux that hangs is given up", async () => {
  const box = sandbox({ env });
  box.write("bin/tmux", "#!/bin/sh\nexec sleep 600\n", 0o755);
  Object.assign(box.env, { PATH: `${join(box.home, "bin")}:${box.env.PATH}`, TMUX: "none", TMUX_PANE: "%0" });
  const result = await box.run(["fix"], after("sl", 127));
  expect(result).toMatchObject({ code: 0, stdout: "ls\n", stderr: expect.stringContaining("could not be read") });
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { startInTerminal } from "./support/terminal.ts";
import { executable, sandbox, testWith } from "./support/yo.ts";

const SECRET = `ghp_${"a1B2c3D4e5F6".repeat(3)}`;
const after = (command, status, more) => ({
  env: { YO_SHELL: "bash", YO_LAST_COMMAND: command, YO_LAST_STATUS: String(status), ...more },
});

async function user() {
  const mock = await mockProvider({ defaultReply: "Look:\n\n```sh\nls\n```" });
  const box = sandbox({ config: mock.config() });
  box.env.PATH = `${join(box.home, "bin")}:${box.env.PATH}`;
  return { mock, box, sent: () => mock.requests.at(-1).messages.at(-1).text };
}

test("a question that points at a failure gets it, masked, and is told how to add the output", async () => {
  const { box, sent } = await user();
  const { stderr } = await box.run(["why did that fail?"], after(`TOKEN=${SECRET} make`, 2));
  expect(sent()).toMatch(/^why did that fail\?.*status 2:\nTOKEN=\[REDACTED\] make/s);
  expect(stderr).toMatch(/Using the last command.*COMMAND 2>&1 \| yo/s);
});

test.each([
  ["an unrelated question", ["why do tests fail in CI"], after("./build", 2)],
  ["a success", ["why did that fail"], after("./build", 0)],
  ["piped input", ["why did that fail"], { ...after("./build", 2), stdin: "boom" }],
  ["a file", ["-f", "log", "why did that fail"], after("./build", 2)],
  ["a follow-up", ["-c", "why did that fail"], after("./build", 2)],
  ["a role", ["translate", "--to", "Thai", "what went wrong"], after("./build", 2)],
])("nothing is attached with %s", async (_, args, options) => {
  const { box, sent } = await user();
  box.write("log", "boom");
  expect((await box.run(args, options)).code).toBe(0);
  expect(sent()).not.toContain("./build");
});

test.each([[["is it fast"]], [[]], [["summarize"]], [["code", "the same in Go"]]])(
  "--last goes with %j",
  async (args) => {
    const { box, sent } = await user();
    const line = /^(summarize|code)$/.test(args[0]) ? args.toSpliced(1, 0, "--last") : ["--last", ...args];
    await box.run(line, after("./build", 0));
    expect(sent()).toContain("status 0:\n./build");
  },
);

test.each([
  [{}, "needs shell integration"],
  [{ env: { YO_SHELL: "zsh" } }, "no command yet"],
  [after("x".repeat(8000), 1), "limit of 8000"],
])("--last with no whole record sends nothing (%#)", async (options, message) => {
  const { box, mock } = await user();
  expect(await box.run(["--last", "why"], options)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(mock.requests).toEqual([]);
});

test("with no model, the question gets the mend or says that there is none", async () => {
  const box = sandbox();
  expect(await box.run(["huh?"], after("mkdri a", 127))).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("mkdir a"),
  });
  expect(await box.run(["huh?"], after("false", 1))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no correction"),
  });
});

test("a fix has its command as its title, masked", async () => {
  const { box } = await user();
  await box.run(["fix"], after(`git psuh ${SECRET}`, 1));
  expect((await box.json(["history"])).json.conversations[0].title).toBe("fix: git psuh [REDACTED]");
});

test.each([
  ["kitty", { KITTY_WINDOW_ID: "7", TERM: "xterm-kitty" }, "@ get-text --match id:7 --extent all"],
  ["wezterm", { WEZTERM_PANE: "7" }, "cli get-text --pane-id 7 --start-line=-2000"],
  ["zellij", { ZELLIJ: "0", ZELLIJ_PANE_ID: "7" }, "action dump-screen --full --pane-id terminal_7"],
])("a stand-in for %s is asked for yo's own pane, unless --no-pane", async (program, env, args) => {
  const { box, sent } = await user();
  box.write(
    `bin/${program}`,
    `#!/bin/sh\necho "$*" >> "$HOME/calls"\nprintf '$ ./build\\nboom\\n$ yo huh\\n'\n`,
    0o755,
  );
  await box.run(["huh"], after("./build", 2, env));
  expect(sent()).toContain("Its output:\nboom");
  await box.run(["--no-pane", "huh"], after("./build", 2, env));
  expect(sent()).toContain("Its output is not available");
  expect(readFileSync(join(box.home, "calls"), "utf8")).toBe(`${args}\n`);
});

test("a zellij that can only dump the focused pane is not asked while another has the focus", async () => {
  const { box } = await user();
  const script = `case "$*" in *--pane-id*) exit 2;; *list-clients) echo '1 terminal_8 vi';; *) touch "$HOME/dumped";; esac`;
  box.write("bin/zellij", `#!/bin/sh\n${script}\n`, 0o755);
  const { stderr } = await box.run(["huh"], after("./build", 2, { ZELLIJ: "0", ZELLIJ_PANE_ID: "7" }));
  expect(stderr).toContain("zellij pane could not be read");
  expect(readdirSync(box.home)).not.toContain("dumped");
});

const MULTIPLEXERS = {
  screen: { start: ["-c", "/dev/null", "-S", "yo", "./shell"], stop: ["-S", "yo", "-X", "quit"] },
  zellij: { start: ["--config", "zellij.kdl", "--session", "yo"], stop: ["kill-session", "yo"] },
};

for (const [program, { start, stop }] of Object.entries(MULTIPLEXERS)) {
  testWith(program, "ps")(`${program} is read, also inside tmux and after an earlier answer`, async () => {
    const { box, mock, sent } = await user();
    const temporary = join(box.home, "tmp");
    box.write("tmp/kept", "");
    // The secret lies across the right edge.
    box.write("build", `#!/bin/sh\necho '${"x".repeat(80)} ${SECRET}'\necho boom\nexit 3\n`, 0o755);
    box.write("shell", "#!/bin/sh\nexec bash --rcfile rc\n", 0o755);
    box.write(
      "rc",
      `PS1='me$ '\nyo() { TMPDIR='${temporary}' YO_LAST_COMMAND=./build YO_LAST_STATUS=3 '${executable}' "$@"; }\n`,
    );
    box.write(
      "zellij.kdl",
      `default_shell "${box.home}/shell"\nshow_startup_tips false\nshow_release_notes false\nsession_serialization false\n`,
    );
    const sockets = { SCREENDIR: join(box.home, "s"), ZELLIJ_SOCKET_DIR: join(box.home, "z"), TMPDIR: box.home };
    const env = { ...box.env, ...sockets, TERM: "xterm-256color", TMUX: join(box.home, "outer"), TMUX_PANE: "%0" };
    const terminal = startInTerminal(program, start, { env, cwd: box.home, columns: 100, rows: 50 });
    onTestFinished(() => void Bun.spawnSync([program, ...stop], { env }));
    for (const [done, line] of ["echo earlier", "./build", "yo why did that fail", "yo what went wrong"].entries()) {
      await terminal.waitFor((screen) => screen.split("me$").length > done + 1);
      terminal.type(`${line}\r`);
    }
    await terminal.waitFor((screen) => screen.split("me$").length > 5);
    expect(mock.requests).toHaveLength(2);
    expect(sent()).toContain(`Its output:\n${"x".repeat(80)} [REDACTED]\nboom\n\`\`\``);
    expect(terminal.screen()).toContain(`Read 2 lines of output from the ${program}`);
    expect(readdirSync(temporary).filter((name) => !name.startsWith("zellij"))).toEqual(["kept"]);
  });
}

test("--last goes with cmd and chat", async () => {
  const { box, mock } = await user();
  await box.run(["cmd", "--last", "do it faster"], after("./build", 0));
  await box.run(["chat", "--last"], { ...after("./build", 0), stdin: "is it fast\n" });
  const asked = mock.requests.map(({ messages }) => messages[0].text);
  expect(asked).toEqual([expect.stringContaining("./build"), expect.stringContaining("./build")]);
});

const SHELLS = {
  zsh: [".zshrc", `PS1='me$ ' RPS1='%T'\neval "$(yo init zsh)"\n`],
  fish: [".config/fish/config.fish", "function fish_prompt; echo -n 'me$ '; end\nyo init fish | source\n"],
};

for (const [shell, [file, startUp]] of Object.entries(SHELLS)) {
  testWith("tmux", shell)(`the output of a command that ${shell} ran for yo cmd is found`, async () => {
    const { box, mock, sent } = await user();
    mock.reply("```\n./build\n```");
    box.write("build", "#!/bin/sh\necho boom\nexit 3\n", 0o755);
    box.write(file, startUp);
    const env = { ...box.env, PATH: `${dirname(executable)}:${box.env.PATH}` };
    const tmux = ["-S", join(box.home, "tmux"), "-f", "/dev/null"];
    const terminal = startInTerminal("tmux", [...tmux, "new-session", shell], { env, cwd: box.home, rows: 50 });
    onTestFinished(() => void Bun.spawnSync(["tmux", ...tmux, "kill-server"], { env }));
    await terminal.waitFor("me$");
    terminal.type("yo cmd build it\r");
    await terminal.waitFor("[q] cancel");
    terminal.type("r");
    await terminal.waitFor(/boom.*me\$/s);
    terminal.type("yo why did that fail?\r");
    await terminal.waitFor("Look:");
    expect(sent()).toContain("status 3:\n./build\n\nIts output:\nboom\n```");
  });
}

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { executable, sandbox } from "./support/yo.ts";

/** A user under X11 whose only program is this xclip. */
async function desktop(xclip) {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config(), env: { DISPLAY: ":0" } });
  yo.env.PATH = join(yo.home, "bin");
  if (xclip) yo.write("bin/xclip", `#!/bin/sh\nPATH=/usr/bin:/bin\n${xclip}\n`, 0o755);
  return { yo, read: (name) => readFileSync(join(yo.home, name), "utf8") };
}

test("--copy prints the answer and copies it, though xclip leaves a process behind", async () => {
  const { yo, read } = await desktop("cat > clipboard; sleep 600 & echo $! > pid");
  const result = await yo.run(["--copy", "hello there"]);
  onTestFinished(() => void process.kill(Number(read("pid"))));
  expect(result).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n`, stderr: "yo: Copied with xclip.\n" });
  expect(read("clipboard")).toBe(DEFAULT_REPLY);
});

test("with --json the answer is copied, not the object", async () => {
  const { yo, read } = await desktop("cat > clipboard");
  const { json } = await yo.json(["--copy", "hello there"]);
  expect(read("clipboard")).toBe(json.text);
});

test("without --copy the clipboard is left alone", async () => {
  const { yo } = await desktop("cat > clipboard");
  expect(await yo.run(["hello there"])).toMatchObject({ code: 0 });
  expect(existsSync(join(yo.home, "clipboard"))).toBe(false);
});

test("with no way to copy, the answer is kept and the warning names what to install", async () => {
  const { yo } = await desktop();
  const result = await yo.run(["--copy", "hello there"], { env: { TERM: "dumb" } });
  expect(result).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
  expect(result.stderr).toContain("Install xclip or xsel.");
});

test("over SSH the terminal gets OSC 52, even when both outputs are redirected", async () => {
  const { yo, read } = await desktop();
  let screen = "";
  const shell = Bun.spawn(["/bin/sh", "-c", '"$0" --copy hello there > answer 2> notices', executable], {
    cwd: yo.home,
    env: { ...yo.env, SSH_TTY: "/dev/pts/1" },
    terminal: {
      data(_, bytes) {
        screen += Buffer.from(bytes);
      },
    },
  });
  onTestFinished(() => shell.terminal.close());
  expect(await shell.exited).toBe(0);
  await expect.poll(() => screen).toBe(`\x1b]52;c;${Buffer.from(DEFAULT_REPLY).toString("base64")}\x07`);
  expect(read("answer")).toBe(`${DEFAULT_REPLY}\n`);
});

import { existsSync, lstatSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { STARTUP_LINES } from "../src/shell/init/startup-line.ts";
import { mockProvider } from "./support/mock-provider.ts";
import { KEYS, yoInTerminal } from "./support/terminal.ts";
import { executable, sandbox, testWith } from "./support/yo.ts";

const PROFILE = ".config/powershell/Microsoft.PowerShell_profile.ps1";

async function user(shell) {
  return sandbox({
    config: "tools = false\n",
    env: { OLLAMA_HOST: (await mockProvider()).url, SHELL: `/bin/${shell}` },
  });
}

/** Runs `yo setup` to its end, and gives `answer` to the offer. */
async function setUp(box, answer) {
  const terminal = yoInTerminal(box, ["setup", "-p", "ollama", "--no-keychain"]);
  await terminal.waitFor("Which model?");
  terminal.type(KEYS.enter);
  if (answer) {
    await terminal.waitFor("Add it to");
    terminal.type(answer);
  }
  expect(await terminal.exitCode()).toBe(0);
  return terminal.screen();
}

for (const [shell, file, load] of [
  ["bash", ".bashrc", ["-c", ". ~/.bashrc; echo $?; type -t yo"]],
  ["zsh", ".zshrc", ["-c", ". ~/.zshrc; echo $?; whence -w yo"]],
  ["fish", ".config/fish/config.fish", ["-c", "echo $status; functions -q yo; and echo function"]],
  ["pwsh", PROFILE, ["-c", "$Error.Count; (Get-Command yo -ErrorAction Ignore).CommandType"]],
]) {
  testWith(shell)(`the line that setup adds loads yo in ${shell}, and is silent without it`, async () => {
    const box = await user(shell);
    box.write(file, "# no final newline");
    await setUp(box, "y");
    expect(await setUp(box)).not.toContain("Add it to");
    const start = (PATH) => box.exec(Bun.which(shell), load, { env: { PATH } });
    expect((await start(`${dirname(executable)}:/usr/bin:/bin`)).stdout).toMatch(/^0\n.*function/i);
    const without = await start("/usr/bin:/bin");
    expect(without.stdout).toMatch(/^0\n(?!.*function)/i);
    expect(without.stderr).not.toContain("yo");
  });
}

test.each([KEYS.enter, KEYS.ctrlC])("%j declines, and the model is still saved", async (key) => {
  const box = await user("bash");
  await setUp(box, key);
  expect(existsSync(join(box.home, ".bashrc"))).toBe(false);
  expect(readFileSync(box.configFile, "utf8")).toContain("ollama");
});

test("a linked profile in UTF-16 keeps its link, encoding and line ends", async () => {
  const box = await user("pwsh");
  const real = box.write("dotfiles/profile", Buffer.from("\ufeff# é\r\n", "utf16le"));
  const link = join(box.home, PROFILE);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(real, link);
  await setUp(box, "y");
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(real, "utf16le")).toBe(`\ufeff# é\r\n\r\n${STARTUP_LINES.powershell}\r\n`);
});

test("a file that cannot be written is a warning", async () => {
  const box = await user("bash");
  mkdirSync(join(box.home, ".bashrc"));
  expect(await setUp(box, "y")).toMatch(/Could\s+not\s+write.*Add\s+the\s+line\s+yourself/s);
});

test("with the provider and model given, nothing is asked", async () => {
  const terminal = yoInTerminal(await user("bash"), ["setup", "-p", "ollama", "-m", "other-model"]);
  expect(await terminal.exitCode()).toBe(0);
});

test("a bare yo names the commands to start with", async () => {
  const terminal = yoInTerminal(sandbox(), []);
  await terminal.exitCode();
  expect(terminal.screen()).toMatch(/yo setup.*yo cmd.*yo fix.*yo --help/s);
});

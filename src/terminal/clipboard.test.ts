import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { copyToClipboard } from "./clipboard.ts";

const TEXT = "naïve 日本語 🎉\n$(echo no) 'two'";
const OSC_52 = `\x1b]52;c;${Buffer.from(TEXT).toString("base64")}\x07`;
const RECORD = 'echo "$LC_ALL $*" > "$0.args"; /bin/cat > "$0.input"';
const ALL = ["pbcopy", "powershell.exe", "clip.exe", "wl-copy", "xclip", "xsel", "tmux"];

/** A host with a terminal, whose PATH holds only `working` and `broken` programs. */
function machine({ platform = "linux", env = {}, working = ALL, broken = [] }) {
  const folder = mkdtempSync(join(tmpdir(), "yo-clipboard-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of [...working, ...broken]) {
    writeFileSync(join(folder, name), `#!/bin/sh\n${broken.includes(name) ? "exit 1" : RECORD}\n`, { mode: 0o755 });
  }
  const shown = [];
  const stderr = { isTerminal: true, write: (text) => shown.push(text) };
  const host = { platform, env: { PATH: folder, ...env }, stderr, stdout: { isTerminal: false } };
  return { host, shown, read: (name, encoding = "utf8") => readFileSync(join(folder, name), encoding) };
}

test.each([
  ["macOS", "pbcopy", "en_US.UTF-8", { platform: "darwin", env: { LC_ALL: "C" } }],
  ["Windows", "powershell.exe", "UTF8", { platform: "win32" }],
  ["WSL", "powershell.exe", "Set-Clipboard", { env: { WSL_DISTRO_NAME: "Debian", DISPLAY: ":0" } }],
  ["Wayland", "wl-copy", "text/plain", { env: { WAYLAND_DISPLAY: "wayland-0", DISPLAY: ":0" } }],
  ["X11", "xclip", "-selection clipboard", { env: { DISPLAY: ":0" } }],
  ["X11 where xclip fails", "xsel", "--clipboard", { env: { DISPLAY: ":0" }, broken: ["xclip"] }],
  ["SSH with X11 forwarding", "xclip", "clipboard", { env: { SSH_TTY: "/dev/pts/1", DISPLAY: "localhost:10.0" } }],
  ["tmux", "tmux", "load-buffer -w -", { env: { TMUX: "socket,1,0" } }],
])("%s uses %s", async (_, program, args, settings) => {
  const { host, shown, read } = machine(settings);
  expect(await copyToClipboard(TEXT, host)).toContain(program);
  expect(read(`${program}.input`)).toBe(TEXT);
  expect(read(`${program}.args`)).toContain(args);
  expect(shown).toEqual([]);
});

test("clip.exe is given UTF-16", async () => {
  const { host, read } = machine({ platform: "win32", working: ["clip.exe"] });
  await copyToClipboard(TEXT, host);
  expect(read("clip.exe.input", "utf16le")).toBe(TEXT);
});

test.each([
  ["over SSH to a Mac", { platform: "darwin", env: { SSH_CONNECTION: "a 1 b 22" } }],
  ["over SSH to a desktop", { env: { SSH_CONNECTION: "a 1 b 22", DISPLAY: ":0" } }],
  ["when every program fails", { env: { DISPLAY: ":0" }, broken: ["xclip", "xsel"] }],
])("the terminal is asked %s", async (_, settings) => {
  const { host, shown } = machine(settings);
  expect(await copyToClipboard(TEXT, host)).toContain("OSC 52");
  expect(shown).toEqual([OSC_52]);
});

test("a tmux too old for -w is asked to pass the request on", async () => {
  const { host, shown } = machine({ env: { TMUX: "socket,1,0" }, broken: ["tmux"] });
  await copyToClipboard(TEXT, host);
  expect(shown).toEqual([`${OSC_52}\x1bPtmux;\x1b${OSC_52}\x1b\\`]);
});

test.each([
  [{ WAYLAND_DISPLAY: "wayland-0" }, "Install wl-clipboard."],
  [{ DISPLAY: ":0" }, "Install xclip or xsel."],
])("with no way to copy under %j, the error says: %s", async (env, hint) => {
  const { host } = machine({ env: { ...env, TERM: "dumb" }, working: [] });
  await expect(copyToClipboard(TEXT, host)).rejects.toMatchObject({ hint });
});

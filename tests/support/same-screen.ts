// Plays the same keys to a shell with and without `yo init`, and compares what the user sees.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { liveShell } from "./live-shell.ts";
import { temporaryFolder } from "./yo.ts";

const QUIET_MS = 120;
const PATIENCE_MS = 15_000;

function view({ text, box, emulator }) {
  const { cursorX, cursorY } = emulator.buffer.active;
  return `${text().replaceAll(box.home, "~")}\n(cursor at row ${cursorY}, column ${cursorX})`;
}

/** Waits until both shells have gone quiet on the same screen, or for as long as that could take. */
async function settle(shells) {
  let before = "";
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    await Bun.sleep(QUIET_MS);
    const now = shells.map(({ raw }) => raw().length).join();
    if (now === before && view(shells[0]) === view(shells[1])) return;
    before = now;
  }
}

/**
 * A step is keys, or `[keys, wanted]` to wait until the screen shows `wanted` (see `waitFor`). Give the last step a
 * `wanted`, so that two shells that did nothing cannot pass. `options` are those of `liveShell`. Returns the screen.
 */
export async function expectSameScreen(name, steps, options = {}) {
  const shells = await Promise.all([liveShell(name, { ...options, load: "" }), liveShell(name, options)]);
  const [plain, loaded] = shells;
  for (const step of steps) {
    const [keys, wanted] = [step].flat();
    for (const shell of shells) shell.type(keys);
    if (wanted) await Promise.all(shells.map((shell) => shell.waitFor(wanted)));
    await settle(shells);
    expect(view(loaded), `after ${JSON.stringify(keys)}`).toBe(view(plain));
  }
  expect(loaded.mock.requests).toEqual([]);
  return loaded.text();
}

/** How many processes a shell starts for `lines`, once its first prompt is up. Needs strace. */
export async function processesStarted(name, lines, options = {}) {
  const log = join(temporaryFolder(), "calls");
  // With -D the shell stays the terminal's own child, and strace ends when it does.
  const under = ["strace", "-D", "-f", "--seccomp-bpf", "-qq", "-e", "trace=fork,vfork,clone,clone3", "-o", log];
  const shell = await liveShell(name, { ...options, under });
  const count = () => readFileSync(log, "utf8").match(/^\d+ +(?:v?fork|clone3?)\((?!.*CLONE_THREAD)/gm)?.length ?? 0;
  const atStart = count();
  for (const line of lines) await shell.enter(line);
  return count() - atStart;
}

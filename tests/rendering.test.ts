import { describe, expect, test } from "vitest";
import { SAMPLE } from "./support/markdown-sample.ts";
import { gate, mockProvider } from "./support/mock-provider.ts";
import { KEYS, startInTerminal, yoInTerminal } from "./support/terminal.ts";
import { executable, sandbox } from "./support/yo.ts";

const QUESTION = "name a river";
const SPINNER = /[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]/;

async function user(...replies) {
  const mock = await mockProvider();
  mock.reply(...replies);
  return sandbox({ config: mock.config() });
}

async function answered(reply, { args = [], ...options } = {}) {
  const terminal = yoInTerminal(await user(reply), [...args, QUESTION], options);
  expect(await terminal.exitCode()).toBe(0);
  return terminal;
}

test.each([40, 80, 200])("an answer taller than the window is drawn once at %i columns", async (columns) => {
  const whole = await answered({ chunks: [SAMPLE] }, { columns, rows: 6 });
  const split = await answered({ chunks: SAMPLE.match(/.{1,3}/gs) }, { columns, rows: 6 });
  expect(split.text()).toBe(whole.text());
  expect(split.text()).toMatch(/^Finding large files\n[\s\S]*\nfor f in \*\.log; do\n[\s\S]*\nDone\.$/);
  expect(split.text().split("\n")).toContain("─".repeat(columns));
  expect(split.raw()).not.toMatch(/\[[34]8;/);
});

test("the first word shows before the second is sent", async () => {
  const hold = gate();
  const terminal = yoInTerminal(await user({ chunks: ["**The", " Nile**"], hold }), [QUESTION]);
  await terminal.waitFor(/^The$/);
  hold.release();
  await terminal.exitCode();
  expect(terminal.text()).toBe("The Nile");
});

test("a new width applies to the rest of the answer", async () => {
  const hold = gate();
  const terminal = yoInTerminal(await user({ chunks: ["Start\n", "river ".repeat(6)], hold }), [QUESTION]);
  await terminal.waitFor("Start");
  terminal.resize(20, 24);
  hold.release();
  await terminal.exitCode();
  expect(terminal.text()).toBe("Start\nriver river river\nriver river river");
});

test.each([[[]], [["--raw"]]])("split control sequences never reach the terminal with %j", async (args) => {
  const terminal = await answered({ chunks: ["a\x1b", "]52;c;aG", "k=\x07b\x1b[", "2Jc\ud83c", "\udf89"] }, { args });
  expect(terminal.text()).toBe("abc🎉");
  expect(terminal.raw()).not.toMatch(/\]52|\[2J/);
});

test("--raw and a pipe give the text as sent", async () => {
  expect((await answered("# A **b**", { args: ["--raw"] })).text()).toBe("# A **b**");
  expect((await (await user(SAMPLE)).run([QUESTION])).stdout).toBe(SAMPLE);
});

test("NO_COLOR gives layout without styles", async () => {
  const terminal = await answered(SAMPLE, { env: { NO_COLOR: "1" } });
  expect(terminal.text()).toContain("◦ by size");
  expect(terminal.raw()).not.toMatch(/\x1b\[[\d;]*m/);
});

test("TERM=dumb gets the text with no escapes", async () => {
  expect((await answered(SAMPLE, { env: { TERM: "dumb" } })).raw()).toBe(SAMPLE.replaceAll("\n", "\r\n"));
});

describe("the spinner", () => {
  test("shows while waiting, makes room for a notice and leaves no trace", async () => {
    const [first, second] = [gate(), gate()];
    const busy = { status: 503, headers: { "retry-after-ms": "1" }, holdHeaders: first };
    const terminal = yoInTerminal(await user(busy, { text: "Nile", holdHeaders: second }), [QUESTION], {
      columns: 200,
    });
    await terminal.waitFor(/^. Waiting/);
    first.release();
    await terminal.waitFor(/^yo: .*\n. Waiting/);
    second.release();
    await terminal.exitCode();
    expect(terminal.text()).toMatch(/^yo: .*\nNile$/);
    expect(terminal.text()).not.toMatch(SPINNER);
  });

  test("shows during hidden reasoning", async () => {
    const terminal = yoInTerminal(await user({ chunks: ["<think>Which one, I wonder"], hold: gate() }), [QUESTION]);
    expect(await terminal.waitFor("Thinking")).toMatch(SPINNER);
  });

  test.each([{ args: ["-q"] }, { env: { TERM: "dumb" } }])("is absent with %j", async (options) => {
    const { raw } = await answered({ text: "Nile", holdHeaders: Bun.sleep(600) }, options);
    expect(raw()).not.toMatch(SPINNER);
  });
});

describe.each([
  ["Ctrl-C", 130, (terminal) => terminal.type(KEYS.ctrlC)],
  ["SIGTERM", 143, (terminal) => terminal.child.kill("SIGTERM")],
  ["SIGHUP", 129, (terminal) => terminal.child.kill("SIGHUP")],
])("after %s", (_, code, stop) => {
  test.each([
    ["the spinner is gone", { holdHeaders: gate() }, "Waiting", /^(\^C)?$/],
    ["what arrived stays", { chunks: ["**The** Ni 🎉"], hold: gate() }, "The Ni", /^The Ni 🎉$/],
    ["a held table is drawn", { chunks: ["|a|b|\n|-|-|\n|1|2|\n"], hold: gate() }, "Table", /1 │ 2$/],
  ])("%s", async (_, reply, before, after) => {
    const terminal = yoInTerminal(await user(reply), [QUESTION]);
    await terminal.waitFor(before);
    stop(terminal);
    expect(await terminal.exitCode()).toBe(code);
    expect(terminal.text()).toMatch(after);
    expect(terminal.emulator.buffer.active.cursorX).toBe(0);
    expect(terminal.emulator.modes.wraparoundMode).toBe(true);
  });
});

test.each(["TERM", "HUP"])("SIG%s at a prompt brings back the cursor and the echo", async (signal) => {
  const box = sandbox();
  const script = `sh -c 'echo "pid $$"; exec "$0" setup' "$0"; stty -a`;
  const terminal = startInTerminal("sh", ["-c", script, executable], { env: box.env, cwd: box.home, rows: 60 });
  await terminal.waitFor(() => terminal.raw().includes("\x1b[?25l"));
  process.kill(Number(/pid (\d+)/.exec(terminal.raw())[1]), `SIG${signal}`);
  await terminal.exitCode();
  expect(
    terminal
      .raw()
      .match(/\[\?25[hl]/g)
      .at(-1),
  ).toBe("[?25h");
  expect(terminal.text()).toMatch(/\sicanon\s.*\secho\s/s);
});

describe("reasoning that ends in a lone tag", () => {
  const chunks = ["Maybe the Seine.\n</th", "ink>\n\nThe Nile"];

  test("is named in a notice once it has streamed", async () => {
    const terminal = await answered({ chunks });
    expect(terminal.text()).toMatch(/\nThe Nile\nyo: The text before <\/think> was the model's reasoning/);
  });

  test("is left out of JSON", async () => {
    const terminal = await answered({ chunks }, { args: ["--json"], columns: 300 });
    expect(JSON.parse(terminal.text()).text).toBe("The Nile");
  });
});

import { join } from "node:path";
import { expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

/** Has the model make the calls in a project, and gives what it was told. */
async function called(files, calls, ...flags) {
  const mock = await mockProvider();
  mock.reply({ calls: calls.map(([name, input]) => ({ name, input })) }, "Done.");
  const box = sandbox({ env: { OLLAMA_HOST: mock.url } });
  for (const [name, text] of Object.entries(files)) box.write(name, text);
  const { stdout, stderr } = await box.run(["--tools", "-p", "ollama", "-m", "other-model", ...flags, "hello there"], {
    cwd: join(box.home, "project"),
    env: { MANPATH: join(box.home, "project") },
  });
  expect(stdout).toBe("Done.\n");
  return { stderr, results: mock.requests.at(-1).results.map(({ text }) => text) };
}

test("what the file tools mask is reported, and --no-redact turns it off", async () => {
  const files = { "project/app.ini": "PASSWORD=hunter2\n" };
  const calls = [
    ["read_file", { path: "app.ini" }],
    ["search_files", { pattern: "password" }],
  ];
  const masked = await called(files, calls);
  expect(masked.results).toEqual(["PASSWORD=[REDACTED]", "app.ini:1: PASSWORD=[REDACTED]"]);
  expect(masked.stderr).toContain("read_file app.ini (masked 1 secret)");
  const plain = await called(files, calls, "--no-redact");
  expect(plain.results).toEqual(["PASSWORD=hunter2", "app.ini:1: PASSWORD=hunter2"]);
});

test("a long manual is shortened to name every option, and a search gives one entry whole", async () => {
  const entries = Array.from({ length: 200 }, (_, at) => `.TP\n.B --knob${at}\nTurn it ${"far ".repeat(70)}to ${at}.`);
  const page = `.TH KNOBS 1\n.SH NAME\nknobs \\- turn knobs\n.SH OPTIONS\n${entries.join("\n")}\n`;
  const { results } = await called({ "project/man1/knobs.1": page }, [
    ["read_manual", { command: "knobs" }],
    ["read_manual", { command: "knobs", search: "--knob7" }],
    ["read_manual", { command: "knobs", search: "--knob" }],
  ]);
  expect(results[0].match(/^--knob\d+: Turn it/gm)).toHaveLength(200);
  expect(results[1]).toBe(`knobs(1): turn knobs\n--knob7: Turn it ${"far ".repeat(70)}to 7.`);
  expect(results[2]).toContain("No entry of this manual matches");
});

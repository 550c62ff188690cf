import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { sandbox } from "./support/yo.ts";

const PAGES = {
  "brew-tea": String.raw`.TH BREW-TEA 1
.SH NAME
brew-tea \- make a pot of tea
.SH OPTIONS
.TP
\fB\-m\fR, \fB\-\-milk\fR
Add milk once the leaves have been taken out of the pot.
.TP
\fB\-s\fR \fIN\fR, \fB\-\-sugar\fR=\fIN\fR
Add N lumps.
.TP
\fB\-\-json\fR
Print the recipe.
`,
  pour: `.Dd May 1, 2020
.Dt POUR 1
.Sh NAME
.Nm pour
.Nd fill the cups
.Sh DESCRIPTION
.Bl -tag -width Ds
.It Fl q
Do not splash.
.El
`,
};

function user(config) {
  const yo = sandbox({ config });
  for (const [name, page] of Object.entries(PAGES)) yo.write(`man/man1/${name}.1`, page);
  yo.env.MANPATH = join(yo.home, "man");
  return yo;
}

async function texts(args, options) {
  const { json } = await user().json(["explain", ...args], options);
  return json.parts.map(({ text }) => text);
}

test("--json gives each part in typed order, with its source", async () => {
  const { code, json } = await user().json(["explain", "A=1 brew-tea -ms 2 green | pour -q >log"]);
  expect(code).toBe(0);
  expect(json.parts).toMatchObject([
    { text: "A=1", kind: "assignment", source: "shell" },
    { text: "brew-tea", kind: "command", description: expect.stringMatching(/make a pot/i), source: "man" },
    { text: "-m", kind: "option", command: "brew-tea", description: expect.stringContaining("Add milk") },
    { text: "-s", kind: "option", description: "Add N lumps.", source: "man" },
    { text: "2", kind: "value" },
    { text: "green", kind: "argument" },
    { text: "|", kind: "operator", source: "shell" },
    { text: "pour", kind: "command" },
    { text: "-q", command: "pour", description: "Do not splash." },
    { text: ">log", kind: "redirect" },
  ]);
});

test("the view shows the line, aligned parts, each manual once, and the nearest real option", async () => {
  const { code, stdout } = await user().run(["explain", "brew-tea", "-m", "--sugr"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^brew-tea -m --sugr\n\n {2}brew-tea {2}make a pot of tea/i);
  expect(stdout).toMatch(/^ {2}-m {8}Add milk/m);
  expect(stdout).toContain("Unknown option. Did you mean --sugar?");
  expect(stdout.match(/brew-tea\(1\)/g)).toHaveLength(1);
});

test("nothing from the line is run", async () => {
  const yo = user();
  const marker = join(yo.home, "ran");
  for (const name of ["pour", "undocumented"]) yo.write(`bin/${name}`, `#!/bin/sh\n: > '${marker}'\n`, 0o755);
  const env = { PATH: join(yo.home, "bin") };
  const line = `undocumented --help $(pour) \`pour\` <(pour) > ${marker}; sh -c 'undocumented'`;
  for (const args of [[line], ["undocumented", "now"]]) {
    expect(await yo.run(["explain", ...args], { env })).toMatchObject({ code: 0, stderr: "" });
  }
  expect(existsSync(marker)).toBe(false);
  await yo.exec(join(yo.home, "bin/undocumented"), []);
  expect(existsSync(marker)).toBe(true);
});

test("control characters are spelled out, and never reach the terminal", async () => {
  const { stdout } = await user().run(["explain", "pour '\x1b]0;title\x07' \u202eabc >\x9b2J"]);
  expect(stdout).toContain(String.raw`\u001b]0;title\u0007`);
  for (const character of "\x1b\x07\u202e\x9b") expect(stdout).not.toContain(character);
});

describe("the words", () => {
  test("options after the first word belong to the line", async () => {
    const { stdout } = await user().run(["explain", "brew-tea", "--json"]);
    expect(stdout).toMatch(/--json +Print the recipe/);
  });

  test("yo's options may follow a line that is one argument", async () => {
    const { stdout } = await user().run(["explain", "pour -q", "--json"]);
    expect(JSON.parse(stdout).parts).toHaveLength(2);
  });

  test("an argument stays one word, and a lone operator is an operator", async () => {
    expect(await texts(["pour", "a b", "c|d", "|", "pour"])).toEqual(["pour", "'a b'", "'c|d'", "|", "pour"]);
  });

  test("a pasted line may be piped in", async () => {
    const stdin = "\ufeff```sh\r\n$ pour \\\r\n  –q “a b”\r\n```\r\n";
    expect(await texts([], { stdin })).toEqual(["pour", "-q", '"a b"']);
  });

  test("plain words that start with no command go to the model, unless -- comes first", async () => {
    const mock = await mockProvider();
    const yo = user(mock.config("openai-chat"));
    expect((await yo.run(["explain", "pour", "slowly"])).stdout).toContain("ill the cups");
    expect((await yo.run(["explain", "--", "how", "DNS", "works"])).stdout).toContain("No manual found.");
    expect(mock.requests).toEqual([]);
    expect((await yo.run(["explain", "-n", "50", "how", "DNS", "works"])).stdout).toBe(`${DEFAULT_REPLY}\n`);
    expect(mock.requests).toMatchObject([{ messages: [{ text: "explain how DNS works" }], body: { max_tokens: 50 } }]);
    expect((await yo.run(["explain", "for", "loops"])).stdout).toBe(`${DEFAULT_REPLY}\n`);
  });
});

describe("bad input", () => {
  test("a syntax error gives a best reading and a warning", async () => {
    const { code, stdout, stderr } = await user().run(["explain", 'pour -q "cup']);
    expect(code).toBe(0);
    expect(stdout).toContain("Do not splash.");
    expect(stderr).toContain("unterminated double quote");
  });

  test.each([
    ["no line", [], undefined, /no command line/],
    ["a line with nothing to read", ["| )"], undefined, /cannot be read/],
    ["a long argument", [`pour ${"x".repeat(65_536)}`], undefined, /64 KiB/],
    ["a long pipe", [], "pour ".repeat(20_000), /64 KiB/],
  ])("%s is an error", async (_, args, stdin, message) => {
    const { code, stdout, stderr } = await user().run(["explain", ...args], { stdin });
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
    expect(stderr).toMatch(message);
  });
});

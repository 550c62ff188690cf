import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { findExamples } from "../src/manuals/howto/examples.ts";
import { formFor } from "../src/manuals/howto/forms.ts";
import { mockProvider } from "./support/mock-provider.ts";
import { startInTerminal, yoInTerminal } from "./support/terminal.ts";
import { executable, root, sandbox, temporaryFolder } from "./support/yo.ts";

const MANPATH = join(root, "tests/fixtures/man");
const UNDO = "how do I undo my last commit".split(" ");
const linux = (env = {}) => ({
  platform: "linux",
  env: { PATH: "/usr/bin:/bin", HOME: temporaryFolder(), MANPATH, ...env },
});

test.each([
  ["how to count the lines in main.py?", /^wc -l/],
  ["what's the command to make a symbolic link", /^ln -s/],
  ["In git, how can I renmae a branch", /^git branch -m/],
  ["extract backup.tar.gz", /^tar -?x/],
  ["how much ram do I have", /^free/],
])("%s", async (question, command) => {
  expect((await findExamples(question, linux()))[0]?.command).toMatch(command);
});

test.each([
  "size of a file",
  "how do I list stopped containers",
  "how do I find empty files",
  "show deleted files in git",
])("nothing destructive answers %j", async (question) => {
  const examples = await findExamples(question, linux());
  expect(examples.length).toBeGreaterThan(0);
  expect(examples.filter(({ risk }) => risk === "high")).toEqual([]);
});

test.each([
  "how do I sort a list in python",
  "how do I cook rice",
  "how do I center a div",
  "what is a symlink",
  "how do I",
  "files",
  "how do I delete a file using Java 17",
  "how do I read a file in java",
  "how to constructor __proto__",
])("%j is refused", async (question) => expect(await findExamples(question, linux())).toEqual([]));

test("an installed program that no recipe knows is answered from its manual", async () => {
  const box = sandbox();
  const program = box.write("bin/frob", "", 0o755);
  const page =
    ".TH FROB 1\n.SH NAME\nfrob \\- frobs\n.SH OPTIONS\n.TP\n\\-w\nSkip damaged widgets.\n.TP\n\\-q\nSay less.\n";
  const env = { PATH: dirname(program), MANPATH: dirname(dirname(box.write("man/man1/frob.1", page))) };
  const [first] = await findExamples("how do I make frob skip damaged widgets", linux(env));
  expect(first).toMatchObject({ command: "frob -w", source: "frob(1)" });
});

test("the form is this system's, and one that is installed", () => {
  const recipe = { does: "", run: "no-such-program -g", bsd: "ls -b", or: ["cat -o"] };
  expect(formFor(recipe, "", linux())?.command).toBe("cat -o");
  expect(formFor(recipe, "", { ...linux(), platform: "darwin" })?.command).toBe("ls -b");
  expect(formFor(recipe, "with no-such-program", linux())).toEqual({ command: recipe.run, isInstalled: false });
  expect(formFor(recipe, "", linux({ YO_SHELL: "powershell" }))).toBeUndefined();
});

test("--json lists the examples", async () => {
  const { code, json } = await sandbox().json(UNDO);
  expect({ code, provider: json.provider }).toEqual({ code: 0, provider: "manuals" });
  expect(json.examples[0]).toMatchObject({ command: expect.stringMatching(/^git reset/), source: "cookbook" });
  expect(json.examples.length).toBeLessThan(4);
});

test("a risk and a missing program are marked", async () => {
  const { stdout } = await sandbox({ env: { PATH: "/nonexistent" } }).run([
    "how do I delete a folder with everything in it",
  ]);
  expect(stdout).toMatch(/High risk: .* rm is not installed\.\n\n {4}rm -r/);
});

test.each([
  ["yo cmd in a pipe", ["cmd", ...UNDO], undefined],
  ["a question about piped text", ["count the lines"], "a\nb\n"],
])("%s gets no example", async (_, args, stdin) => {
  expect(await sandbox().run(args, { stdin })).toMatchObject({ code: 2, stdout: "" });
});

test("on a terminal, yo cmd offers the pick in the usual menu", async () => {
  const terminal = yoInTerminal(sandbox(), ["cmd", "delete a folder with everything in it"]);
  await terminal.waitFor("Press a number");
  terminal.type("1");
  expect(await terminal.waitFor("[e] edit")).toContain("Any names in it are examples");
  terminal.type("q");
  expect(await terminal.exitCode()).toBe(130);
});

test("the shell's key captures the pick", async () => {
  const { env, home: cwd } = sandbox();
  const script = 'echo "got: $(YO_PICK=1 "$0" cmd -- make a symlink </dev/null)"';
  const terminal = startInTerminal("sh", ["-c", script, executable], { env: { ...env, TERM: "xterm" }, cwd });
  await terminal.waitFor("Press a number");
  terminal.type("1");
  expect(await terminal.waitFor("got: ")).toContain("got: ln -s");
});

test.each([
  [["how do I make a symlink"], false],
  [["cmd", "make a symlink"], true],
  [["make a symlink"], false],
  [["cmd", "cook rice"], false],
  [["--no-manuals", "cmd", "make a symlink"], false],
])("for %j, the model is given recipes: %s", async (args, isGiven) => {
  const mock = await mockProvider();
  await sandbox({ config: mock.config() }).run(args);
  expect(mock.requests.length).toBeGreaterThan(0);
  expect(JSON.stringify(mock.requests).includes("`ln -s")).toBe(isGiven);
});

test.each([
  "how do I recover a deleted file",
  "how do I get my removed folder back",
  "how do I see what rm would delete",
  "how do I not delete my files when rsyncing",
])("%j gets no command that deletes", async (question) => {
  const commands = (await findExamples(question, linux())).map(({ command }) => command);
  expect(commands.join("\n")).not.toMatch(/\b(?:shred|rm)\b|-delete/);
});

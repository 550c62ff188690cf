import { join } from "node:path";
import { expect, test } from "vitest";
import { proposalOf } from "../src/propose/proposal.ts";
import { mockProvider } from "./support/mock-provider.ts";
import { root, sandbox } from "./support/yo.ts";

const MANPATH = join(root, "tests/fixtures/man");

async function rig() {
  const mock = await mockProvider({ defaultReply: "```\necho hi\n```" });
  const box = sandbox({ config: mock.config(), env: { MANPATH } });
  const systemFor = async (args, env) => {
    expect((await box.run(args, { env })).code).toBe(0);
    return mock.requests.at(-1).system;
  };
  return { mock, box, systemFor };
}

test.each(["ask", "cmd"])(
  "%s names the package manager and the date, and says what the model cannot do",
  async (name) => {
    const { box, systemFor } = await rig();
    box.write("bin/brew", "", 0o755);
    const system = await systemFor([name, "say hi"], { PATH: join(box.home, "bin") });
    expect(system).toMatch(/cannot run anything.*package manager is brew\. Today is \w+day, \d{4}-\d\d-\d\d\./s);
    expect(await systemFor([name, "say hi"], { PATH: box.home })).not.toContain("package manager");
  },
);

test("the date is local, and a cached answer outlasts it", async () => {
  const { mock, systemFor } = await rig();
  // These zones are 26 hours apart, so their dates always differ.
  const [east, west] = [{ TZ: "Etc/GMT-14" }, { TZ: "Etc/GMT+12" }];
  expect(await systemFor(["hi"], east)).not.toBe(await systemFor(["hi"], west));
  for (const zone of [east, west]) await systemFor(["--cache", "hi"], zone);
  expect(mock.requests).toHaveLength(3);
});

test.each([
  [["which ls option includes hidden names"], "include hidden names"],
  [["how do I make grep give up after some matches"], "Give up after num matches."],
  [["cmd", "use ls to show hidden names"], "include hidden names"],
])("%j gets the matching entry alone", async (args, entry) => {
  const system = await (await rig()).systemFor(args);
  expect(system).toContain(entry);
  expect(system).not.toContain("one detailed row");
});

test.each([
  [["which option is best to find hidden names"]],
  [["which ls option brews coffee"]],
  [["cmd", "show hidden names"]],
  [["--no-manuals", "which ls option includes hidden names"]],
])("%j gets no entry", async (args) => {
  expect(await (await rig()).systemFor(args)).not.toContain("<manuals>");
});

test.each([
  ["wc -l <file_name>", "<file_name>"],
  ["ssh <user name>@host", "<user name>"],
  ['cat "/path/to/a.txt"', "/path/to/a.txt"],
  ["echo YOUR_TOKEN", "YOUR_TOKEN"],
  ["sort <in >out", undefined],
  ["sort <in>out", undefined],
  ["grep '<div>' a.html", undefined],
  ["cat <<END\n <p>\nEND", undefined],
  ["echo $YOUR_TOKEN src/path/to", undefined],
])("the placeholder in %j is %s", async (command, placeholder) => {
  const { warnings } = await proposalOf(command, "", { env: { MANPATH, SHELL: "/bin/bash" }, platform: "linux" });
  expect(warnings.map((warning) => /^(.+) looks like a placeholder/.exec(warning)?.[1]).find(Boolean)).toBe(
    placeholder,
  );
});

test("a correction quotes the entry that matches the task", async () => {
  const { mock, systemFor } = await rig();
  mock.reply("```\nls --dotfiles\n```");
  await systemFor(["cmd", "show hidden names"]);
  expect(mock.requests[1].messages.at(-1).text).toMatch(/--dotfiles: absent.*include hidden names.*<\/manuals>/s);
});

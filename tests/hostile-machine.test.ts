// The main commands on machines where something that they might count on is missing.
import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { mockProvider } from "./support/mock-provider.ts";
import { executable, sandbox, temporaryFolder } from "./support/yo.ts";

const ANSWER = "echo café";
/** Each with a part of its output. */
const READING = {
  "hello there": ANSWER,
  "--cache hello there": ANSWER,
  "cmd say it": ANSWER,
  fix: ANSWER,
  "chat <<< hello": ANSWER,
  "explain cd": "cd",
  history: "",
  "config list": "mock-model",
  "init bash": "function yo",
  "complete zsh": "#compdef",
  "--help": "Usage",
};
const WRITING = ["config set retries 9", "setup -p mock -m other-model"];

/** The first of `ways` that works here, to put before a command. */
const firstWorking = (...ways) => ways.find((way) => spawnSync("sh", ["-c", `${way} true`]).status === 0);
const STRANGER = firstWorking("setpriv --reuid 54321 --regid 54321 --clear-groups", "unshare --map-user 54321");
const OWN_MOUNTS = firstWorking("unshare -rm mount -t tmpfs none /tmp &&") && "unshare -rm";
const onLinux = test.skipIf(process.platform !== "linux");

async function machine({ home = temporaryFolder(), env } = {}) {
  const mock = await mockProvider({ defaultReply: ANSWER });
  const lastCommand = { YO_LAST_COMMAND: "unheard-of", YO_LAST_STATUS: "1" };
  const box = sandbox({ home, config: mock.config(), env: { YO: executable, ...lastCommand, ...env } });
  return {
    ...box,
    config: mock.config(),
    /** `line` runs after `before`, as or within `wrapper`. */
    yo: (line, { before = "", wrapper = "" } = {}) =>
      box.exec("bash", ["-c", `${wrapper} bash -c "$0"`, `${before}\nexec "$YO" ${line}`]),
    /** For a user who cannot reach the build folder, or for an odd path. */
    install() {
      box.env.YO = join(home, "yo");
      copyFileSync(executable, box.env.YO);
      chmodSync(home, 0o755);
    },
  };
}

async function expectReadingWorks(box, how) {
  for (const [line, output] of Object.entries(READING)) {
    const result = await box.yo(line, how);
    expect(result, line).toMatchObject({ code: 0, stdout: expect.stringContaining(output) });
    expect(result.stderr, line).not.toMatch(/a bug|\n\s+at |ENOENT/);
  }
  const { checks } = JSON.parse((await box.yo("doctor --json", how)).stdout);
  expect(checks.filter(({ status }) => status === "fail")).toEqual([]);
}

async function expectWritingFails(box, how, cause) {
  for (const line of WRITING) {
    expect(await box.yo(line, how), line).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  }
  expect((await box.yo("hello there", how)).stderr).toContain("was not stored");
  expect(readFileSync(box.configFile, "utf8")).toBe(box.config);
  expect(readdirSync(dirname(box.configFile))).toEqual(["config.toml"]);
}

test.skipIf(!STRANGER)("a user with no HOME and no account gets answers, and is told to set HOME", async () => {
  const box = await machine();
  box.install();
  await expectReadingWorks(box, { wrapper: STRANGER, before: `unset HOME; export YO_CONFIG='${box.configFile}'` });
  for (const before of ["unset HOME", "HOME="]) {
    const how = { wrapper: STRANGER, before };
    // The working folder has a .config/yo, which an empty HOME must not lead to.
    expect(await box.yo("config get provider", how)).toMatchObject({ code: 2, stdout: "" });
    expect(await box.yo(WRITING[0], how)).toMatchObject({ code: 1, stderr: expect.stringContaining("Set HOME") });
  }
});

test.skipIf(!STRANGER)("a read-only HOME stops only what has to write", async () => {
  const box = await machine();
  box.install();
  await box.shell("chmod -R a+rX,a-w .");
  try {
    await expectReadingWorks(box, { wrapper: STRANGER });
    await expectWritingFails(box, { wrapper: STRANGER }, "permission denied");
  } finally {
    await box.shell("chmod -R u+w .");
  }
});

test.skipIf(!STRANGER).each(["yo", "yo/history.db"])("with %s read-only, only storing fails", async (name) => {
  const box = await machine();
  box.install();
  await box.shell("mkdir -p .local/share && chmod -R a+rwX .");
  const yo = (line, before) => box.yo(line, { wrapper: STRANGER, before });
  await yo("first question");
  const refused = await yo("second question", `chmod 500 .local/share/${name}`);
  const found = await yo("history search first");
  const stored = await yo("--json third question", `chmod 700 .local/share/${name}`);
  expect(refused).toMatchObject({ code: 0, stderr: expect.stringMatching(/not stored.*permission denied/) });
  expect(found).toMatchObject({ code: 0, stdout: expect.stringContaining("first question") });
  expect(JSON.parse(stored.stdout).conversation).toBe(2);
});

test.skipIf(!OWN_MOUNTS)("a full disk loses neither the answer, the config nor the history", async () => {
  const box = await machine();
  const script = `
    mkdir disk && mount -t tmpfs -o size=512k none disk && cp -r .config disk && export HOME=$PWD/disk
    "$YO" first question && cat /dev/zero > disk/filler
    "$YO" --cache second question; echo "asked $?"
    "$YO" ${WRITING[0]}; echo "set $?"
    diff -r .config disk/.config && rm disk/filler && "$YO" history show 1 --json`;
  const { stdout, stderr } = await box.exec("unshare", ["-rm", "bash", "-c", script]);
  expect(stdout).toMatch(/^echo café\necho café\nasked 0\nset 1\n\{.*first question/s);
  expect(stderr).toMatch(/not stored.*disk is full.*config.toml: the disk is full/s);
});

onLinux("output that cannot be written is a failure", async () => {
  const box = await machine();
  for (const line of ["hello there", "--json hello there", "explain cd", "--help"]) {
    const result = await box.yo(`${line} > /dev/full`);
    expect(result, line).toMatchObject({ code: 1, stderr: expect.stringContaining("Could not write the output") });
  }
});

const DELETED = { before: 'cd "$(mktemp -d)" && rmdir "$PWD"' };

onLinux("a deleted working folder stops no command", async () => {
  const box = await machine();
  await expectReadingWorks(box, DELETED);
  box.write(".config/yo/config.toml", '[providers.own]\napi = "command"\ncommand = ["sed", "-n", "$s/.*/done/p"]');
  expect(await box.yo("--cache -p own hello there", DELETED)).toMatchObject({ code: 0, stdout: "done\n" });
});

onLinux("in a deleted working folder, a relative path does not lead to the executable's folder", async () => {
  const box = await machine();
  const refused = { code: 2, stdout: "", stderr: expect.stringContaining("working folder has been deleted") };
  expect(await box.yo("-f . hello there", DELETED)).toMatchObject(refused);
  expect(await box.yo("-f '*' hello there", DELETED)).toMatchObject(refused);
  expect(await box.yo("config", { before: `${DELETED.before}; export YO_CONFIG=a.toml` })).toMatchObject(refused);
});

test("with every standard stream closed, no output lands in a file that yo opens", async () => {
  const box = await machine();
  for (const line of ["-vv hello there", "cmd say it", "chat", "explain cd", "history", ...WRITING]) {
    expect((await box.yo(`${line} <&- >&- 2>&-`)).code, line).toBe(0);
  }
  expect((await box.json(["history", "search", "hello"])).json.conversations).toHaveLength(1);
  expect((await box.json(["config", "list"])).json.config).toMatchObject({ retries: 9, model: "other-model" });
});

test("spaces and accents in the home, working and install folders survive LANG=C", async () => {
  const home = join(temporaryFolder(), "Zoë's été");
  mkdirSync(home);
  const box = await machine({ home, env: { LANG: "C", LC_ALL: "C" } });
  box.install();
  await expectReadingWorks(box);
  box.write("à lire/crème.txt", "brûlée");
  expect((await box.yo("--dry-run -f 'à lire' où ça")).stdout).toMatch(/crème\.txt.*brûlée/s);
  expect((await box.yo("config set instructions déjà")).code).toBe(0);
  expect((await box.yo("config get instructions")).stdout).toBe("déjà\n");
  expect((await box.yo("config")).stdout).toBe(`${box.configFile}\n`);
  expect((await box.yo("history search café")).stdout).toContain("hello there");
});

test.each(["set retries 1", "unset timeout"])("config %s says that it guessed the file's code page", async (edit) => {
  const box = sandbox({ config: Buffer.from('instructions = "café"\ntimeout = 5\n', "latin1") });
  const warned = { code: 0, stderr: expect.stringContaining("was not valid UTF-8") };
  expect(await box.run(["config", ...edit.split(" ")])).toMatchObject(warned);
  expect(await box.run(["config", "get", "instructions"])).toMatchObject({ stdout: "café\n", stderr: "" });
});

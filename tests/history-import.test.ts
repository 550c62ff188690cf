import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { toJsonLine } from "../src/history/json-lines.ts";
import { Lines } from "../src/history/lines.ts";
import { openScratch, Spool } from "../src/history/scratch.ts";
import { conversationOf, storeIn } from "./support/history.ts";
import { executable, sandbox } from "./support/yo.ts";

const exportOf = (count) =>
  Array.from({ length: count }, (_, at) => toJsonLine(conversationOf(`u${at}`, [`question ${at}`, "ok"]))).join("");

test("Ctrl-C says what was kept, and importing again adds the rest", async () => {
  const box = sandbox();
  const file = box.write("export", exportOf(30_000));
  const child = spawn(executable, ["history", "import", file], { env: box.env });
  onTestFinished(() => child.kill());
  const [output, exit] = [once(child.stderr, "data"), once(child, "exit")];
  while ((await box.json(["history", "list"])).json.conversations.length === 0);
  child.kill("SIGINT");
  expect((await exit)[0]).toBe(130);
  const kept = Number(/Imported (\d+)/.exec(String(await output))[1]);
  expect((await box.json(["history", "import", file])).json).toMatchObject({ imported: 30_000 - kept, skipped: kept });
});

test("a bad line after many batches imports nothing", async () => {
  const box = sandbox();
  const { json } = await box.json(["history", "import"], { stdin: `${exportOf(3000)}{` });
  expect(json.error.message).toContain("line 3001:");
  expect((await box.json(["history", "list"])).json.conversations).toEqual([]);
});

test.each([
  ["utf8", "\ufeff", "\r\n"],
  ["utf8", "", "\r"],
  ["utf16le", "\ufeff", "\r\n"],
  ["utf16le", "", "\n"],
  ["latin1", "", "\r\n"],
])("lines in %s with %j and %j are whole across blocks", (encoding, bom, end) => {
  const lines = Array.from({ length: 20_000 }, (_, at) => (at % 9 ? `un café déjà préparé ${at}` : ""));
  using scratch = openScratch();
  const spool = new Spool(scratch, 0);
  spool.write(Buffer.from(bom + lines.join(end), encoding));
  expect([...new Lines(spool)]).toEqual(lines);
});

test("each of many branches of one uid is found again, and extended", () => {
  const store = storeIn();
  const branches = (...more) => Array.from({ length: 50 }, (_, at) => conversationOf("u", ["a", `${at}`, ...more]));
  expect(store.add([...branches(), ...branches("b"), ...branches("c"), ...branches("b"), ...branches()])).toMatchObject(
    { added: 100, extended: 50, skipped: 100 },
  );
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/tmp"]).status === 0;

test.skipIf(!canMount).each([0, 100_000])("clear-history works on a disk with %i bytes free", async (free) => {
  const box = sandbox({ env: { YO: executable } });
  const script = `
    mkdir disk && mount -t tmpfs -o size=4m none disk && export HOME=$PWD/disk
    "$YO" history import "$0"; cat /dev/zero > disk/filler; truncate -s -${free} disk/filler
    "$YO" clear-history --yes; grep -rl question disk
    head -1 "$0" | "$YO" history import && "$YO" history list --json`;
  const { stdout } = await box.exec("unshare", ["-rm", "bash", "-c", script, box.write("export", exportOf(2000))]);
  expect(stdout).toMatch(/Deleted 2000 conversations.*\nImported 1 .*\n.*"id":2001/);
});

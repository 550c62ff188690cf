import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installed, partialReply, release } from "./support/update-rig.ts";
import { testWith } from "./support/yo.ts";

const UPDATE = { name: "an update", args: [], to: "2.0.0" };
const ROLLBACK = { name: "a rollback", args: ["--rollback"], to: "0.9.0" };
const FILES = ["", "yo", ".yo.new", ".yo.outgoing", ".yo.companion", ".yo.previous", ".yo-update.lock"];
const CHANGES = /^(?:link|unlink|rename|write|fchmod|fsync)/;

const seeded = (seed, limit) => Bun.hash.crc32(`seed ${seed}`) % limit;

/** yo is whole, the next run works, and so does the way back. Returns the version that the fault left. */
async function expectRecovery(rig, { args, to }, point) {
  const left = rig.version();
  expect(["1.0.0", to], point).toContain(left);
  const steps =
    to === UPDATE.to
      ? [
          [args, to],
          [ROLLBACK.args, "1.0.0"],
        ]
      : [[args, left === to ? "1.0.0" : to]];
  for (const [next, version] of steps) {
    expect(await rig.run(next), point).toMatchObject({ code: 0, stderr: "" });
    expect([rig.version(), rig.litter()], point).toEqual([version, []]);
  }
  return left;
}

const strace = (rig, ...extra) => [
  "strace",
  ...["-o", join(rig.box.home, "trace"), ...FILES.flatMap((name) => ["-P", join(rig.folder, name)]), ...extra],
];

/** Each system call that a clean run makes on the installation, as its name and its count among those of that name. */
async function systemCalls(rig, args) {
  expect((await rig.run(args, { under: strace(rig) })).code).toBe(0);
  const names = readFileSync(join(rig.box.home, "trace"), "utf8").match(/^\w+(?=\()/gm);
  return names.map((name, at) => [name, names.slice(0, at + 1).filter((other) => other === name).length]);
}

for (const action of [UPDATE, ROLLBACK]) {
  testWith("strace")(
    `${action.name} survives a kill before each change to a file, and at seeded calls between`,
    async () => {
      const rig = installed(release("2.0.0"));
      const calls = await systemCalls(rig, action.args);
      const others = calls.filter(([name]) => !CHANGES.test(name));
      const points = calls.filter(([name]) => CHANGES.test(name));
      for (let seed = 0; points.length < 22; seed++) points.push(...others.splice(seeded(seed, others.length), 1));
      const outcomes = new Set();
      for (const [name, count] of points) {
        rig.reset();
        const under = strace(rig, "-e", `inject=${name}:signal=KILL:when=${count}`);
        expect((await rig.run(action.args, { under })).signal, `${name} ${count}`).toBe("SIGKILL");
        outcomes.add(await expectRecovery(rig, action, `${name} ${count}`));
      }
      expect(outcomes).toEqual(new Set(["1.0.0", action.to]));
    },
    120_000,
  );

  test(`${action.name} survives a kill while the new executable is tried`, async () => {
    const rig = installed(release("2.0.0"));
    expect((await rig.run(action.args, { env: { ON_PROBE: "kill -KILL $PPID" } })).signal).toBe("SIGKILL");
    expect(await expectRecovery(rig, action)).toBe("1.0.0");
  });
}

test("an update survives a kill at seeded bytes of each download", async () => {
  const rig = installed(release("2.0.0"));
  for (const [seed, file] of [
    "dist-manifest.json",
    "dist-manifest.json.sig",
    ...Array(6).fill("yo.tar.gz"),
  ].entries()) {
    rig.reset();
    const { child, done } = rig.start();
    rig.host.intercept = (name, bytes) =>
      name === file && partialReply(bytes.subarray(0, seeded(seed, bytes.length)), () => child.kill("SIGKILL"));
    expect((await done).signal).toBe("SIGKILL");
    rig.host.intercept = undefined;
    expect(await expectRecovery(rig, UPDATE, `${file} ${seed}`)).toBe("1.0.0");
  }
});

testWith("strace")("a disk that is full at any write or rename is named, and does no harm", async () => {
  const rig = installed(release("2.0.0"));
  const points = (await systemCalls(rig, [])).filter(([name]) => /^(?:write|rename)/.test(name));
  expect(points.length).toBeGreaterThan(3);
  for (const [name, count] of points) {
    rig.reset();
    const result = await rig.run([], { under: strace(rig, "-e", `inject=${name}:error=ENOSPC:when=${count}+`) });
    expect(result, `${name} ${count}`).toMatchObject({ code: 1, stderr: expect.stringContaining("the disk is full") });
    await expectRecovery(rig, UPDATE, `${name} ${count}`);
  }
});

test("Ctrl-C while the new executable is tried changes nothing", async () => {
  const rig = installed(release("2.0.0"));
  expect((await rig.run([], { env: { ON_PROBE: "kill -INT $PPID $$" } })).code).toBe(130);
  expect([rig.version(), rig.litter()]).toEqual(["1.0.0", []]);
});

test.each(["finishes", "is killed"])("a second updater waits until the first %s", async (ending) => {
  const rig = installed(release("2.0.0"));
  const [asked, gate] = [Promise.withResolvers(), Promise.withResolvers()];
  rig.host.intercept = (name) => {
    if (name !== "yo.tar.gz") return;
    asked.resolve();
    return gate.promise;
  };
  const first = rig.start();
  await asked.promise;
  const second = rig.start();
  await expect.poll(() => second.seen.stderr, { timeout: 20_000 }).toContain("Waiting for another");
  if (ending === "is killed") first.child.kill("SIGKILL");
  gate.resolve();
  const stdout = expect.stringContaining(ending === "finishes" ? "2.0.0 is up to date" : "from 1.0.0 to 2.0.0");
  expect(await second.done).toMatchObject({ code: 0, stdout });
  expect((await first.done).code).toBe(ending === "finishes" ? 0 : null);
  expect([rig.version(), rig.version(".yo.previous"), rig.litter()]).toEqual(["2.0.0", "1.0.0", []]);
});

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../tests/support/yo.ts";
import { findManual, hasManual } from "./find.ts";

function machineWith(synopses = {}) {
  const root = temporaryFolder();
  mkdirSync(join(root, "man1"));
  for (const [name, synopsis] of Object.entries(synopses)) {
    writeFileSync(join(root, "man1", `${name}.1`), `.SH NAME\n${name} \\- local\n.SH SYNOPSIS\n${synopsis}\n`);
  }
  return { env: { MANPATH: root, HOME: root }, platform: "linux" };
}

const option = (manual, name) => manual.options.find(({ names }) => names.includes(name));

test.each([
  ["read", { read: "read" }, "shell"],
  ["echo", { echo: "echo" }, "man"],
  ["echo", {}, "shell"],
  ["git", { git: "git" }, "man"],
  ["Git.EXE", {}, "spec"],
  ["git commit", { "git-commit": "git commit [-a]" }, "man"],
  ["git commit", { git: "git" }, "spec"],
  ["gcloud compute ssh", { gcloud_compute_ssh: "gcloud compute ssh INSTANCE" }, "man"],
  ["ip neighbour", { "ip-neighbour": "ip [ OPTIONS ] neigh" }, "man"],
  ["ssh add", { "ssh-add": "ssh-add [file]" }, undefined],
  ["apt get", { "apt-get": "apt-get install" }, undefined],
  ["git cherry pick", { "git-cherry-pick": "git cherry-pick" }, undefined],
  ["heroku apps", {}, "spec"],
  ["constructor", {}, undefined],
  ["yo", {}, undefined],
])("%s with the pages %j comes from %s", async (line, pages, kind) => {
  expect((await findManual(line.split(" "), machineWith(pages)))?.source.kind).toBe(kind);
});

test("a page gains the options that only the builtin has", async () => {
  const manual = await findManual(["printf"], machineWith({ printf: "printf" }));
  expect(manual.summary).toBe("local");
  expect(option(manual, "-v")).toMatchObject({ value: "required", source: { kind: "shell" } });
});

test.each([
  ["docker run", "--rm", "none"],
  ["docker compose up", "-d", "none"],
  ["kubectl get", "--namespace", "required"],
  ["aws s3 cp", "--recursive", "none"],
  ["az vm create", "--name", "required"],
  ["gcloud compute ssh", "--zone", "required"],
])("the spec of %s has %s", async (line, name, value) => {
  expect(option(await findManual(line.split(" "), machineWith()), name)?.value).toBe(value);
});

test("a manual is made once in a run", async () => {
  const machine = machineWith();
  expect(await findManual(["docker"], machine)).toBe(await findManual(["docker"], machine));
});

test("hasManual knows builtins, pages and specs", async () => {
  const machine = machineWith({ zork: "zork" });
  const answers = await Promise.all(["cd", "zork", "docker.exe", "grue"].map((name) => hasManual(name, machine)));
  expect(answers).toEqual([true, true, true, false]);
});

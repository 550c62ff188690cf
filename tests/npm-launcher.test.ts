// The wrapper package over shell scripts that stand in for the executables.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { parseTriple } from "@napi-rs/cli";
import { expect, onTestFinished, test, vi } from "vitest";
import { tarGz, zip } from "../scripts/dist/archive.ts";
import { digestOf } from "../scripts/dist/built.ts";
import { packNpm } from "../scripts/dist/npm.ts";
import { wrapperFiles } from "../scripts/dist/npm-wrapper.ts";
import { TARGETS } from "../scripts/dist/targets.ts";
import { PATH_WITH_NODE } from "./support/registry.ts";
import { root, sandbox, start, temporaryFolder, testWith } from "./support/yo.ts";

const plan = { version: "1.2.3", npmPackage: "@a/yo", npmTarball: "yo.tgz", homepage: "https://github.com/a/yo" };
const WRAPPER = "node_modules/@a/yo";
const archives = {};
const built = TARGETS.map((target) => {
  const name = parseTriple(target.triple).platformArchABI;
  const archive = `${name}.${target.os === "win32" ? "zip" : "tar.gz"}`;
  const entry = { path: "folder/yo", content: `#!/bin/sh\necho downloaded ${name}` };
  archives[archive] = (target.os === "win32" ? zip : tarGz)([{ path: "folder/README", content: "text" }, entry]);
  const files = { archive, archiveFolder: "folder", executable: "yo", archiveDigest: digestOf(archives[archive]) };
  return { ...target, ...files, name, npmPackage: `@a/yo-${name}`, npmTarball: `${name}.tgz` };
});
const files = await wrapperFiles({ ...plan, releasesUrl: "http://127.0.0.1:9" }, built);

/** Makes Node believe that it runs on another system. */
const pretend = ([os, cpu, libc]) => `
Object.defineProperties(process, { platform: { value: "${os}" }, arch: { value: "${cpu}" } });
const fs = require("fs"), read = fs.readFileSync;
fs.readFileSync = (path, ...rest) => path === "/proc/self/maps" ? "/lib/ld-${libc}-x.so.1" : read(path, ...rest);`;

/** `script` is the body of every platform's executable. Without it no platform package is installed. */
function installed(script, { system = ["linux", "x64", "glibc"], version = plan.version, mode = 0o755, env } = {}) {
  const user = sandbox({ env: { PATH: PATH_WITH_NODE, ...env } });
  user.env.NODE_OPTIONS = `--require ${user.write("pretend.cjs", pretend(system))}`;
  for (const { path, content } of files) user.write(`${WRAPPER}/${path}`, content, 0o755);
  for (const { npmPackage, name } of script ? built : []) {
    user.write(`node_modules/${npmPackage}/package.json`, JSON.stringify({ version }));
    user.write(`node_modules/${npmPackage}/yo`, `#!/bin/sh\nplatform=${name}\n${script}\n`, mode);
  }
  const launcher = join(user.home, WRAPPER, "bin/yo");
  return { ...user, launcher, yo: (args = [], options) => user.exec(launcher, args, options) };
}

/** Starts the launcher over an executable that waits, and returns once that is ready. */
async function waiting(traps = "") {
  const user = installed(`${traps}\necho $$\nfor _ in $(seq 400); do sleep 0.05; done`);
  const running = start(user.launcher, [], { env: user.env });
  await vi.waitUntil(() => running.seen.stdout, 20_000);
  return running;
}

async function serve(respond = (name) => archives[name]) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const body = respond(url.split("/").at(-1));
    response.writeHead(body ? 200 : 404).end(body);
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  onTestFinished(() => void server.close());
  return { requests, env: { YO_RELEASES_URL: `http://127.0.0.1:${server.address().port}` } };
}

test("passes on arguments, standard input and the exit code", async () => {
  const args = ["two words", "", "$(id) *", "--version", "é"];
  const result = await installed(`printf '[%s]' "$@"; cat; exit 7`).yo(args, { stdin: "input" });
  expect(result).toMatchObject({ code: 7, stdout: "[two words][][$(id) *][--version][é]input", stderr: "" });
});

test("yo-update starts the executable under that name", async () => {
  const user = installed("exit 1");
  user.write("node_modules/@a/yo-linux-x64-gnu/yo", readFileSync("/bin/sh"));
  expect((await user.exec(`${user.launcher}-update`, ["-c", "echo $0"])).stdout).toBe("yo-update\n");
});

test.for(built)("chooses $name", async ({ os, cpu, libc, name }) => {
  expect((await installed("echo $platform", { system: [os, cpu, libc] }).yo()).stdout).toBe(`${name}\n`);
});

test("an unsupported platform is told the supported ones", async () => {
  const { code, stderr } = await installed("true", { system: ["freebsd", "x64"] }).yo();
  expect(code).toBe(1);
  for (const name of ["freebsd x64", ...built.map(({ name }) => name)]) expect(stderr).toContain(name);
});

test("restores a lost executable bit", async () => {
  expect((await installed("echo ran", { mode: 0o644 }).yo()).stdout).toBe("ran\n");
});

test.for(["INT", "TERM", "HUP"])("relays SIG%s", async (name) => {
  const { child, done } = await waiting(`trap 'exit 42' ${name}`);
  child.kill(`SIG${name}`);
  expect((await done).code).toBe(42);
});

test("reports an executable that cannot start", async () => {
  const user = installed("true");
  user.write("node_modules/@a/yo-linux-x64-gnu/yo", "#!/no/such/loader\n");
  expect(await user.yo()).toMatchObject({ code: 1, stderr: expect.stringContaining("Could not start") });
});

test("ends by the signal that ended the executable", async () => {
  expect((await installed("kill -TERM $$").yo()).signal).toBe("SIGTERM");
});

test("a killed launcher leaves no orphan", async () => {
  // The pause lets the launcher learn the pid.
  const { child, done } = await waiting("trap 'echo ended; exit' TERM; sleep 0.5");
  child.kill("SIGKILL");
  expect((await done).stdout).toContain("ended");
});

test("the executable has the terminal, and gets one Ctrl-C once", async () => {
  const user = installed(`trap 'echo interrupted' INT; [ -t 0 ] && [ -t 1 ] && echo ready; sleep 20; sleep 1; exit 3`);
  let screen = "";
  const data = (_, bytes) => {
    screen += Buffer.from(bytes);
  };
  const child = Bun.spawn([user.launcher], { env: user.env, terminal: { data } });
  onTestFinished(() => child.kill("SIGKILL"));
  await vi.waitUntil(() => screen.includes("ready"), 20_000);
  await Bun.sleep(300);
  child.terminal.write("\x03");
  expect(await child.exited).toBe(3);
  expect(screen.match(/interrupted/g)).toHaveLength(1);
});

test("an executable that does not start leaves the launcher in place", async () => {
  const user = installed("exit 127");
  expect(await user.exec("node", [`${WRAPPER}/postinstall.js`])).toMatchObject({ code: 0, stderr: "" });
  expect(readFileSync(user.launcher, "utf8")).toContain("launcher.mjs");
});

test("downloads into the cache rather than run a package of another version", async () => {
  const { env, requests } = await serve();
  const user = installed("echo stale", { env, version: "1.0.0" });
  for (const _ of [1, 2]) expect((await user.yo()).stdout).toBe("downloaded linux-x64-gnu\n");
  expect(requests).toEqual(["/download/v1.2.3/linux-x64-gnu.tar.gz"]);
  expect(existsSync(join(user.home, ".cache/yo/npm/1.2.3/linux-x64-gnu/yo"))).toBe(true);
});

test("unpacks the zip file for Windows", async () => {
  const user = installed(undefined, { env: (await serve()).env, system: ["win32", "arm64"] });
  expect((await user.yo()).stdout).toBe("downloaded win32-arm64-msvc\n");
});

test.for([
  ["SHA-256", (name) => archives[name].subarray(1)],
  ["HTTP 404", () => undefined],
])("keeps nothing of a failed download: %s", async ([cause, respond]) => {
  const user = installed(undefined, await serve(respond));
  expect(await user.yo()).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(cause) });
  expect(readdirSync(join(user.home, ".cache/yo/npm/1.2.3/linux-x64-gnu"))).toEqual([]);
});

test("downloads through a proxy, unless NO_PROXY names the host", async () => {
  const { env, requests } = await serve();
  const asked = [];
  const refuse = (socket, bytes) => {
    asked.push(String(bytes));
    socket.end("HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n");
  };
  const proxy = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data: refuse } });
  onTestFinished(() => proxy.stop(true));
  const user = installed(undefined, { env: { ...env, HTTP_PROXY: `127.0.0.1:${proxy.port}` } });
  expect((await user.yo()).code).toBe(1);
  expect(asked[0]).toContain(new URL(env.YO_RELEASES_URL).host);
  expect(requests).toEqual([]);
  expect((await user.yo([], { env: { NO_PROXY: "127.0.0.1" } })).code).toBe(0);
});

test("a SOCKS proxy in ALL_PROXY is passed over", async () => {
  const { env } = await serve();
  const ALL_PROXY = `socks5h://${new URL(env.YO_RELEASES_URL).host}`;
  expect((await installed(undefined, { env: { ...env, ALL_PROXY } }).yo()).code).toBe(0);
});

test("an ordinary run reads no download code, and no file names this checkout", async () => {
  const user = installed("echo ran");
  const withUndici = files.filter(({ content }) => String(content).includes("UND_ERR"));
  expect(withUndici).toHaveLength(1);
  user.write(`${WRAPPER}/${withUndici[0].path}`, "throw new Error()");
  expect((await user.yo()).stdout).toBe("ran\n");
  expect(files.filter(({ content }) => String(content).includes(root))).toEqual([]);
});

testWith("tar")("packs the same bytes twice, with exact pins and platform fields", async () => {
  const [first, second] = [temporaryFolder(), temporaryFolder()];
  const executablePath = join(temporaryFolder(), "yo");
  writeFileSync(executablePath, "executable");
  const targets = built.map((target) => ({ ...target, executablePath }));
  for (const out of [first, second]) await packNpm(plan, targets, [], out);
  const digests = (out) =>
    readdirSync(out)
      .sort()
      .map((name) => digestOf(readFileSync(join(out, name))));
  expect(digests(second)).toEqual(digests(first));

  const manifest = async (name) =>
    JSON.parse((await sandbox().exec("tar", ["-xzOf", join(first, name), "package/package.json"])).stdout);
  const shared = { preferUnplugged: true, repository: { url: "git+https://github.com/a/yo.git" } };
  const wrapper = await manifest("yo.tgz");
  expect(wrapper).toMatchObject(shared);
  expect(wrapper.dependencies).toBeUndefined();
  expect(wrapper.optionalDependencies).toEqual(Object.fromEntries(built.map((t) => [t.npmPackage, "1.2.3"])));
  for (const { npmTarball, os, cpu, libc } of built) {
    expect(await manifest(npmTarball)).toMatchObject({
      ...shared,
      os: [os],
      cpu: [cpu],
      ...(libc && { libc: [libc] }),
    });
  }
});

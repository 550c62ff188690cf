import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { chmodSync, linkSync, readlinkSync, rmSync, statSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loopbackServer } from "./support/serve.ts";
import { installed, partialReply, program, realYo, release, trustedKey } from "./support/update-rig.ts";
import { testWith } from "./support/yo.ts";

const foreignKey = generateKeyPairSync("ed25519").privateKey;

async function expectRefusal(rig, message, args, options) {
  const { code, stdout, stderr } = await rig.run(args, options);
  expect({ code, stdout, stderr }).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
  expect([rig.version(), rig.version(".yo.previous"), rig.litter()]).toEqual(["1.0.0", "0.9.0", []]);
}

async function expectVersion(rig, version, args, options) {
  const result = await rig.run(args, options);
  expect(result).toMatchObject({ code: 0, stderr: "" });
  expect([rig.version(), rig.litter()]).toEqual([version, []]);
  return result.stdout;
}

test("a running yo replaces itself through its link, and keeps its mode", async () => {
  const rig = installed(release("2.0.0"));
  const [yo, updater] = [join(rig.folder, "yo"), join(rig.folder, "yo-update")];
  for (const path of [yo, updater]) rmSync(path);
  linkSync(realYo, yo);
  symlinkSync("yo", updater);
  expect(await rig.start().done).toMatchObject({ code: 0, stdout: expect.stringContaining("from 1.0.0 to 2.0.0") });
  expect([rig.version(), readlinkSync(updater), statSync(yo).mode]).toEqual(["2.0.0", "yo", statSync(realYo).mode]);
  await rig.run(["--rollback"]);
  expect((await rig.box.exec(yo, ["--version"])).stdout).toMatch(/^yo 1\.0\.0/);
});

test("takes a zip archive signed by two keys, and shows the notes as plain text", async () => {
  const notes = `## Faster\x1b]0;title\x07\n${"- more\n".repeat(20)}`;
  const rig = installed(release("2.0.0", { format: "zip", signers: [foreignKey, trustedKey], notes }));
  const stdout = await expectVersion(rig, "2.0.0");
  expect(stdout).toMatch(/What's new:\n {2}Faster.*More at /s);
  expect(stdout).not.toContain("\x1b");
});

test.each([
  ["has no signature", { signers: [] }, /no signature/],
  ["has a foreign signature", { signers: [foreignKey] }, /not made with the key/],
  ["is another program", { edit: (manifest) => Object.assign(manifest, { name: "other" }) }, /another program/],
  ["has a later format", { edit: (manifest) => Object.assign(manifest, { format: 2 }) }, /newer updater/],
  ["lacks this system", { edit: (manifest) => manifest.executables.pop() }, /no executable for/],
  ["holds another file", { edit: ({ executables }) => (executables[0].sha256 = "0".repeat(64)) }, /does not match/],
  ["is not a program", { content: "\x7fELF\0\0" }, /does not start/],
  ["crashes", { content: "#!/bin/sh\nkill -KILL $$\n" }, /ended by SIGKILL/],
  ["fails", { content: "#!/bin/sh\necho yo 2.0.0; echo no libc >&2; exit 1\n" }, /no libc/],
  ["has the wrong version", { content: program("2.0.1") }, /says that it is 2\.0\.1/],
])("changes nothing when the release %s", (_, options, message) =>
  expectRefusal(installed(release("2.0.0", options)), message),
);

const status = (code, headers) => () => new Response("", { status: code, headers });

test.each([
  ["is short", "yo.tar.gz", (bytes) => new Response(bytes.subarray(0, 999)), /cut short at 999/],
  ["is too long", "yo.tar.gz", (bytes) => partialReply(Buffer.concat([bytes, bytes]), () => {}), /larger than/],
  ["is damaged", "yo.tar.gz", (bytes) => new Response(bytes.with(99, bytes[99] ^ 1)), /SHA-256/],
  ["was edited", "dist-manifest.json", (bytes) => new Response(Buffer.concat([bytes, Buffer.from(" ")])), /the key/],
  ["never ends", "dist-manifest.json", () => partialReply(Buffer.alloc(5 << 20), () => {}), /the key/],
  ["is forbidden", "dist-manifest.json", status(403), /Access refused \(403\)/],
  ["is rationed", "dist-manifest.json", status(403, { "x-ratelimit-remaining": "0" }), /limiting requests/],
  ["is missing", "dist-manifest.json", status(404), /Not found \(404\)/],
  ["fails", "yo.tar.gz", status(502), /HTTP 502/],
])("changes nothing when a download %s, and works the next time", async (_, file, reply, message) => {
  const rig = installed(release("2.0.0"));
  rig.host.intercept = (name, bytes) => name === file && reply(bytes);
  await expectRefusal(rig, message);
  rig.host.intercept = undefined;
  await expectVersion(rig, "2.0.0");
});

test("says when the connection breaks, then that it is offline, and rolls back all the same", async () => {
  const rig = installed();
  const server = loopbackServer({ fetch: () => partialReply(Buffer.from("{"), () => server.stop(true)) });
  const env = { YO_RELEASES_URL: `${server.url}releases` };
  await expectRefusal(rig, /broke off/, [], { env });
  await expectRefusal(rig, /may be offline/, [], { env });
  await expectVersion(rig, "0.9.0", ["--rollback"], { env });
});

test("refuses another signed release in place of the one asked for", async () => {
  const other = release("0.5.0");
  const rig = installed(release("2.0.0"));
  rig.host.intercept = (name) => new Response(Bun.file(join(other, name)));
  await expectRefusal(rig, /0\.5\.0 in place of 2\.0\.0/, ["--to", "2.0.0"]);
});

test("downgrades only with --to", async () => {
  const rig = installed(release("0.5.0"));
  expect(await expectVersion(rig, "1.0.0")).toContain("up to date");
  await expectVersion(rig, "0.5.0", ["--to", "v0.5.0"]);
});

test("takes a prerelease only with --prerelease, and --check changes nothing", async () => {
  const rig = installed(release("1.0.0"), release("2.0.0-rc.10"));
  const listing = [
    { tag_name: "v3.0.0", draft: true },
    ...["nightly", "v2.0.0-rc.9", "v2.0.0-rc.10", "v1.0.0"].map((tag_name) => ({ tag_name })),
  ];
  const mirror = loopbackServer({
    fetch({ url }) {
      const { pathname } = new URL(url);
      return pathname === "/releases" ? Response.json(listing) : Response.redirect(new URL(pathname, rig.host.url));
    },
  });
  const options = { env: { YO_RELEASES_URL: `${mirror.url}releases` } };
  await expectVersion(rig, "1.0.0", [], options);
  const checked = JSON.parse(await expectVersion(rig, "1.0.0", ["--check", "--prerelease", "--json"], options));
  expect(checked).toEqual({ ok: true, current: "1.0.0", latest: "2.0.0-rc.10", updateAvailable: true });
  await expectVersion(rig, "2.0.0-rc.10", ["--prerelease"], options);
});

test("does not roll back to a version that is damaged or missing", async () => {
  const rig = installed();
  const kept = rig.box.write("bin/.yo.previous", "\0");
  expect(await rig.run(["--rollback"])).toMatchObject({ code: 1, stderr: expect.stringContaining("does not start") });
  rmSync(kept);
  expect(await rig.run(["--rollback"])).toMatchObject({ code: 1, stderr: expect.stringContaining("No earlier") });
  expect([rig.version(), rig.litter()]).toEqual(["1.0.0", []]);
});

test("gets past a lock file full of rubbish", async () => {
  const rig = installed(release("2.0.0"));
  rig.box.write("bin/.yo-update.lock", "rubbish ".repeat(99));
  await expectVersion(rig, "2.0.0");
});

test("stops cleanly at a limit on file size", async () => {
  const rig = installed(release("2.0.0"));
  await expectRefusal(rig, /limit on file size/, [], { under: ["sh", "-c", 'ulimit -f 16; exec "$0"'] });
  await expectVersion(rig, "2.0.0");
});

// Root ignores a folder's mode until it gives up its capabilities.
const unprivileged = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] : [];

testWith(...unprivileged.slice(0, 1))("names a read-only folder before it downloads the archive", async () => {
  const rig = installed(release("2.0.0"));
  chmodSync(rig.folder, 0o555);
  const result = await rig.start([], { under: unprivileged }).done;
  chmodSync(rig.folder, 0o755);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(`${rig.folder}: permission denied`) });
  expect(rig.host.requests.filter(({ path }) => path.endsWith(".tar.gz"))).toEqual([]);
  await expectVersion(rig, "2.0.0");
});

testWith("openssl")("updates through a proxy", async () => {
  const folder = release("2.0.0");
  const rig = installed();
  // Loopback addresses never use a proxy, so the mirror has a name that only this proxy knows.
  const name = "mirror.invalid";
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert";
  await rig.box.exec("openssl", `${request} -subj /CN=${name} -addext subjectAltName=DNS:${name}`.split(" "));
  const [key, cert] = ["key", "cert"].map((file) => join(rig.box.home, file));
  const mirror = loopbackServer({
    tls: { key: Bun.file(key), cert: Bun.file(cert) },
    fetch: ({ url }) => new Response(Bun.file(join(folder, url.split("/").pop()))),
  });
  const tunnels = new Set();
  const proxy = createServer().on("connect", ({ url }, client) => {
    tunnels.add(url);
    const server = connect(mirror.port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const socket of [client, server]) socket.on("error", () => {});
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const env = { YO_RELEASES_URL: `https://${name}/releases`, HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}` };
  await expectRefusal(rig, /No secure connection/, [], { env });
  await expectVersion(rig, "2.0.0", [], { env: { ...env, NODE_EXTRA_CA_CERTS: cert } });
  expect([...tunnels]).toEqual([`${name}:443`]);
});

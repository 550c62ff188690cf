// `dist pkg` on a small release, with stand-ins for Apple's programs and rcodesign.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { tarGz } from "../scripts/dist/archive.ts";
import { digestOf } from "../scripts/dist/built.ts";
import { addPkg } from "../scripts/dist/macos/add-pkg.ts";
import { appleCredentials } from "../scripts/dist/macos/credentials.ts";
import { readManifest, sealRelease } from "../scripts/dist/manifest.ts";
import { generateKey, signatureLines, signingKeys } from "../scripts/dist/signing.ts";
import { APPLE_ENV, recordingTools } from "./support/apple.ts";
import { root, sandbox } from "./support/yo.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

const PKG = "yo-universal-apple-darwin.pkg";
const CODE = { "x86_64-apple-darwin": "signed x86_64", "aarch64-apple-darwin": "signed arm64" };
const [KEY, SECOND_KEY] = [generateKey(), generateKey()];

function release({ signers = [KEY], code = CODE, omitted = [] } = {}) {
  const pem = signers.map(({ pem }) => pem).join("");
  const box = sandbox({ env: { YO_SIGNING_KEY: pem } });
  const [folder, temporary] = ["the release", "tmp"].map((name) => join(box.home, name));
  mkdirSync(temporary);
  for (const name of ["lipo", "pkgbuild", "productbuild", "rcodesign"]) {
    const program = join(root, "tests/support/apple-program.ts");
    box.write(`bin/${name}`, `#!/bin/sh\nexec "${process.execPath}" "${program}" ${name} "$@"\n`, 0o755);
  }
  const artifacts = [{ name: "npm/yo.tgz", kind: "npm", target: null }];
  box.write("the release/npm/yo.tgz", "wrapper");
  const executables = Object.entries(code).map(([target, content]) => {
    const files = Object.entries({ yo: content, LICENSE: "the licence", "yo.1": "the manual" });
    const archive = tarGz(files.map(([name, content]) => ({ path: `yo-${target}/${name}`, content })));
    box.write(`the release/yo-${target}.tar.gz`, archive);
    artifacts.push({ name: `yo-${target}.tar.gz`, kind: "archive", target });
    const linkage = { libraries: ["libSystem"], minimumOs: "macOS 13.0" };
    return { target, path: `yo-${target}/yo`, ...digestOf(Buffer.from(content)), linkage };
  });
  const keys = signingKeys(pem);
  const about = { name: "yo", version: "4.5.6", publicKey: signers[0]?.publicKey, notes: "New." };
  const contents = { ...about, omitted: [...omitted, { what: PKG, tool: "lipo" }], executables, artifacts };
  const built = sealRelease(folder, contents, keys);
  const read = (name) => readFileSync(join(folder, name));
  const files = () => readdirSync(folder, { recursive: true }).filter((name) => name !== "npm");
  const command = ["-c", 'umask 077; exec "$@"', "sh", process.execPath, join(root, "scripts/dist/main.ts"), "pkg"];
  return {
    folder,
    temporary,
    built,
    read,
    run: (env) =>
      box.exec("/bin/sh", [...command, "--out", folder], {
        env: { PATH: join(box.home, "bin"), TMPDIR: temporary, ...env },
      }),
    /** The same work as `run`, in this process. */
    add(tools, env = {}) {
      const secrets = { keys: signingKeys(env.YO_SIGNING_KEY ?? pem), credentials: appleCredentials(env) };
      return addPkg(about, readManifest(folder), { folder, ...secrets, tools, progress() {} });
    },
    steps: () => (existsSync(join(box.home, "steps")) ? readFileSync(join(box.home, "steps"), "utf8") : ""),
    snapshot: () => Object.fromEntries(files().map((name) => [name, digestOf(read(name)).sha256])),
    expectWhole() {
      const manifest = readManifest(folder);
      expect(manifest).toMatchObject({ ...about, omitted, executables });
      expect(manifest.artifacts.filter(({ kind }) => kind === "pkg")).toMatchObject([{ name: PKG, target: null }]);
      for (const artifact of manifest.artifacts) expect(artifact).toMatchObject(digestOf(read(artifact.name)));
      expect(read("SHA256SUMS").toString()).toContain(`${digestOf(read(PKG)).sha256}  ${PKG}\n`);
      expect(files()).toHaveLength(manifest.artifacts.length + (pem ? 2 : 1));
      if (pem) expect(`${read("dist-manifest.json.sig")}`).toBe(signatureLines(read("dist-manifest.json"), keys));
    },
  };
}

describe.skipIf(process.platform === "win32")("dist pkg", () => {
  test("adds a signed, stapled package, seals the final bytes, and changes nothing when run again", async () => {
    const { run, read, expectWhole, snapshot, steps, temporary } = release({ signers: [KEY, SECOND_KEY] });
    expect(await run(APPLE_ENV)).toMatchObject({ code: 0 });
    expectWhole();
    const { payload, ...pkg } = JSON.parse(read(PKG));
    expect(pkg).toMatchObject({ version: "4.5.6", stapled: true, signedBy: APPLE_ENV.YO_APPLE_INSTALLER_CERTIFICATE });
    expect(payload).toMatchObject({
      "/usr/local": { mode: 0o755 },
      "/usr/local/yo/bin/yo": { mode: 0o755, text: JSON.stringify(Object.values(CODE)) },
      "/usr/local/yo/bin/yo-update": { link: "yo" },
      "/usr/local/yo/bin/.yo-receipt.json": { mode: 0o644, text: expect.stringContaining('"channel": "pkg"') },
      "/usr/local/yo/share/man/man1/yo.1": { mode: 0o644, text: "the manual" },
      "/usr/local/yo/share/doc/LICENSE": { mode: 0o644, text: "the licence" },
      "/private/etc/paths.d/yo": { mode: 0o644, text: "/usr/local/yo/bin\n" },
    });
    expect(readdirSync(temporary)).toEqual([]);

    const before = [snapshot(), steps()];
    expect(await run(APPLE_ENV)).toMatchObject({ code: 0, stderr: expect.stringContaining("Keeping") });
    expect([snapshot(), steps()]).toEqual(before);
  });

  test("works on an unsigned build, warns, and keeps other omissions", async () => {
    const { run, expectWhole, steps } = release({ signers: [], omitted: [{ what: "yo.msi", tool: "wixl" }] });
    expect(await run()).toMatchObject({ code: 0, stderr: expect.stringMatching(/is unsigned.*wixl/s) });
    expectWhole();
    expect(steps()).not.toContain("rcodesign");
  });

  const append = (name) => (folder) => appendFileSync(join(folder, name), "\n");
  const unsignedCode = { omitted: [{ what: "macOS signatures", tool: "rcodesign" }] };
  test.each([
    ["a changed manifest", { spoil: append("dist-manifest.json") }, "does not match its signature"],
    ["no signature", { spoil: (folder) => rmSync(join(folder, "dist-manifest.json.sig")) }, "does not match"],
    ["a changed archive", { spoil: append("yo-aarch64-apple-darwin.tar.gz") }, "darwin.tar.gz is missing, or has"],
    ["any other changed file", { spoil: append("npm/yo.tgz") }, "yo.tgz is missing, or has changed"],
    ["no key", { env: { YO_SIGNING_KEY: "" } }, "not in YO_SIGNING_KEY"],
    ["another key", { env: { YO_SIGNING_KEY: SECOND_KEY.pem } }, "not in YO_SIGNING_KEY"],
    ["one key of two", { signers: [KEY, SECOND_KEY], env: { YO_SIGNING_KEY: KEY.pem } }, "would lose that signature"],
    ["a key for an unsigned build", { signers: [], env: { YO_SIGNING_KEY: KEY.pem } }, "built unsigned"],
    ["one architecture", { code: { "x86_64-apple-darwin": "x86_64" } }, "has no aarch64-apple-darwin"],
    ["unsigned executables", { ...unsignedCode, env: APPLE_ENV }, "are not signed"],
    ["missing tools", { hasTools: false }, "needs lipo, pkgbuild, productbuild on PATH"],
  ])("refuses %s before it runs anything", async (_, { spoil, env, hasTools = true, ...options }, message) => {
    const { folder, add, snapshot } = release(options);
    spoil?.(folder);
    const before = snapshot();
    const tools = { ...recordingTools(), has: () => hasTools };
    await expect(add(tools, env)).rejects.toThrow(message);
    expect([snapshot(), tools.calls]).toEqual([before, []]);
  });

  test.each([
    ["a rejection", { FAIL_AT: "rcodesign notary-submit", FAIL_WITH: "poll state after 9s: Invalid" }, { code: 1 }],
    ["SIGTERM", { SIGNAL_AT: "rcodesign sign", SIGNAL: "SIGTERM" }, { code: 143 }],
    ["SIGKILL", { SIGNAL_AT: "pkgbuild", SIGNAL: "SIGKILL" }, { signal: "SIGKILL" }],
  ])("%s leaves the release as it was, for the next run to finish", async (name, env, ending) => {
    const { run, add, snapshot, expectWhole, temporary } = release();
    const before = snapshot();
    expect(await run({ ...APPLE_ENV, ...env })).toMatchObject(ending);
    expect(snapshot()).toEqual(before);
    if (name !== "SIGKILL") expect(readdirSync(temporary)).toEqual([]);
    await add(recordingTools());
    expectWhole();
  });

  test.each([0, 1, 2, 3, 4])(
    "a run cut off after moving %i files into place is finished by the next",
    async (moves) => {
      const { folder, add, expectWhole } = release({ signers: [KEY, SECOND_KEY] });
      const rename = renameSync.getMockImplementation();
      let moved = 0;
      renameSync.mockImplementation((from, to) => {
        if (to.startsWith(`${folder}/`) && moved++ === moves) throw new Error("cut off");
        rename(from, to);
      });
      await expect(add(recordingTools())).rejects.toThrow("cut off");
      renameSync.mockImplementation(rename);
      await add(recordingTools());
      expectWhole();
    },
  );

  test("a deleted package is made anew", async () => {
    const { folder, add, expectWhole } = release();
    await add(recordingTools());
    rmSync(join(folder, PKG));
    await add(recordingTools());
    expectWhole();
  });

  test("a file that changes while the package is built is not signed for", async () => {
    const { folder, built, add } = release();
    await expect(add(recordingTools(() => append("npm/yo.tgz")(folder)))).rejects.toThrow("has changed");
    expect(readManifest(folder)).toEqual(built);
  });
});

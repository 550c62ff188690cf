import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { APPLE_ENV, recordingTools, toolFailure, valueAfter, xmlElements } from "../../../tests/support/apple.ts";
import { temporaryFolder } from "../../../tests/support/yo.ts";
import { appleCredentials } from "./credentials.ts";
import { notarizeExecutables, signForMac } from "./sign.ts";

const credentials = appleCredentials(APPLE_ENV);

function executable(content = "code") {
  const path = join(temporaryFolder(), "yo");
  writeFileSync(path, content);
  return path;
}

test("without credentials the signature is ad hoc, in place", async () => {
  const [path, tools] = [executable(), recordingTools()];
  await signForMac(path, undefined, tools);
  expect(tools.calls).toMatchObject([{ name: "rcodesign", args: ["sign", "--binary-identifier", "yo.cli", path] }]);
});

test("a Developer ID signature has the hardened runtime, and its secrets are in private files", async () => {
  const [path, tools] = [executable(), recordingTools()];
  await signForMac(path, credentials, tools);
  const [{ args, files }] = tools.calls;
  const [certificate, password] = ["--p12-file", "--p12-password-file"].map((option) => valueAfter(args, option));
  expect(args).toEqual([
    ...["sign", "--p12-file", certificate, "--p12-password-file", password],
    ...["--code-signature-flags", "runtime", "--entitlements-xml-file", "entitlements.plist"],
    ...["--binary-identifier", "yo.cli", path],
  ]);
  expect(files[certificate].content.toString("base64")).toBe(APPLE_ENV.YO_APPLE_APPLICATION_CERTIFICATE);
  expect(files[password].content.toString()).toBe(APPLE_ENV.YO_APPLE_CERTIFICATE_PASSWORD);
  if (process.platform !== "win32") expect([files[certificate].mode, files[password].mode]).toEqual([0o600, 0o600]);
  expect([certificate, password].filter(existsSync)).toEqual([]);
});

test("the entitlements are those of Bun's guide, each set to true", async () => {
  const tools = recordingTools();
  await signForMac(executable(), credentials, tools);
  const [{ args, options }] = tools.calls;
  const plist = readFileSync(join(options.cwd, valueAfter(args, "--entitlements-xml-file")), "utf8");
  const entitlements = [
    "allow-jit",
    "allow-unsigned-executable-memory",
    "disable-executable-page-protection",
    "allow-dyld-environment-variables",
    "disable-library-validation",
  ];
  expect(xmlElements(plist).slice(2)).toMatchObject(
    entitlements.flatMap((name) => [
      { path: "/plist/dict/key", text: `com.apple.security.cs.${name}` },
      { path: "/plist/dict/true" },
    ]),
  );
});

test("a certificate that does not open gets advice, and leaves no secret on the disk", async () => {
  const tools = recordingTools(() => {
    throw toolFailure("rcodesign", "Error: incorrect password given when decrypting PFX data");
  });
  await expect(signForMac(executable(), credentials, tools)).rejects.toMatchObject({
    hint: expect.stringContaining("-legacy"),
  });
  expect(tools.calls).toHaveLength(1);
  expect(existsSync(valueAfter(tools.calls[0].args, "--p12-file"))).toBe(false);
});

test("executables of the same name go to Apple in one zip", async () => {
  const tools = recordingTools();
  await notarizeExecutables([executable("intel"), executable("arm")], credentials, tools);
  expect(tools.steps()).toEqual(["rcodesign notary-submit"]);
  const [{ args, files }] = tools.calls;
  expect(args.at(-1)).toMatch(/\.zip$/);
  const zipped = Object.values(unzipSync(files[args.at(-1)].content));
  expect(zipped.map((bytes) => Buffer.from(bytes).toString())).toEqual(["intel", "arm"]);
});

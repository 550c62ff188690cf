import { readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { messageOf, YoError } from "../../../src/system/errors.ts";
import { zip } from "../archive.ts";
import { ROOT } from "../project.ts";
import { withScratch, writeSecret } from "../scratch.ts";
import type { Tools } from "../tools.ts";
import type { AppleCredentials } from "./credentials.ts";
import { notarize } from "./notary.ts";

/** macOS knows the executable and the package by this from one version to the next, so it never changes. */
export const IDENTIFIER = "yo.cli";
const HARDENED = ["--code-signature-flags", "runtime", "--entitlements-xml-file", "entitlements.plist"];

function signWith(certificate: Uint8Array, password: string, args: readonly string[], tools: Tools): Promise<void> {
  return withScratch(async (folder) => {
    const secrets = [
      ...["--p12-file", writeSecret(folder, "certificate.p12", certificate)],
      ...["--p12-password-file", writeSecret(folder, "password", password)],
    ];
    try {
      // The entitlements are named from their own folder, because rcodesign reads a colon in that path as a scope.
      await tools.run("rcodesign", ["sign", ...secrets, ...args], { cwd: join(ROOT, "installers") });
    } catch (error) {
      if (!messageOf(error).includes("incorrect password")) throw error;
      // rcodesign blames the password for OpenSSL 3's default cipher too.
      const hint =
        "Check YO_APPLE_CERTIFICATE_PASSWORD. If it is right, export again with: openssl pkcs12 -export -legacy";
      throw new YoError("config", messageOf(error), hint);
    }
  });
}

/** Signs an executable in place: ad hoc, or with a Developer ID and the hardened runtime. */
export async function signForMac(path: string, credentials: AppleCredentials | undefined, tools: Tools): Promise<void> {
  const args = ["--binary-identifier", IDENTIFIER, resolve(path)];
  if (credentials) await signWith(credentials.application, credentials.password, [...HARDENED, ...args], tools);
  else await tools.run("rcodesign", ["sign", ...args]);
}

/** Signs a package in place. What it holds must be signed already. */
export function signPackage(path: string, { installer, password }: AppleCredentials, tools: Tools): Promise<void> {
  return signWith(installer, password, [resolve(path)], tools);
}

/** The files do not change: a bare executable cannot be stapled, so macOS looks its ticket up online. */
export async function notarizeExecutables(
  paths: readonly string[],
  credentials: AppleCredentials,
  tools: Tools,
): Promise<void> {
  if (paths.length === 0) return;
  await withScratch(async (folder) => {
    const archive = join(folder, "yo-executables.zip");
    // They all have the same name, so each gets a folder.
    const entries = paths.map((path, index) => ({
      path: `${index + 1}/${basename(path)}`,
      content: readFileSync(path),
    }));
    writeFileSync(archive, zip(entries));
    await notarize(archive, credentials, tools);
  });
}

import { readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { zip } from "../archive.ts";
import { ROOT } from "../project.ts";
import type { Tools } from "../tools.ts";
import type { AppleCredentials } from "./credentials.ts";
import { notarize } from "./notary.ts";
import { withScratch, writeSecret } from "./scratch.ts";

/** macOS knows the executable and the package by this from one version to the next, so it never changes. */
export const IDENTIFIER = "yo.cli";

function certificateArguments(folder: string, certificate: Uint8Array, password: string): string[] {
  return [
    ...["--p12-file", writeSecret(folder, "certificate.p12", certificate)],
    ...["--p12-password-file", writeSecret(folder, "password", password)],
  ];
}

/** Signs an executable in place: ad hoc, or with a Developer ID and the hardened runtime. */
export async function signForMac(path: string, credentials: AppleCredentials | undefined, tools: Tools): Promise<void> {
  const sign = ["sign", "--binary-identifier", IDENTIFIER];
  if (!credentials) {
    await tools.run("rcodesign", [...sign, resolve(path)]);
    return;
  }
  await withScratch((folder) => {
    const certificate = certificateArguments(folder, credentials.application, credentials.password);
    // The file is named from its own folder, because rcodesign reads a colon in this path as the end of a scope.
    const hardened = ["--code-signature-flags", "runtime", "--entitlements-xml-file", "entitlements.plist"];
    return tools.run("rcodesign", [...sign, ...certificate, ...hardened, resolve(path)], {
      cwd: join(ROOT, "installers"),
    });
  });
}

/** Signs a package in place. What it holds must be signed already. */
export async function signPackage(path: string, credentials: AppleCredentials, tools: Tools): Promise<void> {
  await withScratch((folder) =>
    tools.run("rcodesign", [
      "sign",
      ...certificateArguments(folder, credentials.installer, credentials.password),
      path,
    ]),
  );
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

import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { ArchiveEntry } from "../archive.ts";
import type { Plan } from "../plan.ts";
import { withScratch } from "../scratch.ts";
import { fillTemplate } from "../template.ts";
import type { Tools } from "../tools.ts";
import type { AppleCredentials } from "./credentials.ts";
import { notarize, staple } from "./notary.ts";
import { INSTALLED_EXECUTABLE, writePayload } from "./payload.ts";
import { IDENTIFIER, signPackage } from "./sign.ts";

/** Only macOS has these. With credentials, the package needs rcodesign as well. */
export const PKG_TOOLS: readonly string[] = ["lipo", "pkgbuild", "productbuild"];

const COMPONENT = "yo.pkg";

/** lipo copies each executable whole, so their signatures and tickets hold for the result. */
async function joinExecutables(paths: readonly string[], universal: string, tools: Tools): Promise<void> {
  await tools.run("lipo", ["-create", ...paths, "-output", universal]);
  await tools.run("lipo", [universal, "-verify_arch", "x86_64", "arm64"]);
  chmodSync(universal, 0o755);
}

/** Makes the universal package from the two signed executables. `path` is written only once every step has passed. */
export function buildPkg(
  plan: Plan,
  executablePaths: string[],
  documents: ArchiveEntry[],
  path: string,
  credentials: AppleCredentials | undefined,
  tools: Tools,
): Promise<void> {
  return withScratch(async (work) => {
    const root = join(work, "root");
    writePayload(root, plan, documents);
    await joinExecutables(executablePaths, join(root, INSTALLED_EXECUTABLE), tools);

    const components = join(work, "components");
    mkdirSync(components);
    await tools.run("pkgbuild", [
      ...["--root", root, "--install-location", "/", "--ownership", "recommended"],
      ...["--identifier", IDENTIFIER, "--version", plan.version],
      join(components, COMPONENT),
    ]);

    const distribution = join(work, "distribution.xml");
    const values = { identifier: IDENTIFIER, version: plan.version, component: COMPONENT };
    writeFileSync(distribution, fillTemplate("distribution.xml", values));
    const product = join(work, basename(path));
    await tools.run("productbuild", ["--distribution", distribution, "--package-path", components, product]);

    if (credentials) {
      await signPackage(product, credentials, tools);
      await notarize(product, credentials, tools);
      await staple(product, tools);
    }
    copyFileSync(product, path);
  });
}

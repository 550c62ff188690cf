import { MANIFEST_FILE } from "../../src/update/manifest.ts";
import type { BuiltTarget } from "./built.ts";
import type { Plan } from "./plan.ts";

const ARCHITECTURES = { x64: "64bit", arm64: "arm64" } as const;

export function renderScoopManifest(plan: Plan, built: BuiltTarget[]): string {
  const targets = built.filter(({ os }) => os === "win32");
  const byArchitecture = (describe: (target: BuiltTarget) => object): object =>
    Object.fromEntries(targets.map((target) => [ARCHITECTURES[target.cpu], describe(target)]));
  const urlOf = ({ archive }: BuiltTarget, version: string): string =>
    `${plan.releasesUrl}/download/v${version}/${archive}`;
  const executable = `${plan.name}.exe`;
  const manifest = {
    version: plan.version,
    description: plan.description,
    homepage: plan.homepage,
    license: plan.license,
    architecture: byArchitecture((target) => ({ url: urlOf(target, plan.version), hash: target.archiveDigest.sha256 })),
    // A shim does not pass on its own name, so the updater is asked for by argument.
    bin: [executable, [executable, `${plan.name}-update`, "update"]],
    // Unlike GitHub's API, this address has no hourly limit.
    checkver: { url: `${plan.releasesUrl}/latest/download/${MANIFEST_FILE}`, jsonpath: "$.version" },
    autoupdate: {
      architecture: byArchitecture((target) => ({ url: urlOf(target, "$version") })),
      hash: { url: "$url.sha256" },
    },
  };
  return `${JSON.stringify(manifest, null, 4)}\n`;
}

import type { Artifact, ArtifactKind } from "../../../src/update/manifest.ts";
import { FILES } from "../plan.ts";
import { TARGETS } from "../targets.ts";
import type { Release } from "./release.ts";

const SYSTEMS = { linux: "Linux", darwin: "macOS", win32: "Windows" } as const;
const DOWNLOADS: readonly ArtifactKind[] = ["archive", "msi", "pkg"];

const urlOf = ({ plan, tag }: Release, name: string): string => `${plan.releasesUrl}/download/${tag}/${name}`;

function installCommands(release: Release): string[] {
  const { plan, manifest, isPrerelease } = release;
  const { homebrew_tap, scoop_bucket } = plan.settings;
  const has = (file: string): boolean => manifest.artifacts.some(({ name }) => name === file);
  const way = (title: string, language: string, ...lines: string[]): string =>
    [`${title}:`, "", `\`\`\`${language}`, ...lines, "```"].join("\n");
  const [bucket] = scoop_bucket.split("/");
  return [
    has(FILES.shell) && way("macOS and Linux", "sh", `curl -fsSL ${urlOf(release, FILES.shell)} | sh`),
    has(FILES.powershell) && way("Windows", "powershell", `irm ${urlOf(release, FILES.powershell)} | iex`),
    way("npm", "sh", `npm install -g ${plan.npmPackage}@${plan.version}`),
    !isPrerelease &&
      has(FILES.homebrew) &&
      way(
        "Homebrew (the latest version)",
        "sh",
        `brew install ${homebrew_tap.replace("/homebrew-", "/")}/${plan.name}`,
      ),
    !isPrerelease &&
      has(FILES.scoop) &&
      way(
        "Scoop (the latest version)",
        "powershell",
        `scoop bucket add ${bucket} https://github.com/${scoop_bucket}`,
        `scoop install ${bucket}/${plan.name}`,
      ),
  ].filter((text) => text !== false);
}

function platformOf({ target: triple, kind }: Artifact): string {
  if (kind === "pkg") return "macOS, universal";
  const target = TARGETS.find((known) => known.triple === triple);
  return target ? [SYSTEMS[target.os], target.cpu, target.libc].filter(Boolean).join(", ") : "Any";
}

function downloadTable(release: Release): string {
  const rows = release.manifest.artifacts
    .filter(({ kind }) => DOWNLOADS.includes(kind))
    .map((file) => {
      const link = `[${file.name}](${urlOf(release, file.name)})`;
      return `| ${platformOf(file)} | ${link} | ${(file.size / 1e6).toFixed(1)} MB |`;
    });
  return ["| Platform | File | Size |", "| --- | --- | --: |", ...rows.sort()].join("\n");
}

/** Markdown. The changelog's section is taken from the manifest, so it is the text that `yo-update` shows. */
export function renderNotes(release: Release): string {
  return [
    "## What is new",
    release.manifest.notes,
    "## Install",
    ...installCommands(release),
    "## Download",
    downloadTable(release),
    `Checksums are in [${FILES.checksums}](${urlOf(release, FILES.checksums)}).`,
  ].join("\n\n");
}

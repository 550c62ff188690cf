import type { BuiltTarget } from "./built.ts";
import { FILES, type Plan } from "./plan.ts";
import { fillTemplate } from "./template.ts";

const SYSTEMS = [
  { os: "darwin", block: "on_macos", requirements: ["depends_on macos: :ventura"] },
  { os: "linux", block: "on_linux", requirements: [] },
] as const;
const CPU_BLOCKS = { arm64: "on_arm", x64: "on_intel" } as const;

/** Ruby reads JSON's escapes. Only its interpolation needs one more. */
function quote(value: string): string {
  return JSON.stringify(value).replace(/#(?=[{$@])/g, "\\#");
}

const indent = (line: string): string => `  ${line}`;
const block = (name: string, lines: string[]): string[] => [`${name} do`, ...lines.map(indent), "end"];

function download(plan: Plan, target: BuiltTarget): string[] {
  return block(CPU_BLOCKS[target.cpu], [
    `url ${quote(`${plan.releasesUrl}/download/v${plan.version}/${target.archive}`)}`,
    `sha256 ${quote(target.archiveDigest.sha256)}`,
  ]);
}

export function renderFormula(plan: Plan, built: BuiltTarget[]): string {
  const systems = SYSTEMS.flatMap((system) => {
    // Homebrew on Linux needs glibc.
    const targets = built.filter(({ os, libc }) => os === system.os && libc !== "musl");
    if (targets.length === 0) return [];
    const lines = [...system.requirements, ...targets.flatMap((target) => download(plan, target))];
    return [block(system.block, lines).map(indent).join("\n")];
  });
  return fillTemplate(FILES.homebrew, {
    description: quote(plan.description),
    homepage: quote(plan.homepage),
    version: quote(plan.version),
    license: quote(plan.license),
    downloads: systems.join("\n\n"),
  });
}

import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { ReleaseInfo } from "../../src/system/version.ts";
import type { Manifest } from "../../src/update/manifest.ts";
import { compile } from "../compile.ts";
import { type ArchiveEntry, tarGz, zip } from "./archive.ts";
import { type BuiltTarget, digestOf } from "./built.ts";
import { renderFormula } from "./homebrew.ts";
import { checksumLine, writeManifest } from "./manifest.ts";
import { thirdPartyNotices } from "./notices.ts";
import { packNpm } from "./npm.ts";
import { FILES, type Plan, type PlannedTarget } from "./plan.ts";
import { renderPowerShellInstaller } from "./powershell-installer.ts";
import { ROOT } from "./project.ts";
import { replaceableFiles, replaceRelease } from "./release-folder.ts";
import { unpackRuntime } from "./runtime.ts";
import { renderScoopManifest } from "./scoop.ts";
import { renderShellInstaller } from "./shell-installer.ts";

export interface BuildOptions {
  out: string;
  progress(line: string): void;
}

const RENDERERS: Record<string, (plan: Plan, built: BuiltTarget[]) => string> = {
  [FILES.shell]: renderShellInstaller,
  [FILES.powershell]: renderPowerShellInstaller,
  [FILES.homebrew]: renderFormula,
  [FILES.scoop]: renderScoopManifest,
};

async function compileTarget(plan: Plan, target: PlannedTarget, work: string, metafile: string): Promise<string> {
  const folder = join(work, target.triple);
  mkdirSync(folder);
  const runtime = await unpackRuntime(target, folder);
  const executable = join(folder, target.executable);
  const release: ReleaseInfo = {
    version: plan.version,
    target: target.triple,
    releasesUrl: plan.releasesUrl,
    npmPackage: plan.npmPackage,
    homebrewFormula: `${plan.settings.homebrew_tap.replace("/homebrew-", "/")}/${plan.name}`,
  };
  await compile(executable, { cross: { target: target.bun, runtime }, release, metafile });
  rmSync(runtime);
  return executable;
}

function documentsFor(metafile: string): ArchiveEntry[] {
  return [
    ...["README.md", "LICENSE"].map((path) => ({ path, content: readFileSync(join(ROOT, path)) })),
    { path: "THIRD-PARTY-NOTICES.md", content: thirdPartyNotices(metafile) },
  ];
}

function writeArchive(
  target: PlannedTarget,
  executablePath: string,
  documents: ArchiveEntry[],
  folder: string,
): BuiltTarget {
  const content = readFileSync(executablePath);
  const entries = [{ path: target.executable, content, executable: true }, ...documents];
  const pack = target.os === "win32" ? zip : tarGz;
  const archive = pack(entries.map((entry) => ({ ...entry, path: posix.join(target.archiveFolder, entry.path) })));
  const archiveDigest = digestOf(archive);
  writeFileSync(join(folder, target.archive), archive);
  writeFileSync(join(folder, `${target.archive}.sha256`), checksumLine(target.archive, archiveDigest.sha256));
  return { ...target, executablePath, executableDigest: digestOf(content), archiveDigest };
}

async function buildIn(plan: Plan, work: string, folder: string, { progress }: BuildOptions): Promise<Manifest> {
  const metafile = join(work, "metafile.json");
  const built: BuiltTarget[] = [];
  for (const target of plan.targets) {
    progress(`Building ${target.triple}`);
    const executable = await compileTarget(plan, target, work, metafile);
    built.push(writeArchive(target, executable, documentsFor(metafile), folder));
  }
  progress("Packing for npm");
  await packNpm(plan, built, documentsFor(metafile), folder);
  for (const { name } of plan.artifacts) {
    const render = RENDERERS[name];
    if (render) writeFileSync(join(folder, name), render(plan, built));
  }
  return writeManifest(plan, built, folder);
}

/** Carries out a plan. `out` changes only once every file has been made. */
export async function buildRelease(plan: Plan, options: BuildOptions): Promise<Manifest> {
  replaceableFiles(options.out);
  mkdirSync(dirname(options.out), { recursive: true });
  const work = mkdtempSync(`${options.out}.building-`);
  const clean = (): void => rmSync(work, { recursive: true, force: true });
  process.once("exit", clean);
  try {
    const staged = join(work, "release");
    mkdirSync(join(staged, "npm"), { recursive: true });
    const manifest = await buildIn(plan, work, staged, options);
    replaceRelease(staged, options.out);
    return manifest;
  } finally {
    clean();
  }
}

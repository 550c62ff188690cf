import type { KeyObject } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { YoError } from "../../../src/system/errors.ts";
import { type Artifact, MANIFEST_FILE, type Manifest, SIGNATURE_FILE } from "../../../src/update/manifest.ts";
import { sealRelease } from "../manifest.ts";
import { FILES, type Plan } from "../plan.ts";
import { withScratch } from "../scratch.ts";
import { TARGETS } from "../targets.ts";
import type { Tools } from "../tools.ts";
import { changedSinceBuild, checkedSignatures, isIntact, unpackArchive } from "./built-release.ts";
import type { AppleCredentials } from "./credentials.ts";
import { buildPkg, PKG_TOOLS } from "./pkg.ts";

export interface AddPkgOptions {
  folder: string;
  keys: readonly KeyObject[];
  credentials: AppleCredentials | undefined;
  tools: Tools;
  progress(line: string): void;
}

const MAC_TARGETS = TARGETS.filter(({ os }) => os === "darwin").map(({ triple }) => triple);

const includesPkg = (artifacts: Artifact[]): boolean => artifacts.some(({ name }) => name === FILES.pkg);

function checkReady({ executables, omitted = [] }: Manifest, { folder, credentials, tools }: AddPkgOptions): void {
  const absent = MAC_TARGETS.filter((triple) => !executables.some(({ target }) => target === triple));
  if (absent.length > 0) {
    const hint = "The package holds both macOS executables. Build a release with both.";
    throw new YoError("input", `${folder} has no ${absent.join(" or ")}.`, hint);
  }
  if (credentials && omitted.some(({ what, tool }) => tool === "rcodesign" && what !== FILES.pkg)) {
    const problem = `The executables in ${folder} are not signed, so Apple would reject the package.`;
    throw new YoError("input", problem, "Install rcodesign where the release is built, and build it again.");
  }
  const missing = [...PKG_TOOLS, ...(credentials ? ["rcodesign"] : [])].filter((tool) => !tools.has(tool));
  if (missing.length > 0) {
    const hint = "Run this on macOS, with Xcode's command line tools, and with rcodesign to sign.";
    throw new YoError("config", `The package needs ${missing.join(", ")} on PATH.`, hint);
  }
}

async function stagePkg(plan: Plan, manifest: Manifest, stage: string, options: AddPkgOptions): Promise<void> {
  const { folder, credentials, tools, progress } = options;
  checkReady(manifest, options);
  const unpacked = manifest.executables
    .filter(({ target }) => MAC_TARGETS.includes(target))
    .map((executable) => ({ path: join(stage, executable.target), ...unpackArchive(folder, manifest, executable) }));
  for (const { path, executable } of unpacked) writeFileSync(path, executable, { mode: 0o755 });
  if (!credentials) progress("warning: the YO_APPLE_ variables are not set, so the package is unsigned.");
  progress(credentials ? "Building, signing and notarizing the package" : "Building the package");
  const paths = unpacked.map(({ path }) => path);
  await buildPkg(plan, paths, unpacked[0]?.documents ?? [], join(stage, FILES.pkg), credentials, tools);
}

/** Seals the release in `stage`, where links stand for the files that are kept. */
function stageSeal(manifest: Manifest, kept: Artifact[], stage: string, { folder, keys }: AddPkgOptions): Manifest {
  for (const { name } of kept) {
    mkdirSync(dirname(join(stage, name)), { recursive: true });
    symlinkSync(join(folder, name), join(stage, name));
  }
  const { format: _, ...contents } = manifest;
  const omitted = manifest.omitted?.filter(({ what }) => what !== FILES.pkg);
  const added = includesPkg(kept) ? [] : [{ name: FILES.pkg, kind: "pkg", target: null } as const];
  const sealed = sealRelease(stage, { ...contents, omitted, artifacts: [...kept, ...added] }, keys);
  // Notarizing can take hours, and a file that changed meanwhile must not be signed for.
  const changed = kept.find(
    ({ name, sha256 }) => !sealed.artifacts.some((a) => a.name === name && a.sha256 === sha256),
  );
  if (changed) throw changedSinceBuild(join(folder, changed.name));
  return sealed;
}

/** Each step is one rename, and after each the manifest still has a good signature, so a new run can carry on. */
function moveIn(stage: string, folder: string, files: string[], oldSignatures: string): void {
  const move = (from: string, to: string = from): void => renameSync(join(stage, from), join(folder, to));
  for (const name of files) move(name);
  if (oldSignatures) {
    writeFileSync(join(stage, "both.sig"), `${oldSignatures}\n${readFileSync(join(stage, SIGNATURE_FILE), "utf8")}`);
    move("both.sig", SIGNATURE_FILE);
  }
  move(MANIFEST_FILE);
  if (oldSignatures) move(SIGNATURE_FILE);
}

/** Adds the package to a release that was built elsewhere. One that is there already, and whole, is kept. */
export async function addPkg(plan: Plan, manifest: Manifest, options: AddPkgOptions): Promise<Manifest> {
  const { folder, keys, progress } = options;
  const signatures = checkedSignatures(folder, manifest, keys);
  // The new signature vouches for every file, so all are checked but the two that are made here.
  const listed = manifest.artifacts.filter(({ name }) => name !== FILES.checksums);
  const kept = listed.filter((artifact) => isIntact(folder, artifact));
  const damaged = listed.find((artifact) => artifact.name !== FILES.pkg && !kept.includes(artifact));
  if (damaged) throw changedSinceBuild(join(folder, damaged.name));

  // Beside the folder: renames from there are atomic, and a killed run leaves nothing in the release.
  return withScratch(async (stage) => {
    if (includesPkg(kept)) progress(`Keeping ${FILES.pkg}. To make it anew, delete it and run this again.`);
    else await stagePkg(plan, manifest, stage, options);
    const sealed = stageSeal(manifest, kept, stage, options);
    moveIn(stage, folder, includesPkg(kept) ? [FILES.checksums] : [FILES.pkg, FILES.checksums], signatures);
    return sealed;
  }, `${folder}.building-`);
}

import { readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeText } from "../../src/system/decode.ts";
import { messageOf, YoError } from "../../src/system/errors.ts";
import {
  type Artifact,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  type Manifest,
  parseManifest,
} from "../../src/update/manifest.ts";
import { type BuiltTarget, digestOf } from "./built.ts";
import { FILES, type Plan, type PlannedArtifact } from "./plan.ts";

/** As `sha256sum` writes it, so that `sha256sum -c` and `shasum -c` read it. */
export function checksumLine(name: string, sha256: string): string {
  return `${sha256}  ${name}\n`;
}

/** Writes SHA256SUMS and the manifest from the files as they are in `folder`. */
export function writeManifest(
  plan: Plan,
  built: BuiltTarget[],
  folder: string,
  about: Pick<Manifest, "publicKey" | "notes">,
): Manifest {
  const measure = (planned: PlannedArtifact): Artifact => ({
    ...planned,
    ...digestOf(readFileSync(join(folder, planned.name))),
  });
  const others = plan.artifacts.filter(({ name }) => name !== FILES.checksums).map(measure);
  const downloads = others.filter(({ kind }) => kind !== "checksum" && kind !== "npm");
  writeFileSync(
    join(folder, FILES.checksums),
    downloads.map(({ name, sha256 }) => checksumLine(name, sha256)).join(""),
  );
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    name: plan.name,
    version: plan.version,
    ...about,
    executables: built.map(({ triple, archiveFolder, executable, executableDigest }) => ({
      target: triple,
      path: posix.join(archiveFolder, executable),
      ...executableDigest,
    })),
    artifacts: [...others, ...plan.artifacts.filter(({ name }) => name === FILES.checksums).map(measure)],
  };
  writeFileSync(join(folder, MANIFEST_FILE), `${JSON.stringify(manifest, null, 2)}\n`);
  return manifest;
}

export function readManifest(folder: string): Manifest {
  try {
    return parseManifest(decodeText(readFileSync(join(folder, MANIFEST_FILE))));
  } catch (error) {
    throw new YoError(
      "input",
      `${folder} is not a release folder: ${messageOf(error)}`,
      "Make one with: npm run dist -- build",
    );
  }
}

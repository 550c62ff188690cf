import type { KeyObject } from "node:crypto";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { writeFileAtomic } from "../../src/system/atomic-file.ts";
import { decodeText } from "../../src/system/decode.ts";
import { messageOf, YoError } from "../../src/system/errors.ts";
import {
  type Artifact,
  type Executable,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  type Manifest,
  parseManifest,
  SIGNATURE_FILE,
} from "../../src/update/manifest.ts";
import { type BuiltTarget, digestOf } from "./built.ts";
import { FILES, type PlannedArtifact } from "./plan.ts";
import { signatureLines } from "./signing.ts";

/** As `sha256sum` writes it, so that `sha256sum -c` and `shasum -c` read it. */
export function checksumLine(name: string, sha256: string): string {
  return `${sha256}  ${name}\n`;
}

export function describeExecutable(target: BuiltTarget): Executable {
  const { triple, archiveFolder, executable, executableDigest, linkage } = target;
  return { target: triple, path: posix.join(archiveFolder, executable), ...executableDigest, linkage };
}

/** The last step of a release: SHA256SUMS, the manifest and its signature, from the files as they are in `folder`. */
export function sealRelease(
  folder: string,
  contents: Omit<Manifest, "format" | "artifacts"> & { artifacts: readonly PlannedArtifact[] },
  keys: readonly KeyObject[],
): Manifest {
  const write = (name: string, text: string): void => writeFileAtomic(join(folder, name), text, 0o644);
  const measure = (planned: PlannedArtifact): Artifact => ({
    ...planned,
    ...digestOf(readFileSync(join(folder, planned.name))),
  });
  const others = contents.artifacts.filter(({ name }) => name !== FILES.checksums).map(measure);
  const downloads = others.filter(({ kind }) => kind !== "checksum" && kind !== "npm");
  write(FILES.checksums, downloads.map(({ name, sha256 }) => checksumLine(name, sha256)).join(""));
  const artifacts = [...others, measure({ name: FILES.checksums, kind: "checksum", target: null })];
  const manifest: Manifest = { format: MANIFEST_FORMAT, ...contents, artifacts };
  const text = `${JSON.stringify(manifest, null, 2)}\n`;
  write(MANIFEST_FILE, text);
  if (keys.length > 0) write(SIGNATURE_FILE, signatureLines(Buffer.from(text), keys));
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

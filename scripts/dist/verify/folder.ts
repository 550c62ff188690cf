import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { YoError } from "../../../src/system/errors.ts";
import { type Artifact, MANIFEST_FILE, type Manifest, SIGNATURE_FILE } from "../../../src/update/manifest.ts";
import { isSignedBy } from "../../../src/update/signature.ts";
import { digestOf } from "../built.ts";
import { readManifest } from "../manifest.ts";

function artifactProblem(folder: string, { name, size, sha256 }: Artifact): string | undefined {
  const path = join(folder, name);
  if (!existsSync(path)) return `${name} is missing`;
  const found = digestOf(readFileSync(path));
  if (found.size !== size) return `${name} has ${found.size} bytes, not ${size}`;
  return found.sha256 === sha256 ? undefined : `${name} has another SHA-256`;
}

function signatureProblem(folder: string, { publicKey }: Manifest): string | undefined {
  if (!publicKey) return undefined;
  const path = join(folder, SIGNATURE_FILE);
  if (!existsSync(path)) return `${SIGNATURE_FILE} is missing`;
  const isSigned = isSignedBy(readFileSync(join(folder, MANIFEST_FILE)), readFileSync(path, "utf8"), publicKey);
  return isSigned ? undefined : `${SIGNATURE_FILE} does not sign ${MANIFEST_FILE}`;
}

/** The manifest of `folder`, once every file is as it says. */
export function checkFolder(folder: string): Manifest {
  const manifest = readManifest(folder);
  const problems = [
    signatureProblem(folder, manifest),
    ...manifest.artifacts.map((artifact) => artifactProblem(folder, artifact)),
  ].filter((problem) => problem !== undefined);
  if (problems.length === 0) return manifest;
  throw new YoError(
    "input",
    `${folder} does not match its manifest:\n${problems.map((problem) => `  ${problem}`).join("\n")}`,
    "Copy the folder again, or build it again.",
  );
}

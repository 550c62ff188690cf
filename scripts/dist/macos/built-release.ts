import type { KeyObject } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Parser } from "tar";
import { decodeText } from "../../../src/system/decode.ts";
import { YoError } from "../../../src/system/errors.ts";
import {
  type Artifact,
  type Executable,
  MANIFEST_FILE,
  type Manifest,
  SIGNATURE_FILE,
} from "../../../src/update/manifest.ts";
import { isSignedBy } from "../../../src/update/signature.ts";
import type { ArchiveEntry } from "../archive.ts";
import { digestOf } from "../built.ts";
import { publicKeyOf } from "../signing.ts";

const COPY_AGAIN = "Copy the folder again from where it was built, or run: npm run dist -- build";

export function changedSinceBuild(path: string): YoError {
  return new YoError("signature", `${path} is missing, or has changed since it was built.`, COPY_AGAIN);
}

export function isIntact(folder: string, { name, sha256 }: Artifact): boolean {
  const path = join(folder, name);
  return existsSync(path) && digestOf(readFileSync(path)).sha256 === sha256;
}

/**
 * The manifest's signature lines, or "" for an unsigned build. They are checked against `keys`, because whoever
 * changed a manifest could change the key that it names too.
 */
export function checkedSignatures(folder: string, { publicKey }: Manifest, keys: readonly KeyObject[]): string {
  if (!publicKey && keys.length === 0) return "";
  const signers = keys.map(publicKeyOf);
  const wrongKeys = (problem: string): YoError =>
    new YoError("config", problem, "Give build and pkg the same YO_SIGNING_KEY.");
  if (!publicKey) throw wrongKeys(`${folder} was built unsigned, but YO_SIGNING_KEY is set.`);
  if (!signers.includes(publicKey)) throw wrongKeys(`${folder} was built with a key that is not in YO_SIGNING_KEY.`);

  const content = readFileSync(join(folder, MANIFEST_FILE));
  const file = join(folder, SIGNATURE_FILE);
  // A run that was cut off can leave two paragraphs: the signatures of the old manifest, and those of the new.
  const paragraphs = existsSync(file) ? decodeText(readFileSync(file)).split(/\n\s*\n/) : [];
  const lines = paragraphs.find((text) => isSignedBy(content, text, publicKey))?.match(/\S+/g);
  if (!lines) throw new YoError("signature", `The manifest in ${folder} does not match its signature.`, COPY_AGAIN);
  if (!lines.every((line) => signers.some((signer) => isSignedBy(content, line, signer)))) {
    throw wrongKeys(
      "The manifest is also signed by a key that is not in YO_SIGNING_KEY, and would lose that signature.",
    );
  }
  return `${lines.join("\n")}\n`;
}

/** An executable as it was signed, and the other files of its archive. */
export function unpackArchive(
  folder: string,
  { artifacts }: Manifest,
  { target, path, sha256 }: Executable,
): { executable: Uint8Array; documents: ArchiveEntry[] } {
  const archive = artifacts.find((artifact) => artifact.kind === "archive" && artifact.target === target);
  if (!archive) throw new YoError("input", `${folder} has no archive for ${target}.`, COPY_AGAIN);
  const files = new Map<string, Buffer[]>();
  const parser = new Parser({
    filter: (_, entry) => "type" in entry && entry.type === "File",
    onReadEntry(entry) {
      const chunks: Buffer[] = [];
      files.set(posix.relative(posix.dirname(path), entry.path), chunks);
      entry.on("data", (chunk) => chunks.push(chunk));
    },
  });
  // A fault leaves the executable short, which the check of its hash reports.
  parser.on("error", () => {}).end(readFileSync(join(folder, archive.name)));

  const executable = Buffer.concat(files.get(posix.basename(path)) ?? []);
  files.delete(posix.basename(path));
  if (digestOf(executable).sha256 !== sha256 || [...files.keys()].some((name) => name.startsWith(".."))) {
    throw changedSinceBuild(`${path} in ${archive.name}`);
  }
  return {
    executable,
    documents: [...files].map(([name, chunks]) => ({ path: name, content: Buffer.concat(chunks) })),
  };
}

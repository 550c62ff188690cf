import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { YoError } from "../../src/system/errors.ts";
import { MANIFEST_FILE, SIGNATURE_FILE } from "../../src/update/manifest.ts";
import { readManifest } from "./manifest.ts";

function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** The files of an earlier build in `folder`. Any other file there is an error, so a build never deletes one. */
export function replaceableFiles(folder: string): string[] {
  const files = filesIn(folder);
  const built = existsSync(join(folder, MANIFEST_FILE)) ? readManifest(folder).artifacts.map(({ name }) => name) : [];
  const known = new Set([MANIFEST_FILE, SIGNATURE_FILE, ...built].map((name) => join(folder, name)));
  const foreign = files.find((file) => !known.has(file));
  if (foreign) throw new YoError("usage", `${foreign} is not part of a release.`, "Give --out a new or empty folder.");
  return files;
}

/** Moves a finished release into place, so that a failed build leaves the earlier one whole. */
export function replaceRelease(staged: string, folder: string): void {
  for (const file of replaceableFiles(folder)) rmSync(file);
  for (const file of filesIn(staged)) {
    const target = join(folder, file.slice(staged.length));
    mkdirSync(dirname(target), { recursive: true });
    renameSync(file, target);
  }
}

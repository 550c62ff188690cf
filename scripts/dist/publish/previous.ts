import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { writeError } from "../../../src/system/atomic-file.ts";
import { YoError } from "../../../src/system/errors.ts";
import { sha256 } from "../../../src/update/download.ts";
import { MANIFEST_FILE, parseManifest, SIGNATURE_FILE } from "../../../src/update/manifest.ts";
import type { Plan } from "../plan.ts";
import { type Context, retrying } from "./context.ts";
import { GitHub, type GitHubRelease, versionOf } from "./github.ts";
import { verifies } from "./release.ts";

const COUNT = 3;

function save(folder: string, name: string, bytes: Buffer): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), bytes);
  } catch (error) {
    throw writeError(join(folder, name), error);
  }
}

/** False for a release with no manifest, which was not made by this pipeline. */
async function downloadRelease(
  github: GitHub,
  release: GitHubRelease,
  folder: string,
  context: Context,
): Promise<boolean> {
  const damaged = (problem: string): YoError =>
    new YoError(
      "signature",
      `In ${release.tag_name}, ${problem}.`,
      "Find out who changed that release. To go on without patches, build without --previous.",
    );
  const assets = await retrying(context, () => github.assets(release));
  if (!assets.some(({ name }) => name === MANIFEST_FILE)) return false;
  const fetchAsset = (name: string): Promise<Buffer> => {
    const asset = assets.find((found) => found.name === name);
    if (!asset || !/^\w[\w.-]*$/.test(name)) throw damaged(`${name} is missing`);
    return retrying(context, () => github.download(asset));
  };
  const content = await fetchAsset(MANIFEST_FILE);
  const { version, publicKey, artifacts } = parseManifest(content.toString());
  if (version !== versionOf(release)) throw damaged(`the manifest is for ${version}`);
  if (publicKey && !verifies(content, (await fetchAsset(SIGNATURE_FILE)).toString(), publicKey)) {
    throw damaged("the manifest's signature does not verify");
  }
  for (const archive of artifacts.filter(({ kind }) => kind === "archive")) {
    const path = join(folder, archive.name);
    if (existsSync(path) && sha256(readFileSync(path)) === archive.sha256) continue;
    context.say(`Downloading ${archive.name} of ${version}`);
    const bytes = await fetchAsset(archive.name);
    if (sha256(bytes) !== archive.sha256) throw damaged(`${archive.name} does not match the manifest`);
    save(folder, archive.name, bytes);
  }
  // Last, so that a folder with a manifest is whole.
  save(folder, MANIFEST_FILE, content);
  return true;
}

/** Downloads what `build --previous` needs of the releases just below this one. Returns their folders, newest first. */
export async function downloadPrevious(plan: Plan, out: string, context: Context): Promise<string[]> {
  // The placeholder is somebody else's repository.
  if (plan.placeholders.includes("repository")) return [];
  const github = new GitHub(plan.settings.repository, context);
  const earlier = (await retrying(context, () => github.releases()))
    .filter((release) => !release.draft && versionOf(release) && semver.lt(release.tag_name, plan.version))
    .sort((a, b) => semver.rcompare(a.tag_name, b.tag_name));
  const folders: string[] = [];
  for (const release of earlier) {
    if (folders.length === COUNT) break;
    const folder = join(out, release.tag_name);
    if (await downloadRelease(github, release, folder, context)) folders.push(folder);
    else context.say(`warning: ${release.tag_name} has no ${MANIFEST_FILE}, so it is left out.`);
  }
  if (folders.length === 0) context.say(`No release is below ${plan.version}, so there is nothing to patch from.`);
  return folders;
}

import semverRsort from "semver/functions/rsort.js";
import semverValid from "semver/functions/valid.js";
import { YoError } from "../system/errors.ts";
import { readBounded } from "../system/http.ts";
import { MANIFEST_FILE, type Manifest, parseManifest, SIGNATURE_FILE } from "./manifest.ts";
import { MissingFile, type ReleaseServer } from "./release-server.ts";
import { isSignedBy } from "./signature.ts";

const MANIFEST_LIMIT = 4 << 20;
const SIGNATURE_LIMIT = 4 << 10;

export interface Wanted {
  to?: string;
  prerelease: boolean;
}

async function wantedVersion(server: ReleaseServer, { to, prerelease }: Wanted): Promise<string | undefined> {
  if (to !== undefined) {
    const version = semverValid(to);
    if (!version) throw new YoError("usage", `${to} is not a version.`, "Write it as: --to 1.2.3");
    return version;
  }
  if (!prerelease) return undefined;
  const [newest] = semverRsort((await server.tags()).flatMap((tag) => semverValid(tag) ?? []));
  if (!newest) throw new YoError("update", "The server lists no releases.", "Name one with --to VERSION.");
  return newest;
}

async function readSignatures(server: ReleaseServer, version: string | undefined): Promise<string> {
  try {
    return (await readBounded(server.file(version, SIGNATURE_FILE), SIGNATURE_LIMIT)).bytes.toString();
  } catch (error) {
    if (!(error instanceof MissingFile)) throw error;
    const hint = "Nothing was changed. Check YO_RELEASES_URL, or tell the maintainers.";
    throw new YoError("signature", "The release has no signature.", hint);
  }
}

/** The manifest of the wanted release. Nothing in it is read until `publicKey` is known to have signed it. */
export async function findRelease(server: ReleaseServer, wanted: Wanted, publicKey: string): Promise<Manifest> {
  const version = await wantedVersion(server, wanted);
  const { bytes } = await readBounded(server.file(version, MANIFEST_FILE), MANIFEST_LIMIT);
  if (!isSignedBy(bytes, await readSignatures(server, version), publicKey)) {
    throw new YoError(
      "signature",
      "The release's signature was not made with the key that this yo trusts.",
      "Nothing was changed. Check YO_RELEASES_URL. If the maintainers have announced a new key, run the installer again.",
    );
  }
  const manifest = parseManifest(bytes.toString());
  if (version && manifest.version !== version) {
    const message = `The server sent release ${manifest.version} in place of ${version}.`;
    throw new YoError("signature", message, "Nothing was changed. Check YO_RELEASES_URL.");
  }
  return manifest;
}

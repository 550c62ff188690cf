import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate/browser";
import type { Platform } from "./release.ts";

const BLOCK = 512;

/** The archive has passed its hash check, so it has only the plain headers that the builder writes. */
function tarMember(tar: Buffer, member: string): Uint8Array | undefined {
  for (let at = 0; tar[at]; ) {
    const size = Number.parseInt(tar.toString("latin1", at + 124, at + 136), 8);
    const start = at + BLOCK;
    if (tar.toString("utf8", at, at + 100).split("\0")[0] === member) return tar.subarray(start, start + size);
    at = start + Math.ceil(size / BLOCK) * BLOCK;
  }
  return undefined;
}

export function unpackExecutable(bytes: Buffer, { archive, member }: Platform): Uint8Array {
  const content = archive.endsWith(".zip")
    ? unzipSync(bytes, { filter: ({ name }) => name === member })[member]
    : tarMember(gunzipSync(bytes), member);
  if (!content) throw new Error(`the archive does not hold ${member}`);
  return content;
}

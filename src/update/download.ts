import { YoError } from "../system/errors.ts";
import type { Progress } from "../terminal/progress.ts";
import type { Artifact } from "./manifest.ts";

export function sha256(bytes: Uint8Array): string {
  return Bun.SHA256.hash(bytes, "hex");
}

/** The artifact's bytes, once they match the manifest. It stops reading at the first byte too many. */
export async function download(
  chunks: AsyncIterable<Uint8Array>,
  artifact: Artifact,
  progress: Progress,
): Promise<Buffer> {
  const damaged = (how: string): YoError =>
    new YoError(
      "update",
      `The download of ${artifact.name} ${how}.`,
      "Nothing was changed. Try again; if it fails again, check your proxy or mirror.",
    );
  const bytes = Buffer.allocUnsafe(artifact.size);
  let size = 0;
  try {
    for await (const chunk of chunks) {
      if (size + chunk.length > bytes.length) throw damaged("is larger than the manifest says");
      bytes.set(chunk, size);
      size += chunk.length;
      progress.show(size);
    }
  } finally {
    progress.end();
  }
  if (size < bytes.length) throw damaged(`was cut short at ${size} of ${bytes.length} bytes`);
  if (sha256(bytes) !== artifact.sha256) throw damaged("does not match its SHA-256 checksum");
  return bytes;
}

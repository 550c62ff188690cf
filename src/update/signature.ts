import { createPublicKey, verify } from "node:crypto";

/**
 * Whether `publicKey` (base64 SPKI) signed `content`. `signatures` has one in base64 on each line, so that a release
 * can be signed by both the old key and the new while the key changes.
 */
export function isSignedBy(content: Uint8Array, signatures: string, publicKey: string): boolean {
  const key = createPublicKey({ key: Buffer.from(publicKey, "base64"), format: "der", type: "spki" });
  return signatures
    .split(/\s+/)
    .map((line) => Buffer.from(line, "base64"))
    .some((signature) => signature.length === 64 && verify(null, content, key, signature));
}

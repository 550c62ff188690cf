import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject, sign } from "node:crypto";
import { writeFileSync } from "node:fs";
import { writeError } from "../../src/system/atomic-file.ts";
import { systemCode, YoError } from "../../src/system/errors.ts";

const PEM = /^-----BEGIN PRIVATE KEY-----([\w+/=\s]+)-----END PRIVATE KEY-----/;

function parseKey(block: string): KeyObject | undefined {
  try {
    // The body is decoded here because a store of secrets may have indented it or joined its lines.
    const key = Buffer.from(PEM.exec(block)?.[1] ?? "", "base64");
    return createPrivateKey({ key, format: "der", type: "pkcs8" });
  } catch {
    return undefined;
  }
}

/** The keys in `YO_SIGNING_KEY`. Executables trust the first, and all of them sign. No error quotes the text. */
export function signingKeys(text = ""): KeyObject[] {
  if (!text.trim()) return [];
  const fail = (problem: string): YoError =>
    new YoError("config", problem, "Set YO_SIGNING_KEY to the text of a key from: npm run dist -- keygen");
  const blocks = text.split(/(?=-----BEGIN )/).filter((block) => block.includes("-----"));
  if (blocks.length === 0) throw fail("YO_SIGNING_KEY holds no PEM key. It takes the key itself, not a file name.");
  return blocks.map((block, index) => {
    const key = parseKey(block);
    const which = `Key ${index + 1} in YO_SIGNING_KEY`;
    if (!key) throw fail(`${which} is not a whole, unencrypted private key in PKCS#8 PEM.`);
    if (key.asymmetricKeyType !== "ed25519") throw fail(`${which} is ${key.asymmetricKeyType}, not Ed25519.`);
    return key;
  });
}

/** As an executable holds it: base64 SPKI. */
export function publicKeyOf(key: KeyObject): string {
  return createPublicKey(key).export({ format: "der", type: "spki" }).toString("base64");
}

/** The text of the signature file. Ed25519 uses no random number, so a signed build is still reproducible. */
export function signatureLines(content: Uint8Array, keys: readonly KeyObject[]): string {
  return keys.map((key) => `${sign(null, content, key).toString("base64")}\n`).join("");
}

export function generateKey(): { pem: string; publicKey: string } {
  const { privateKey } = generateKeyPairSync("ed25519");
  return { pem: privateKey.export({ format: "pem", type: "pkcs8" }).toString(), publicKey: publicKeyOf(privateKey) };
}

export function saveKey(path: string, pem: string): void {
  try {
    writeFileSync(path, pem, { flag: "wx", mode: 0o600 });
  } catch (error) {
    if (systemCode(error) !== "EEXIST") throw writeError(path, error);
    throw new YoError("usage", `${path} exists, and a key is never overwritten.`, "Give --out a new file name.");
  }
}

import { createPrivateKey } from "node:crypto";
import { YoError } from "../../../src/system/errors.ts";
import { asRecord, asString, parseJson } from "../../../src/system/json.ts";

export interface AppleCredentials {
  /** Developer ID Application and Developer ID Installer, each as PKCS#12. */
  application: Uint8Array;
  installer: Uint8Array;
  password: string;
  /** The JSON that `rcodesign encode-app-store-connect-api-key` writes. */
  apiKey: string;
}

const VARIABLES = {
  application: "YO_APPLE_APPLICATION_CERTIFICATE",
  installer: "YO_APPLE_INSTALLER_CERTIFICATE",
  password: "YO_APPLE_CERTIFICATE_PASSWORD",
  apiKey: "YO_APPLE_API_KEY",
} as const;

/** A PKCS#12 file is one ASN.1 sequence, which opens with the version number 3. */
function isPkcs12(bytes: Buffer): boolean {
  const [tag, lengthByte = 0] = bytes;
  const lengthSize = lengthByte - 0x80;
  if (tag !== 0x30 || lengthSize < 0 || lengthSize > 4) return false;
  const start = 2 + lengthSize;
  if (bytes.toString("hex", start, start + 3) !== "020103") return false;
  // Some exporters leave the length open, and close the sequence with two zeros.
  return lengthSize === 0
    ? bytes.readUInt16BE(bytes.length - 2) === 0
    : bytes.readUIntBE(2, lengthSize) === bytes.length - start;
}

function readCertificate(name: string, text: string): Uint8Array {
  const bytes = Buffer.from(text.replace(/\s/g, ""), "base64");
  if (isPkcs12(bytes)) return bytes;
  throw new YoError("config", `${name} is not a whole PKCS#12 file in base64.`, "Set it to: base64 < certificate.p12");
}

function readPassword(text: string): string {
  // rcodesign reads only the first line of a password file.
  const password = text.replace(/[\r\n]+$/, "");
  if (!/[\r\n]/.test(password)) return password;
  throw new YoError("config", `${VARIABLES.password} has more than one line.`, "Set it to the password alone.");
}

function isEllipticKey(base64: string): boolean {
  try {
    const key = Buffer.from(base64, "base64");
    return createPrivateKey({ key, format: "der", type: "pkcs8" }).asymmetricKeyType === "ec";
  } catch {
    return false;
  }
}

function readApiKey(text: string): string {
  const json = text.trim();
  const { issuer_id, key_id, private_key } = asRecord(parseJson(json));
  if (asString(issuer_id) && asString(key_id) && isEllipticKey(asString(private_key) ?? "")) return json;
  throw new YoError(
    "config",
    `${VARIABLES.apiKey} is not JSON with an issuer_id, a key_id and a whole private_key.`,
    "Set it to the output of: rcodesign encode-app-store-connect-api-key ISSUER_ID KEY_ID AuthKey.p8",
  );
}

/** Undefined when none is set. No error quotes a value. */
export function appleCredentials(env: Readonly<Record<string, string | undefined>>): AppleCredentials | undefined {
  const names = Object.values(VARIABLES);
  const text = (name: string): string => env[name] ?? "";
  const missing = names.filter((name) => !text(name).trim());
  if (missing.length === names.length) return undefined;
  if (missing.length > 0) {
    throw new YoError(
      "config",
      `Signing for macOS also needs ${missing.join(", ")}.`,
      "Set all four YO_APPLE_ variables, or none for an ad hoc signature. See docs/releasing.md.",
    );
  }
  return {
    application: readCertificate(VARIABLES.application, text(VARIABLES.application)),
    installer: readCertificate(VARIABLES.installer, text(VARIABLES.installer)),
    password: readPassword(text(VARIABLES.password)),
    apiKey: readApiKey(text(VARIABLES.apiKey)),
  };
}

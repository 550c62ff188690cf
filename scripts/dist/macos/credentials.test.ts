import { expect, test } from "vitest";
import { APPLE_ENV } from "../../../tests/support/apple.ts";
import { appleCredentials } from "./credentials.ts";

const NAMES = Object.keys(APPLE_ENV);
const CERTIFICATE = APPLE_ENV.YO_APPLE_INSTALLER_CERTIFICATE;

test("unset and empty variables mean no credentials", () => {
  expect(appleCredentials({})).toBeUndefined();
  expect(appleCredentials(Object.fromEntries(NAMES.map((name) => [name, ""])))).toBeUndefined();
});

test.each(NAMES)("a set without %s names it", (name) => {
  expect(() => appleCredentials({ ...APPLE_ENV, [name]: "" })).toThrow(`also needs ${name}.`);
});

test("wrapped lines, a BOM and a closing newline change nothing, and a password keeps its spaces", () => {
  const pasted = appleCredentials({
    ...APPLE_ENV,
    YO_APPLE_INSTALLER_CERTIFICATE: `\ufeff${CERTIFICATE.replace(/.{64}/g, "$&\r\n")}\r\n`,
    YO_APPLE_CERTIFICATE_PASSWORD: `${APPLE_ENV.YO_APPLE_CERTIFICATE_PASSWORD}\r\n`,
    YO_APPLE_API_KEY: `\ufeff${APPLE_ENV.YO_APPLE_API_KEY}\n`,
  });
  expect(pasted).toEqual(appleCredentials(APPLE_ENV));
  expect(pasted.password).toBe(APPLE_ENV.YO_APPLE_CERTIFICATE_PASSWORD);
});

test.each([
  ["a file name", "YO_APPLE_APPLICATION_CERTIFICATE", "keys/application.p12"],
  ["a cut certificate", "YO_APPLE_INSTALLER_CERTIFICATE", CERTIFICATE.slice(0, -12)],
  ["a certificate encoded twice", "YO_APPLE_INSTALLER_CERTIFICATE", btoa(CERTIFICATE)],
  ["two lines", "YO_APPLE_CERTIFICATE_PASSWORD", "first\nsecond"],
  ["a bare .p8 key", "YO_APPLE_API_KEY", "-----BEGIN PRIVATE KEY-----\nMIGT\n-----END PRIVATE KEY-----"],
  ["a cut key", "YO_APPLE_API_KEY", APPLE_ENV.YO_APPLE_API_KEY.replace(/.{40}"}$/, '"}')],
  ["no issuer", "YO_APPLE_API_KEY", APPLE_ENV.YO_APPLE_API_KEY.replace("issuer_id", "issuer")],
])("%s is refused without being quoted", (_, name, value) => {
  const read = () => appleCredentials({ ...APPLE_ENV, [name]: value });
  expect(read).toThrow(name);
  expect(read).toThrow(expect.objectContaining({ code: "config", message: expect.not.stringContaining(value) }));
});

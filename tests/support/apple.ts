// Credentials of the right shape, and a `Tools` that records what is asked of Apple's programs and rcodesign.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { parseXml } from "@rgrove/parse-xml";
import { YoError } from "../../src/system/errors.ts";

/** The outer sequence and version of a PKCS#12 file, around random bytes. */
const certificate = () => Buffer.concat([Buffer.from("30820103020103", "hex"), randomBytes(256)]).toString("base64");
const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });

export const APPLE_ENV = {
  YO_APPLE_APPLICATION_CERTIFICATE: certificate(),
  YO_APPLE_INSTALLER_CERTIFICATE: certificate(),
  YO_APPLE_CERTIFICATE_PASSWORD: " pä$$ 'word' ",
  YO_APPLE_API_KEY: JSON.stringify({
    issuer_id: "0a1b2c3d-0000-4000-8000-000000000000",
    key_id: "KEY1234567",
    private_key: privateKey.export({ format: "der", type: "pkcs8" }).toString("base64"),
  }),
};

/** What `systemTools` throws when a program fails. */
export const toolFailure = (name, log, status = 1) =>
  new YoError("provider", `${name} failed with exit code ${status}:\n${log}`, "");

export const valueAfter = (args, option) => args[args.indexOf(option) + 1];

/** `answer` may throw, or return a program's output. Each call keeps the files that it named, as they were then. */
export function recordingTools(answer = () => {}) {
  const calls = [];
  return {
    calls,
    steps: () => calls.map(({ step }) => step),
    has: () => true,
    async run(name, args, options) {
      const files = args
        .filter((path) => existsSync(path) && statSync(path).isFile())
        .map((path) => [path, { content: readFileSync(path), mode: statSync(path).mode & 0o777 }]);
      const verb = name === "rcodesign" ? args[0] : args.find((word) => /^-(create|verify_arch)$/.test(word));
      const call = { name, args, options, step: verb ? `${name} ${verb}` : name, files: Object.fromEntries(files) };
      calls.push(call);
      const output = answer(call);
      if (["lipo -create", "pkgbuild", "productbuild"].includes(call.step)) writeFileSync(args.at(-1), name);
      if (["sign", "staple"].includes(verb)) writeFileSync(args.at(-1), ` ${verb}`, { flag: "a" });
      return output ?? "";
    },
  };
}

/** Every element of a document in order, with its path from the root. Throws unless it is well formed. */
export function xmlElements(text) {
  const walk = ({ name, attributes, children, text }, parent) => [
    { path: `${parent}/${name}`, name, attributes: { ...attributes }, text },
    ...children.filter(({ type }) => type === "element").flatMap((child) => walk(child, `${parent}/${name}`)),
  ];
  return walk(parseXml(text).root, "");
}

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, temporaryFolder, testWith } from "../../../tests/support/yo.ts";
import { compile } from "../../compile.ts";
import { makePlan } from "../plan.ts";
import { unpackRuntime } from "../runtime.ts";
import { readSettings } from "../settings.ts";
import { systemTools } from "../tools.ts";
import { buildMsi, MSI_TOOLS } from "./msi.ts";
import { signForWindows, windowsCredentials } from "./sign.ts";

const PASSWORD = "-pass wörd $(x) '\"";
const plan = makePlan(readSettings(join(root, "dist.toml")), { version: "1.0.0", targets: ["x86_64-pc-windows-msvc"] });
const [target] = plan.targets;
const withTools = testWith(...MSI_TOOLS, "osslsigncode", "openssl");

/** A folder with self-made certificates. An issued one is exported without its issuer. */
async function workshop({ issued = false } = {}) {
  const folder = temporaryFolder();
  const openssl = (line, ...rest) => systemTools.run("openssl", [...line.split(" "), ...rest], { cwd: folder });
  const certify = (name, flags) =>
    openssl(`req -x509 -newkey rsa:2048 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${flags}`);
  if (issued) await certify("root", "-days 2");
  await certify("signer", `-addext extendedKeyUsage=codeSigning${issued ? " -CA root.pem -CAkey root.key" : ""}`);
  await openssl("pkcs12 -export -in signer.pem -inkey signer.key -out signer.p12 -passout", `pass:${PASSWORD}`);
  const certificate = readFileSync(join(folder, "signer.p12"), "base64").replace(/.{64}/g, "$&\r\n");
  return {
    folder,
    openssl,
    certify,
    credentials: (env) =>
      windowsCredentials({ YO_WINDOWS_CERTIFICATE: certificate, YO_WINDOWS_CERTIFICATE_PASSWORD: PASSWORD, ...env }),
    verify: (path, ...flags) =>
      systemTools.run("osslsigncode", ["verify", "-CAfile", issued ? "root.pem" : "signer.pem", ...flags, path], {
        cwd: folder,
      }),
    async msi() {
      const [executablePath, path] = [join(folder, "yo.exe"), join(folder, "yo.msi")];
      writeFileSync(executablePath, "stand-in");
      await buildMsi(plan, { ...target, executablePath }, [], path, systemTools);
      return path;
    },
  };
}

test("empty variables count as unset", () => {
  expect(windowsCredentials({ YO_WINDOWS_CERTIFICATE: "", YO_WINDOWS_TIMESTAMP_URL: "" })).toBeUndefined();
});

test.each([
  [["MIIB", "", ""], "YO_WINDOWS_CERTIFICATE_PASSWORD is not"],
  [["", "secret", ""], "YO_WINDOWS_CERTIFICATE is not"],
  [["", "", "http://127.0.0.1"], "YO_WINDOWS_CERTIFICATE is not"],
  [["certificate.pfx", "secret", ""], "not a PKCS#12 file"],
  [["MIIB", "secret", "127.0.0.1"], "not an http or https URL"],
])("%j is refused", ([certificate, password, url], message) => {
  const env = {
    YO_WINDOWS_CERTIFICATE: certificate,
    YO_WINDOWS_CERTIFICATE_PASSWORD: password,
    YO_WINDOWS_TIMESTAMP_URL: url,
  };
  expect(() => windowsCredentials(env)).toThrow(message);
});

for (const issued of [false, true]) {
  const kind = issued ? "an issued" : "a self-signed";
  withTools(`an MSI is signed with ${kind} certificate, with no secret in an argument`, async () => {
    const shop = await workshop({ issued });
    const path = await shop.msi();
    const seen = [];
    const run = (name, args) => {
      seen.push(...args);
      return systemTools.run(name, args);
    };
    await signForWindows(path, shop.credentials(), { run });
    expect(await shop.verify(path)).toContain("Signature verification: ok");
    expect(seen.join(" ")).not.toContain(PASSWORD);
    expect(seen).not.toContain("-ts");
  });

  withTools(`a file that does not match ${kind} signature is not kept`, async () => {
    const shop = await workshop({ issued });
    const path = await shop.msi();
    const before = readFileSync(path);
    const run = async (name, args) => {
      const output = await systemTools.run(name, args);
      const out = args.at(-1);
      if (args[0] === "sign") writeFileSync(out, readFileSync(out, "latin1").replace("amus", "omus"), "latin1");
      return output;
    };
    await expect(signForWindows(path, shop.credentials(), { run })).rejects.toThrow("MISMATCH");
    expect(readFileSync(path).equals(before)).toBe(true);
  });
}

withTools("a wrong password is named as a cause", async () => {
  const shop = await workshop();
  const credentials = shop.credentials({ YO_WINDOWS_CERTIFICATE_PASSWORD: "mistaken" });
  const error = await signForWindows(await shop.msi(), credentials, systemTools).catch((error) => error);
  expect(error.hint).toContain("YO_WINDOWS_CERTIFICATE_PASSWORD");
  expect(error.message).not.toContain("mistaken");
});

withTools("a busy timestamp server is asked again", async () => {
  const shop = await workshop();
  await shop.certify("clock", "-addext extendedKeyUsage=critical,timeStamping");
  const settings = "serial=serial\nsigner_digest=sha256\ndefault_policy=1.2.3\ndigests=sha256";
  writeFileSync(join(shop.folder, "clock.cnf"), `[tsa]\ndefault_tsa=clock\n[clock]\n${settings}\n`);
  let requests = 0;
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      if (++requests === 1) return new Response("Busy", { status: 503 });
      writeFileSync(join(shop.folder, "query"), await request.bytes());
      await shop.openssl("ts -reply -config clock.cnf -signer clock.pem -inkey clock.key -queryfile query -out reply");
      const headers = { "content-type": "application/timestamp-reply" };
      return new Response(readFileSync(join(shop.folder, "reply")), { headers });
    },
  });
  onTestFinished(() => server.stop(true));
  const path = await shop.msi();
  await signForWindows(path, shop.credentials({ YO_WINDOWS_TIMESTAMP_URL: server.url.href }), systemTools);
  expect(requests).toBe(2);
  expect(await shop.verify(path, "-TSA-CAfile", "clock.pem")).toContain("Timestamp Server Signature verification: ok");
});

withTools(
  "signing yo.exe leaves every section as it was, the embedded program included",
  async () => {
    const shop = await workshop();
    const path = join(shop.folder, "yo.exe");
    await compile(path, { cross: { target: target.bun, runtime: await unpackRuntime(target, shop.folder) } });
    const before = readFileSync(path);
    await signForWindows(path, shop.credentials(), systemTools);
    expect(await shop.verify(path)).toContain("Signature verification: ok");

    const header = before.readUInt32LE(0x3c);
    const sectionTable = header + 24 + before.readUInt16LE(header + 20);
    // Bun finds the program by this section's name, and not by its distance from the end of the file.
    expect(before.toString("latin1", sectionTable, sectionTable + 40 * before.readUInt16LE(header + 6))).toContain(
      ".bun",
    );
    const after = readFileSync(path);
    expect(after.subarray(sectionTable, before.length).equals(before.subarray(sectionTable))).toBe(true);
  },
  180_000,
);

import assert from "node:assert/strict";
import { type Manifest, parseManifest } from "../../../src/update/manifest.ts";
import { damage, type Language, mutateJson, mutateText } from "../mutate.ts";
import type { Target } from "../target.ts";

const file = { size: 10, sha256: "0".repeat(64), target: "x86_64-unknown-linux-gnu" };
const SAMPLE: Manifest = {
  format: 1,
  name: "yo",
  version: "1.2.3-rc.1",
  publicKey: "AAAA",
  notes: "- Quicker",
  omitted: [{ what: "macOS signatures", tool: "rcodesign" }],
  executables: [{ ...file, path: "yo", linkage: { libraries: ["libc.so.6"], minimumOs: "glibc 2.17" } }],
  artifacts: [
    { ...file, name: "yo.tar.gz", kind: "archive" },
    { ...file, name: "yo.patch", kind: "patch", from: { version: "1.2.2", sha256: file.sha256 } },
  ],
};
const tokens = [...'{}[]",:\\.-+v1', "null", "../", '"format":', '"version":'];
const DOCUMENT: Language = { samples: [JSON.stringify(SAMPLE)], tokens, longest: 1024 * 1024 };
const VALUE: Language = { samples: [SAMPLE.version, file.sha256, "yo.tar.gz"], tokens, longest: 1000 };

export const target: Target = {
  generate(random) {
    if (random.oneIn(4)) return Buffer.from(mutateText(random, DOCUMENT));
    const json = Buffer.from(mutateJson(SAMPLE, random, 20, () => mutateText(random, VALUE)));
    return random.oneIn(10) ? damage(json, random) : json;
  },
  check(input) {
    const { version, executables, artifacts } = parseManifest(input.toString());
    assert.match(version, /^\d+\.\d+\.\d+(?:-[\w.-]+)?$/);
    for (const { size, sha256 } of [...executables, ...artifacts]) {
      assert(Number.isSafeInteger(size) && size > 0 && /^[\da-f]{64}$/.test(sha256), "an entry has no digest");
    }
    const names = [...executables.map(({ path }) => path), ...artifacts.map(({ name }) => name)];
    for (const name of names) assert(typeof name === "string" && name !== "", "an entry has no name");
  },
};

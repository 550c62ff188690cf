// Stands in for lipo, pkgbuild, productbuild and rcodesign: `apple-program.ts NAME ARGS…`. It takes only the options
// of each one's manual, needs the files that they name, and writes JSON where the real one writes Apple's formats.
import { appendFileSync, lstatSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parseXml } from "@rgrove/parse-xml";

const [program, ...words] = process.argv.slice(2);
const step = program === "rcodesign" ? `${program} ${words.shift()}` : program;
const read = (path) => readFileSync(path, "utf8");
const change = (path, fields) => writeFileSync(path, JSON.stringify({ ...JSON.parse(read(path)), ...fields }));

function need(condition, problem) {
  if (!condition) throw new Error(`${step}: ${problem}`);
}

function parse(valued, flags = []) {
  const options = Object.fromEntries([
    ...valued.map((name) => [name, { type: "string" }]),
    ...flags.map((name) => [name, { type: "boolean" }]),
  ]);
  const { values, positionals } = parseArgs({ args: words, options, allowPositionals: true });
  need(positionals.length === 1, "expected one path");
  return [values, positionals[0]];
}

const STEPS = {
  lipo() {
    if (words[1] === "-verify_arch") {
      const slices = JSON.parse(read(words[0]));
      for (const arch of words.slice(2)) need(slices.join().includes(arch), `no ${arch}`);
      return;
    }
    need(words[0] === "-create" && words.at(-2) === "-output", "unknown flag");
    writeFileSync(words.at(-1), JSON.stringify(words.slice(1, -2).map(read)));
  },
  pkgbuild() {
    const [{ root, ...values }, out] = parse(["root", "identifier", "version", "install-location", "ownership"]);
    need(["recommended", "preserve", "preserve-other"].includes(values.ownership), "unknown ownership");
    const payload = {};
    for (const name of readdirSync(root, { recursive: true })) {
      const path = join(root, name);
      const stats = lstatSync(path);
      if (stats.isSymbolicLink()) payload[`/${name}`] = { link: readlinkSync(path) };
      else payload[`/${name}`] = { mode: stats.mode & 0o777, text: stats.isFile() ? read(path) : undefined };
    }
    writeFileSync(out, JSON.stringify({ ...values, payload }));
  },
  productbuild() {
    const [values, out] = parse(["distribution", "package-path"]);
    const reference = parseXml(read(values.distribution)).root.children.find(({ name }) => name === "pkg-ref");
    const component = JSON.parse(read(join(values["package-path"], reference.text)));
    need(component.identifier === reference.attributes.id, "the component has another identifier");
    writeFileSync(out, JSON.stringify(component));
  },
  "rcodesign sign"() {
    const [values, path] = parse(["p12-file", "p12-password-file"]);
    need(read(values["p12-password-file"]), "no password");
    change(path, { signedBy: readFileSync(values["p12-file"], "base64") });
  },
  "rcodesign notary-submit"() {
    const [values, path] = parse(["api-key-file", "max-wait-seconds"], ["wait"]);
    need(JSON.parse(read(values["api-key-file"])).key_id && JSON.parse(read(path)).signedBy, "not signed");
  },
  "rcodesign staple": () => change(parse([])[1], { stapled: true }),
};

appendFileSync(join(process.env.HOME, "steps"), `${step}\n`);
if (process.env.FAIL_AT === step) {
  console.error(process.env.FAIL_WITH);
  process.exit(1);
}
if (process.env.SIGNAL_AT === step) process.kill(process.ppid, process.env.SIGNAL);
else STEPS[step]();

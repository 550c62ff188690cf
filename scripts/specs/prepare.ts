import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packArchive, type Spec } from "../../src/manuals/specs/archive.ts";
import { ROOT } from "../dist/project.ts";
import { amendSpec } from "./amend.ts";
import { type FigNode, reduceSpec } from "./reduce.ts";
import { supplement } from "./supplement.ts";

export const SPECS_PACKAGE = "@withfig/autocomplete";
const PACKAGE = join(ROOT, "node_modules", SPECS_PACKAGE);
const OUTPUT = join(ROOT, ".cache", "specs.bin");
const NOTES = join(ROOT, "scripts", "specs", "notes");
const NOTE_FILES = readdirSync(NOTES)
  .filter((file) => file.endsWith(".txt"))
  .sort()
  .map((file) => join(NOTES, file));
const INPUTS = [
  ...NOTE_FILES,
  join(PACKAGE, "package.json"),
  ...[
    "scripts/specs/amend.ts",
    "scripts/specs/prepare.ts",
    "scripts/specs/reduce.ts",
    "scripts/specs/supplement.ts",
    "src/manuals/specs/archive.ts",
  ].map((path) => join(ROOT, path)),
];
/** Fig's `yo` is Yeoman, and `-` is no command. */
const LEFT_OUT = ["yo", "-"];
/** The subtrees of these three are most of the package, so they keep shorter descriptions. */
const CLOUD_SUBTREE = /^(aws|az|gcloud)\//;
const DESCRIPTION_LIMIT = 400;
const CLOUD_DESCRIPTION_LIMIT = 140;

/** A versioned spec is a folder with a file for each version, of which the newest is taken. */
function specFile(key: string): string | undefined {
  const base = join(PACKAGE, "build", key);
  if (existsSync(`${base}.js`)) return `${base}.js`;
  const files = existsSync(base) ? readdirSync(base) : [];
  const versions = files.flatMap((file) => /^(\d+\.\d+\.\d+)\.js$/.exec(file)?.[1] ?? []);
  const newest = versions.sort(Bun.semver.order).at(-1);
  return newest && join(base, `${newest}.js`);
}

function linksOf({ link, subcommands = [] }: Spec): string[] {
  return [...(link ? [link] : []), ...subcommands.flatMap(linksOf)];
}

async function reducePackage(): Promise<Map<string, Spec>> {
  const listed: string[] = (await import(join(PACKAGE, "build", "index.js"))).default;
  const keys = new Set(listed.filter((key) => !key.includes("/") && !LEFT_OUT.includes(key)));
  const specs = new Map<string, Spec>();
  // The loop also visits the keys that it adds.
  for (const key of keys) {
    const file = specFile(key);
    const fig: FigNode | undefined = file && (await import(file)).default;
    if (typeof fig !== "object") continue;
    const spec = reduceSpec(fig, CLOUD_SUBTREE.test(key) ? CLOUD_DESCRIPTION_LIMIT : DESCRIPTION_LIMIT);
    specs.set(key, amendSpec(key, spec));
    for (const link of linksOf(spec)) keys.add(link);
  }
  return specs;
}

/** Makes the file that the executable embeds, unless it ends with the digest of today's inputs. */
export async function prepareSpecs(): Promise<void> {
  const digest = INPUTS.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest();
  if (existsSync(OUTPUT) && readFileSync(OUTPUT).subarray(-digest.length).equals(digest)) return;
  const notes = NOTE_FILES.map((file) => readFileSync(file, "utf8")).join("\n");
  const archive = packArchive(supplement(await reducePackage(), notes));
  mkdirSync(dirname(OUTPUT), { recursive: true });
  // Staged and renamed, so that a build running beside this one never reads half a file.
  const staged = `${OUTPUT}.${process.pid}`;
  writeFileSync(staged, Buffer.concat([archive, digest]));
  renameSync(staged, OUTPUT);
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CMAPS_FOLDER, PDF_PACKAGE } from "../pdf-library.ts";
import { SPECS_PACKAGE } from "../specs/prepare.ts";
import { ROOT } from "./project.ts";

const MODULES = join(ROOT, "node_modules");

/** The folders of the packages that Bun's metafile lists as bundled. */
function bundledPackages(metafile: string): string[] {
  const inputs = Object.keys(JSON.parse(readFileSync(metafile, "utf8")).inputs);
  const folders = inputs.flatMap(
    (path) => /node_modules\/((?:.*node_modules\/)?(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  return [...new Set(folders)].sort();
}

/** A package with no licence file may give its credits in a comment at the top of its code. */
function licenceTexts(folder: string, main: string | undefined): string[] {
  const read = (file: string): string => readFileSync(join(MODULES, folder, file), "utf8").trim();
  const files = readdirSync(join(MODULES, folder)).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length > 0 || !main?.endsWith(".js")) return files.sort().map(read);
  return /^\/\*!.*?\*\//s.exec(read(main)) ?? [];
}

function packageNotice(folder: string): string {
  const { name, version, license, main } = JSON.parse(readFileSync(join(MODULES, folder, "package.json"), "utf8"));
  const texts = licenceTexts(folder, main).map((text) => `\`\`\`\`text\n${text}\n\`\`\`\``);
  return [`## ${name} ${version}`, `Licence: ${license}. Source: https://www.npmjs.com/package/${name}`, ...texts].join(
    "\n\n",
  );
}

/** Bun's packages hold no licence file. Its own statement, which covers what it links, comes with its types. */
function bunNotice(): string {
  const page = readFileSync(join(MODULES, "bun-types/docs/project/license.mdx"), "utf8");
  const statement = page
    .replace(/^---\n.*?\n---\n/s, "")
    .replace(/^#/gm, "##")
    .trim();
  return `## Bun ${Bun.version}\n\nSource: https://github.com/oven-sh/bun/tree/bun-v${Bun.version}\n\n${statement}`;
}

/** unpdf bundles PDF.js without its licence. */
function pdfJsNotice(): string {
  const licence = readFileSync(join(import.meta.dirname, "apache-2.0.txt"), "utf8").trim();
  const credit = "Copyright Mozilla Foundation. Licence: Apache-2.0. Source: https://github.com/mozilla/pdf.js";
  const change = "yo changes it to report fonts that map to no characters.";
  return `## PDF.js\n\n${credit}\n\n${change}\n\n\`\`\`\`text\n${licence}\n\`\`\`\``;
}

function cMapsNotice(): string {
  const licence = readFileSync(join(CMAPS_FOLDER, "LICENSE"), "utf8").trim();
  const credit =
    "As packed by PDF.js. Licence: BSD-3-Clause. Source: https://github.com/adobe-type-tools/cmap-resources";
  return `## Adobe CMap resources\n\n${credit}\n\n\`\`\`\`text\n${licence}\n\`\`\`\``;
}

export function thirdPartyNotices(metafile: string): string {
  const head = "# Third-party notices\n\nThe yo executable contains the software below.";
  // The specs and PDF.js are embedded as data, so the metafile does not name their packages.
  const packages = [SPECS_PACKAGE, PDF_PACKAGE, ...bundledPackages(metafile)];
  return `${[head, bunNotice(), pdfJsNotice(), cMapsNotice(), ...packages.map(packageNotice)].join("\n\n")}\n`;
}

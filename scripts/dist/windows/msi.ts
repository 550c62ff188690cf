import { createHash } from "node:crypto";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RECEIPT_FILE } from "../../../src/update/receipt.ts";
import type { ArchiveEntry } from "../archive.ts";
import { type BuiltTarget, digestOf } from "../built.ts";
import type { Plan } from "../plan.ts";
import { fillTemplate } from "../template.ts";
import type { Tools } from "../tools.ts";
import { msiVersion } from "./msi-version.ts";

export { msiVersion };

export const MSI_TOOLS: readonly string[] = ["wixl", "msibuild"];

// Nothing of the machine or the moment goes in, so that two builds give the same bytes.
const FILE_TIME = new Date(Date.UTC(2000, 0, 1));
const SUMMARY_TIME = "2000/01/01 00:00:00";
const PLATFORMS = { x64: "x64", arm64: "Arm64" } as const;

/** What wixl 0.101 has no elements for: the PATH entry, and yo-update.exe as a copy made while installing. */
const QUERIES = [
  "CREATE TABLE `Environment` (`Environment` CHAR(72) NOT NULL, `Name` CHAR(255) NOT NULL LOCALIZABLE, `Value` CHAR(255) LOCALIZABLE, `Component_` CHAR(72) NOT NULL PRIMARY KEY `Environment`)",
  // = sets it, - takes it out on removal, * means the system's, and [~] is the value so far.
  "INSERT INTO `Environment` (`Environment`, `Name`, `Value`, `Component_`) VALUES ('Path', '=-*PATH', '[~];[Bin]', 'Path')",
  "CREATE TABLE `DuplicateFile` (`FileKey` CHAR(72) NOT NULL, `Component_` CHAR(72) NOT NULL, `File_` CHAR(72) NOT NULL, `DestName` CHAR(255) LOCALIZABLE, `DestFolder` CHAR(72) PRIMARY KEY `FileKey`)",
  "INSERT INTO `DuplicateFile` (`FileKey`, `Component_`, `File_`, `DestName`, `DestFolder`) VALUES ('Updater', 'Executable', 'yo.exe', 'yo-upd~1.exe|yo-update.exe', 'Bin')",
  ...Object.entries({
    RemoveEnvironmentStrings: 3300,
    RemoveDuplicateFiles: 3400,
    DuplicateFiles: 4210,
    WriteEnvironmentStrings: 5200,
  }).map(
    ([action, at]) => `INSERT INTO \`InstallExecuteSequence\` (\`Action\`, \`Sequence\`) VALUES ('${action}', ${at})`,
  ),
];

/** wixl drops IncludeMaximum, so the row is written again with 768, which includes both ends of the range. */
function upgradeQueries(upgradeCode: string, version: string): string[] {
  const columns = "`UpgradeCode`, `VersionMin`, `VersionMax`, `Attributes`, `ActionProperty`";
  return [
    "DELETE FROM `Upgrade` WHERE `ActionProperty` = 'OLDER_FOUND'",
    `INSERT INTO \`Upgrade\` (${columns}) VALUES ('{${upgradeCode}}', '0.0.0', '${version}', 768, 'OLDER_FOUND')`,
  ];
}

/** A version 8 UUID: the same for the same seed, and different for any other. */
function derivedGuid(...seed: unknown[]): string {
  const hex = createHash("sha256").update(JSON.stringify(seed)).digest("hex").toUpperCase();
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

/** The summary stream in msibuild's import format. wixl's own has the time, a random code and no ARM64. */
function summaryTable(cpu: BuiltTarget["cpu"], packageCode: string): string {
  const [template, revision, created, saved] = [7, 9, 12, 13];
  const rows = [
    ["PropertyId", "Value"],
    ["i2", "l255"],
    ["_SummaryInformation", "PropertyId"],
    [template, `${PLATFORMS[cpu]};1033`],
    [revision, `{${packageCode}}`],
    [created, SUMMARY_TIME],
    [saved, SUMMARY_TIME],
  ];
  return rows.map((row) => `${row.join("\t")}\r\n`).join("");
}

function wixSource(documentIds: string[]): string {
  const component = (id: string): string =>
    `<Component Id="${id}" Guid="*" Win64="yes"><File Id="${id}" Name="$(var.${id})" Source="${id}" KeyPath="yes" /></Component>`;
  return fillTemplate("yo.wxs", {
    documents: documentIds.map(component).join("\n"),
    documentRefs: documentIds.map((id) => `<ComponentRef Id="${id}" />`).join("\n"),
  });
}

/** Writes an unsigned MSI to `path`. The documents go beside `bin`. */
export async function buildMsi(
  plan: Plan,
  target: BuiltTarget,
  documents: ArchiveEntry[],
  path: string,
  tools: Tools,
): Promise<void> {
  const named = documents.map((document, index) => ({ ...document, id: `document${index}` }));
  const files = {
    "yo.wxs": wixSource(named.map(({ id }) => id)),
    "yo.exe": readFileSync(target.executablePath),
    receipt: `${JSON.stringify({ format: 1, channel: "msi", version: plan.version }, null, 2)}\n`,
    ...Object.fromEntries(named.map(({ id, content }) => [id, content])),
  };
  // wixl fills these in after it has parsed the XML, so they need no quoting.
  const variables = {
    version: plan.version,
    msiVersion: msiVersion(plan.version),
    owner: plan.settings.repository.split("/")[0],
    homepage: plan.homepage,
    releasesUrl: plan.releasesUrl,
    upgradeCode: plan.settings.msi_upgrade_guid.toUpperCase(),
    pathGuid: plan.settings.msi_path_guid.toUpperCase(),
    receipt: RECEIPT_FILE,
    ...Object.fromEntries(named.map(({ id, path }) => [id, path])),
  };
  const queries = [...QUERIES, ...upgradeQueries(variables.upgradeCode, variables.msiVersion)];
  // Windows takes two packages with one code for the same file, so the codes follow all that goes in.
  const seed = [target.cpu, variables, queries, Object.values(files).map((content) => digestOf(Buffer.from(content)))];
  const defines = Object.entries({ ...variables, productCode: derivedGuid("product", seed) });
  const summary = summaryTable(target.cpu, derivedGuid("package", seed));

  const work = mkdtempSync(join(tmpdir(), "yo-msi-"));
  const options = { cwd: work, env: { TZ: "UTC" } };
  try {
    for (const [name, content] of Object.entries({ ...files, "summary.idt": summary })) {
      writeFileSync(join(work, name), content);
      utimesSync(join(work, name), FILE_TIME, FILE_TIME);
    }
    const flags = defines.flatMap(([name, value]) => ["-D", `${name}=${value}`]);
    await tools.run("wixl", ["--arch", "x64", ...flags, "-o", "yo.msi", "yo.wxs"], options);
    await tools.run("msibuild", ["yo.msi", "-i", "summary.idt", ...queries.flatMap((query) => ["-q", query])], options);
    copyFileSync(join(work, "yo.msi"), path);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

import { singleQuoted } from "../../src/shell/single-quoted.ts";
import type { BuiltTarget } from "./built.ts";
import { FILES, type Plan } from "./plan.ts";
import { fillTemplate } from "./template.ts";

export function renderShellInstaller(plan: Plan, built: BuiltTarget[]): string {
  const rows = built
    .filter(({ os }) => os !== "win32")
    .map(({ triple, archive, archiveFolder, archiveDigest }) =>
      [triple, archive, archiveFolder, archiveDigest.sha256].join(" "),
    );
  return fillTemplate(FILES.shell, {
    version: singleQuoted(plan.version),
    releasesUrl: singleQuoted(plan.releasesUrl),
    archives: singleQuoted(rows.join("\n")),
  });
}

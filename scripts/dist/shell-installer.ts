import type { BuiltTarget } from "./built.ts";
import { FILES, type Plan } from "./plan.ts";
import { fillTemplate } from "./template.ts";

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export function renderShellInstaller(plan: Plan, built: BuiltTarget[]): string {
  const rows = built
    .filter(({ os }) => os !== "win32")
    .map(({ triple, archive, archiveFolder, archiveDigest }) =>
      [triple, archive, archiveFolder, archiveDigest.sha256].join(" "),
    );
  return fillTemplate(FILES.shell, {
    version: quoted(plan.version),
    releasesUrl: quoted(plan.releasesUrl),
    archives: quoted(rows.join("\n")),
  });
}

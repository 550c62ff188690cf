import { chmodSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { RECEIPT_FILE } from "../../../src/update/receipt.ts";
import type { ArchiveEntry } from "../archive.ts";
import type { Plan } from "../plan.ts";
import { shellFiles } from "../shell-files.ts";

/** src/update/channel.ts knows a pkg install by these paths, and names them in its advice. */
const PREFIX = "/usr/local/yo";
const BIN = `${PREFIX}/bin`;
export const INSTALLED_EXECUTABLE = `${BIN}/yo`;
/** /etc is a link to /private/etc, and a package should not lay a folder over a link. */
const PATH_ENTRY = "/private/etc/paths.d/yo";

function placeOf(document: string): string {
  // man looks in share/man beside each bin on PATH.
  if (document.endsWith(".1")) return `${PREFIX}/share/man/man1/${document}`;
  return document.startsWith("completions/") ? `${PREFIX}/share/${document}` : `${PREFIX}/share/doc/${document}`;
}

/** Lays out under `root` all that the package installs but the executable. A document replaces a shell file of its name. */
export function writePayload(root: string, { version }: Plan, documents: readonly ArchiveEntry[]): void {
  const receipt = { format: 1, channel: "pkg", version, installDir: BIN, files: ["yo", "yo-update"] };
  const files: ArchiveEntry[] = [
    { path: `${BIN}/${RECEIPT_FILE}`, content: `${JSON.stringify(receipt, null, 2)}\n` },
    { path: PATH_ENTRY, content: `${BIN}\n` },
    ...[...shellFiles(), ...documents].map(({ path, content }) => ({ path: placeOf(path), content })),
  ];
  for (const { path, content } of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  // The package records these modes for root's copies, so the builder's umask must not reach them.
  chmodSync(root, 0o755);
  for (const entry of readdirSync(root, { recursive: true, withFileTypes: true })) {
    chmodSync(join(entry.parentPath, entry.name), entry.isDirectory() ? 0o755 : 0o644);
  }
  symlinkSync("yo", join(root, BIN, "yo-update"));
}

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Lends a folder that only this user can open. It is deleted afterwards, on Ctrl-C too. */
export async function withScratch<Result>(
  use: (folder: string) => Promise<Result>,
  prefix: string = join(tmpdir(), "yo-dist-"),
): Promise<Result> {
  const folder = resolve(mkdtempSync(prefix));
  const clean = (): void => rmSync(folder, { recursive: true, force: true });
  process.once("exit", clean);
  try {
    return await use(folder);
  } finally {
    process.off("exit", clean);
    clean();
  }
}

/** Secrets reach a tool as files, because any user can read its arguments. Returns the path. */
export function writeSecret(folder: string, name: string, content: Uint8Array | string): string {
  const path = join(folder, name);
  writeFileSync(path, content, { mode: 0o600 });
  return path;
}

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A folder for all the tests of a file, removed after the last. */
export function suiteFolder() {
  const folder = mkdtempSync(join(tmpdir(), "yo-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

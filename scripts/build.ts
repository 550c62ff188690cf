import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { compile } from "./compile.ts";
import { ROOT } from "./dist/project.ts";

const name = process.platform === "win32" ? "yo.exe" : "yo";

mkdirSync(join(ROOT, "dist"), { recursive: true });
// Staged and renamed, because a running executable cannot be overwritten.
const stage = mkdtempSync(join(ROOT, "dist", ".build-"));
try {
  await compile(join(stage, name));
  renameSync(join(stage, name), join(ROOT, "dist", name));
  console.error(`Built dist/${name}`);
} finally {
  rmSync(stage, { recursive: true, force: true });
}

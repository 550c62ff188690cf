import { mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dir, "..");
const name = process.platform === "win32" ? "yo.exe" : "yo";

const FLAGS = [
  "--compile",
  "--bytecode",
  // Split modules load only when a command imports them.
  "--format=esm",
  "--splitting",
  "--minify",
  "--keep-names",
  // Nothing in the user's working directory may set variables or run code.
  "--no-compile-autoload-dotenv",
  "--no-compile-autoload-bunfig",
  "--compile-exec-argv=--use-system-ca",
];

mkdirSync(join(root, "dist"), { recursive: true });
// Staged and renamed, because a running executable cannot be overwritten.
const stage = mkdtempSync(join(root, "dist", ".build-"));
try {
  const command = [process.execPath, "build", ...FLAGS, "src/main.ts", "--outfile", join(stage, name)];
  const { exitCode } = Bun.spawnSync(command, { cwd: root, stdout: "inherit", stderr: "inherit" });
  if (exitCode === 0) renameSync(join(stage, name), join(root, "dist", name));
  process.exitCode = exitCode;
} finally {
  rmSync(stage, { recursive: true, force: true });
}

// npm runs this before it packs a clone, as `npm install git+…` does, and also after every install in a checkout.
import { spawnSync } from "node:child_process";
import { copyFileSync, realpathSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const { INIT_CWD = root, npm_command: command, npm_config_global: isGlobal } = process.env;
const startedHere = `${realpathSync(INIT_CWD)}${sep}`.startsWith(`${root}${sep}`);
const onlyFetchesDependencies = command === "ci" || (startedHere && command !== "pack" && isGlobal !== "true");

if (!onlyFetchesDependencies) {
  // The build's own dependencies belong in the clone, wherever the outer install is going.
  const env = { ...process.env, npm_config_global: "false", npm_config_location: "project", npm_config_prefix: "" };
  const { status } = spawnSync(process.execPath, ["scripts/bootstrap.mjs", "build"], {
    cwd: root,
    env,
    stdio: [0, 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
  // npm makes a command only for a file that has the exact name given under `bin`.
  if (process.platform === "win32") copyFileSync(join(root, "dist", "yo.exe"), join(root, "dist", "yo"));
}

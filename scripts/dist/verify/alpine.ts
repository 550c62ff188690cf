import { ROOT } from "../project.ts";
import type { Target } from "../targets.ts";
import type { Tools } from "../tools.ts";

const IMAGE = "node:24-alpine";
/** The host's node_modules holds the wrong Bun, so the container installs its own in a copy of the project. */
const SCRIPT = `mkdir /project && cd /project &&
tar -C /source -cf - package.json package-lock.json tsconfig.json installers npm scripts src | tar -xf - &&
exec npm run -s dist -- verify --out /release --settings /dist.toml "$@"`;

export interface AlpineRun {
  folder: string;
  settings: string;
  target: Target;
  named: readonly string[];
}

/** Runs `dist verify` in a container, and returns what it printed. GitHub's actions cannot run in one on ARM64. */
export function verifyInAlpine(tools: Tools, { folder, settings, target, named }: AlpineRun): Promise<string> {
  const mounts = [`${ROOT}:/source`, `${folder}:/release`, `${settings}:/dist.toml`];
  return tools.run("docker", [
    ...["run", "--rm", "--init", "--platform", target.cpu === "x64" ? "linux/amd64" : "linux/arm64"],
    ...mounts.flatMap((mount) => ["--volume", `${mount}:ro`]),
    ...[IMAGE, "sh", "-c", SCRIPT, "sh", "--target", target.triple],
    ...named.flatMap((name) => ["--channel", name]),
  ]);
}

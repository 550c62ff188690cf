// Quick stand-ins for a release: real archives and the real installer around a tiny script.
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tarGz } from "../../scripts/dist/archive.ts";
import { digestOf } from "../../scripts/dist/built.ts";
import { makePlan } from "../../scripts/dist/plan.ts";
import { readSettings } from "../../scripts/dist/settings.ts";
import { renderShellInstaller } from "../../scripts/dist/shell-installer.ts";
import { releaseHost } from "./release-host.ts";
import { root, sandbox, temporaryFolder } from "./yo.ts";

export const BASIC_TOOLS = "awk cat chmod cut grep gzip ln mkdir mktemp mv readlink rm rmdir sed tail tar uname".split(
  " ",
);

/** Each target's `yo` prints its version and target, or runs `body`. */
export function tinyRelease({ version = "1.0.0", body } = {}) {
  const folder = temporaryFolder();
  const plan = makePlan(readSettings(join(root, "dist.toml")), { version });
  const built = plan.targets.map((target) => {
    const content = `#!/bin/sh\n${body ?? `echo yo ${version} ${target.triple}`}\n`;
    const archive = tarGz([{ path: `${target.archiveFolder}/yo`, content, executable: true }]);
    writeFileSync(join(folder, target.archive), archive);
    return { ...target, archiveDigest: digestOf(archive) };
  });
  writeFileSync(join(folder, "dist-manifest.json"), JSON.stringify({ version }));
  writeFileSync(join(folder, "yo-installer.sh"), renderShellInstaller(plan, built));
  return folder;
}

export const installerIn = (release) => readFileSync(join(release, "yo-installer.sh"), "utf8");

/** A new user whose PATH holds only `tools`, the applets of `busybox`, and the scripts in `fakes`. */
export function installingUser({
  release = tinyRelease(),
  tools = [...BASIC_TOOLS, "curl", Bun.which("sha256sum") ? "sha256sum" : "shasum"],
  busybox = [],
  fakes = {},
  folder,
  env,
} = {}) {
  const host = releaseHost(release);
  const home = temporaryFolder();
  const bin = join(home, "tools");
  mkdirSync(bin);
  for (const [name, body] of Object.entries(fakes)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  for (const name of busybox) symlinkSync(Bun.which("busybox"), join(bin, name));
  for (const name of tools) if (!existsSync(join(bin, name))) symlinkSync(Bun.which(name), join(bin, name));
  const dir = join(home, folder ?? ".local/bin");
  const settings = { PATH: bin, YO_RELEASES_URL: host.url, ...(folder && { YO_INSTALL_DIR: dir }), ...env };
  const box = sandbox({ home, env: settings });
  return {
    ...box,
    host,
    dir,
    install: ({ shell: [shell, ...args] = ["sh"], script = installerIn(release), env } = {}) =>
      box.exec(Bun.which(shell), args, { stdin: script, env }),
    installed: async (name = "yo") => (await box.exec(join(dir, name), ["--version"])).stdout,
    receipt: () => JSON.parse(readFileSync(join(dir, ".yo-receipt.json"), "utf8")),
  };
}

import { copyFileSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startRegistry } from "./support/registry.ts";
import { BUILD_TIMEOUT, hostRelease } from "./support/release.ts";
import { releaseHost } from "./support/release-host.ts";
import { executable, root, sandbox } from "./support/yo.ts";

function refusal({ code, stdout, stderr }) {
  expect(code, stdout + stderr).not.toBe(0);
  const { error } = JSON.parse(stdout.split("\n").find((line) => line.startsWith("{")));
  expect(error.code).toBe("managed");
  return error.hint;
}

test.each([
  ["Cellar/yo/1.0.0/bin", undefined, "brew upgrade", "brew uninstall"],
  ["moved-msi", "msi", ".msi", "Settings"],
  ["moved-pkg", "pkg", ".pkg", "/usr/local/yo"],
])(
  "in %s, reached by a link, it gives the channel's step and touches nothing",
  async (name, channel, upgrade, remove) => {
    const user = sandbox();
    const [folder, link] = [join(user.home, name), join(user.home, "yo")];
    mkdirSync(folder, { recursive: true });
    copyFileSync(executable, join(folder, "yo"));
    symlinkSync(join(folder, "yo"), link);
    if (channel) user.write(`${name}/.yo-receipt.json`, JSON.stringify({ format: 1, channel }));
    const before = readdirSync(folder);
    for (const [args, step] of [
      [[], upgrade],
      [["--rollback"], upgrade],
      [["--uninstall"], remove],
    ]) {
      const result = await user.exec(link, ["update", "--json", ...args]);
      expect(result.code).toBe(2);
      expect(refusal(result)).toContain(step);
    }
    expect(readdirSync(folder)).toEqual(before);
  },
);

describe("installed from a registry", async () => {
  const programs = { pnpm: join(root, "node_modules/.bin/pnpm"), bun: process.execPath };
  const registry = await startRegistry();
  const name = `${Bun.TOML.parse(await Bun.file(join(root, "dist.toml")).text()).npm_scope}/yo`;
  let release = "";
  beforeAll(async () => {
    release = await hostRelease();
    await Promise.all(readdirSync(join(release, "npm")).map((file) => registry.publish(join(release, "npm", file))));
  }, BUILD_TIMEOUT);
  afterAll(registry.close);

  test.each([
    ["npm install -g --prefix=global", "global/bin/yo-update", "Run: npm install -g"],
    ["npm install", "node_modules/.bin/yo-update", "run: npm install"],
    ["npm install --omit=optional", "node_modules/.bin/yo-update", "such as: npm install -g"],
    ["npx --yes", undefined, "Run: npx"],
    ["pnpm add", "node_modules/.bin/yo-update", "run: pnpm add"],
    ["pnpm add -g", "pnpm/yo-update", "Run: pnpm add -g"],
    ["pnpm dlx", undefined, "Run: pnpm dlx"],
    ["bun add", "node_modules/.bin/yo-update", "run: bun add"],
    ["bun add -g", ".bun/bin/yo-update", "Run: bun add -g"],
    ["bun x", undefined, "Run: bunx"],
  ])("%s", async (command, updater, step) => {
    const user = sandbox({ env: { ...registry.env, YO_RELEASES_URL: releaseHost(release).url } });
    user.write("package.json", "{}");
    const PNPM_HOME = join(user.home, "pnpm");
    const env = { PNPM_HOME, PATH: `${PNPM_HOME}:${registry.env.PATH}`, TMPDIR: user.home };
    const [program, ...args] = command.split(" ");
    const manager = (...more) => user.exec(programs[program] ?? program, [...args, name, ...more], { env });
    if (updater) expect(await manager()).toMatchObject({ code: 0 });
    const result = await (updater ? user.exec(join(user.home, updater), ["--json"]) : manager("update", "--json"));
    expect(refusal(result)).toContain(`${step} ${name}@latest`);
  });
});

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { startRegistry } from "./support/registry.ts";
import { BUILD_TIMEOUT, hostRelease } from "./support/release.ts";
import { releaseHost } from "./support/release-host.ts";
import { root, sandbox, testWith } from "./support/yo.ts";

const ANSWERED = { code: 0, stdout: `${DEFAULT_REPLY}\n` };
const PNPM = join(root, "node_modules/.bin/pnpm");
const LOCAL = "node_modules/.bin/yo";
const wrapper = `${Bun.TOML.parse(readFileSync(join(root, "dist.toml"), "utf8")).npm_scope}/yo`;
const registry = await startRegistry();
const tarballs = [];
let release = "";

beforeAll(async () => {
  release = await hostRelease();
  tarballs.push(...readdirSync(join(release, "npm")).map((name) => join(release, "npm", name)));
  await Promise.all(tarballs.map(registry.publish));
}, BUILD_TIMEOUT);
afterAll(registry.close);

async function newUser(env, manifest = {}) {
  const user = sandbox({ config: (await mockProvider()).config(), env: { ...registry.env, ...env } });
  user.write("package.json", JSON.stringify(manifest));
  return {
    ...user,
    async install(program, ...args) {
      const { code, stdout, stderr } = await user.exec(program, args);
      expect(code, stdout + stderr).toBe(0);
    },
    ask: (command = LOCAL) => user.exec(join(user.home, command), ["ask", "name a river"]),
    isScript: (path) => readFileSync(join(user.home, path)).toString("latin1", 0, 2) === "#!",
  };
}

test("npx answers", async () => {
  const user = await newUser();
  expect(await user.exec("npx", ["--yes", wrapper, "ask", "name a river"])).toMatchObject(ANSWERED);
});

test("a global install puts the executable in place of both launchers, and uninstalls", async () => {
  const user = await newUser();
  await user.install("npm", "install", "-g", "--prefix=global", wrapper);
  expect(await user.ask("global/bin/yo")).toMatchObject(ANSWERED);
  expect(["global/bin/yo", "global/bin/yo-update"].map(user.isScript)).toEqual([false, false]);
  await user.install("npm", "uninstall", "-g", "--prefix=global", wrapper);
  expect(readdirSync(join(user.home, "global/bin"))).toEqual([]);
});

test("the tarballs install offline", async () => {
  const user = await newUser();
  await user.install("npm", "install", "--offline", ...tarballs);
  expect(await user.ask()).toMatchObject(ANSWERED);
});

test("the launcher answers under --ignore-scripts", async () => {
  const user = await newUser();
  await user.install("npm", "install", "--ignore-scripts", wrapper);
  expect(user.isScript(LOCAL)).toBe(true);
  expect(await user.ask()).toMatchObject({ ...ANSWERED, stderr: "" });
});

test("after --omit=optional the executable is downloaded once", async () => {
  const host = releaseHost(release);
  const user = await newUser({ YO_RELEASES_URL: host.url });
  await user.install("npm", "install", "--omit=optional", wrapper);
  expect(await user.ask()).toMatchObject({ ...ANSWERED, stderr: expect.stringContaining("Downloading") });
  expect(await user.ask()).toMatchObject({ ...ANSWERED, stderr: "" });
  expect(host.requests.filter(({ origin, path }) => origin === "assets" && path.endsWith(".tar.gz"))).toHaveLength(1);
});

test.for(
  [
    ["pnpm", PNPM, false],
    ["pnpm", PNPM, true],
    ["Bun", process.execPath, false],
    ["Bun", process.execPath, true],
  ].map(([name, program, scripts]) => ({ name, program, scripts })),
)(
  "$name installs it (scripts allowed: $scripts)",
  async ({ program, scripts }) => {
    const allowed = scripts ? [wrapper] : [];
    const user = await newUser({}, { trustedDependencies: allowed, pnpm: { onlyBuiltDependencies: allowed } });
    await user.install(program, "add", wrapper);
    expect(await user.ask()).toMatchObject(ANSWERED);
    expect(user.isScript(`node_modules/${wrapper}/bin/yo`)).toBe(!scripts);
  },
  BUILD_TIMEOUT,
);

testWith("git")(
  "installing the last commit from git builds a yo that answers",
  async ({ skip }) => {
    skip(!existsSync(join(root, ".git")), "needs a git clone");
    // The build's dependencies come as they did for this checkout, and nearly all from the cache that it filled.
    const setting = (name) => execFileSync("npm", ["config", "get", name], { encoding: "utf8" }).trim();
    const user = await newUser({
      npm_config_prefer_offline: "true",
      npm_config_cache: setting("cache"),
      npm_config_registry: setting("registry"),
      NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    });
    user.write(".gitconfig", "[safe]\ndirectory = *\n");
    await user.install("npm", "install", `git+${pathToFileURL(root)}`);
    expect(await user.ask()).toMatchObject(ANSWERED);
  },
  BUILD_TIMEOUT,
);

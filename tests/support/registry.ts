// A real npm registry on loopback. It has no uplink, so it serves only what a test publishes.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "./yo.ts";

const SERVER = `
require("verdaccio").runServer(JSON.parse(process.argv[1])).then((server) =>
  server.listen(0, "127.0.0.1", () => console.log(server.address().port)));
process.stdin.on("end", () => process.exit()).resume();`;

/** The real Node: under `bun --bun`, the first `node` on PATH is Bun. */
export const PATH_WITH_NODE = process.env.PATH.split(":")
  .filter((folder) => !/bun-node|node_modules/.test(folder))
  .join(":");

/** `env` points npm, pnpm and Bun at it. Call `close` when done. */
export async function startRegistry() {
  const folder = mkdtempSync(join(tmpdir(), "yo-registry-"));
  const config = {
    self_path: join(folder, "config.yaml"),
    storage: join(folder, "storage"),
    uplinks: {},
    packages: { "**": { access: "$all", publish: "$all" } },
    max_body_size: "200mb",
    web: { enable: false },
    log: { type: "stdout", level: "silent" },
  };
  const bare = { PATH: PATH_WITH_NODE, HOME: folder };
  const server = spawn("node", ["-e", SERVER, JSON.stringify(config)], {
    cwd: root,
    env: bare,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  if (server.exitCode !== null) throw new Error("The registry did not start.");
  const address = `//127.0.0.1:${Number(line)}/`;
  const url = `http:${address}`;
  const env = {
    PATH: PATH_WITH_NODE,
    npm_config_registry: url,
    BUN_CONFIG_REGISTRY: url,
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
  };
  // npm will not publish without a token, though this registry asks for none.
  const npmrc = `${address}:_authToken=anonymous\n`;
  writeFileSync(join(folder, ".npmrc"), npmrc);
  return {
    env,
    publish: (tarball) =>
      promisify(execFile)("npm", ["publish", "--tag=latest", tarball], { cwd: folder, env: { ...bare, ...env } }),
    close() {
      server.kill("SIGKILL");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

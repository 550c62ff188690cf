import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import semver from "semver";
import { decodeText } from "../../../src/system/decode.ts";
import { messageOf } from "../../../src/system/errors.ts";
import { FILES } from "../plan.ts";
import { withScratch } from "../scratch.ts";
import { type Context, retrying, safeAddress, secret, TransientFailure, variable } from "./context.ts";
import type { Release } from "./release.ts";

/** A Homebrew tap or a Scoop bucket: a git repository with one file that names the current version. */
export interface Tap {
  repository: string;
  file: string;
  /** Where its package manager looks, in order, before it falls back to the top folder. */
  folders: [string, ...string[]];
}

const VERSION_FIELD = /(?:^\s*version |"version"\s*:\s*)"([^"]+)"/m;
const AUTHOR = { name: "github-actions[bot]", email: "41898282+github-actions[bot]@users.noreply.github.com" };

/** Those that this release has a file for. Each holds one version, so a prerelease goes to neither. */
export function tapsOf({ plan: { settings }, manifest, isPrerelease }: Release): Tap[] {
  const taps: Tap[] = [
    { repository: settings.homebrew_tap, file: FILES.homebrew, folders: ["Formula", "HomebrewFormula"] },
    { repository: settings.scoop_bucket, file: FILES.scoop, folders: ["bucket"] },
  ];
  return isPrerelease ? [] : taps.filter(({ file }) => manifest.artifacts.some(({ name }) => name === file));
}

const serverOf = (context: Context): string =>
  safeAddress(variable(context, "GITHUB_SERVER_URL") ?? "https://github.com", "GITHUB_SERVER_URL");

/** The token goes through the environment, and this machine's own logins, hooks and rewritten addresses stay out. */
function gitEnvironment(context: Context): Record<string, string> {
  const login = Buffer.from(`x-access-token:${secret(context, "YO_TAP_TOKEN")}`).toString("base64");
  const settings = Object.entries({
    [`http.${serverOf(context)}/.extraHeader`]: `Authorization: Basic ${login}`,
    "credential.helper": "",
    "http.lowSpeedLimit": "1",
    "http.lowSpeedTime": "60",
    "core.autocrlf": "false",
    "init.defaultBranch": "main",
    "user.name": AUTHOR.name,
    "user.email": AUTHOR.email,
  });
  const pairs = settings.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${index}`, key],
    [`GIT_CONFIG_VALUE_${index}`, value],
  ]);
  return {
    ...Object.fromEntries(pairs),
    GIT_CONFIG_COUNT: String(settings.length),
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_TERMINAL_PROMPT: "0",
    GIT_ASKPASS: "",
  };
}

/** A new folder would hide the files that a repository keeps at its top. */
function placeIn(clone: string, { file, folders }: Tap): string {
  const existing = folders.find((folder) => existsSync(join(clone, folder)));
  const isFlat = readdirSync(clone).some((name) => !name.startsWith(".") && extname(name) === extname(file));
  return join(clone, existing ?? (isFlat ? "" : folders[0]), file);
}

/** With `dryRun` it goes as far as a push that sends nothing, which shows that the token may write. */
export function updateTap(release: Release, tap: Tap, context: Context, dryRun: boolean): Promise<string> {
  const { name, version } = release.plan;
  const env = gitEnvironment(context);
  const content = readFileSync(join(release.folder, tap.file));
  const attempt = async (cwd: string): Promise<string> => {
    const git = (...args: string[]): Promise<string> =>
      context.tools.run("git", args, { cwd, env }).catch((error: unknown) => {
        throw new TransientFailure(
          `Could not update ${tap.repository}. ${messageOf(error)}`,
          `Check that ${tap.repository} exists and that YO_TAP_TOKEN may push to it, then run this again.`,
        );
      });
    await git("clone", "--quiet", "--depth=1", `${serverOf(context)}/${tap.repository}.git`, ".");
    const path = placeIn(cwd, tap);
    const current = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
    if (current.equals(content)) return `${tap.repository} already has ${version}.`;
    const held = semver.valid(VERSION_FIELD.exec(decodeText(current))?.[1]);
    if (held && semver.gt(held, version)) return `${tap.repository} stays at ${held}, which is newer.`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    await git("add", "--", path);
    await git("commit", "--quiet", "--message", `${name} ${version}`);
    await git("push", "--quiet", ...(dryRun ? ["--dry-run"] : []), "origin", "HEAD");
    return `${dryRun ? "Would push" : "Pushed"} ${tap.file} ${version} to ${tap.repository}.`;
  };
  return retrying(context, () => withScratch(attempt));
}

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { messageOf, YoError } from "../../../src/system/errors.ts";
import { asRecord, asString } from "../../../src/system/json.ts";
import { integrityOf } from "../built.ts";
import { withScratch } from "../scratch.ts";
import { type Context, retrying, safeAddress, secret, TransientFailure, variable } from "./context.ts";
import { jsonOf, send } from "./http.ts";
import type { Release } from "./release.ts";

const SCAN_MINUTES = 30;
/** npm's answer to a version that it has taken, but does not list yet. */
const BEING_SCANNED = /cannot publish over (?:the )?previously (?:staged|published) version/i;

interface Package {
  name: string;
  tarball: string;
}

interface PackageState extends Package {
  isPublished: boolean;
  /** The dist-tag that it goes to. */
  tag: string;
}

/** Trusted publishing and provenance both need the workflow's `id-token: write`. */
export const hasWorkflowIdentity = (context: Context): boolean =>
  Boolean(variable(context, "ACTIONS_ID_TOKEN_REQUEST_URL") && variable(context, "ACTIONS_ID_TOKEN_REQUEST_TOKEN"));

/** Where npm's own settings send this scope. */
export async function registryAddress({ plan }: Release, { tools }: Context): Promise<string> {
  const output = await tools.run("npm", ["config", "get", `${plan.settings.npm_scope}:registry`, "registry"]);
  const values = output.split("\n").map((line) => line.slice(line.indexOf("=") + 1).trim());
  return safeAddress(values.find((value) => value && value !== "undefined") ?? "", "npm's registry setting");
}

/** One version's packages on npm. */
export class Registry {
  constructor(
    private readonly release: Release,
    private readonly address: string,
    private readonly context: Context,
  ) {}

  /** The wrapper comes last, so that nobody can install it before the package that it needs. */
  private get packages(): Package[] {
    const { plan, folder } = this.release;
    return [...plan.targets, plan].map(({ npmPackage, npmTarball }) => ({
      name: npmPackage,
      tarball: join(folder, npmTarball),
    }));
  }

  /** Fails if any package is already there with other bytes. */
  look(isBackport: boolean): Promise<PackageState[]> {
    return Promise.all(this.packages.map((one) => this.stateOf(one, isBackport)));
  }

  async publish(isBackport: boolean, provenance: boolean): Promise<void> {
    const { packages } = this;
    for (const group of [packages.slice(0, -1), packages.slice(-1)]) {
      for (const one of group) await this.submit(one, isBackport, provenance);
      await this.waitForScan(group, isBackport);
    }
  }

  private async submit(one: Package, isBackport: boolean, provenance: boolean): Promise<void> {
    const id = `${one.name}@${this.release.plan.version}`;
    const { isPublished, tag } = await this.stateOf(one, isBackport);
    this.context.say(isPublished ? `${id} is already on npm.` : `Publishing ${id} as ${tag}`);
    if (isPublished) return;
    try {
      await this.runPublish(one, tag, provenance);
    } catch (error) {
      if (BEING_SCANNED.test(messageOf(error))) return;
      // Perhaps only the reply was lost.
      await this.context.pause(2_000);
      if ((await this.stateOf(one, isBackport)).isPublished) return;
      const hint = "Mend the cause above, then run this again. A package's first version needs NODE_AUTH_TOKEN.";
      throw new TransientFailure(`Could not publish ${id}. ${messageOf(error)}`, hint);
    }
  }

  /** npm hides a new version until it has scanned it, which usually takes five minutes. */
  private async waitForScan(group: Package[], isBackport: boolean): Promise<void> {
    for (let minutes = 0; ; minutes++) {
      const states = await Promise.all(group.map((one) => this.stateOf(one, isBackport)));
      const hidden = states.flatMap(({ name, isPublished }) => (isPublished ? [] : name)).join(", ");
      if (!hidden) return;
      if (minutes === SCAN_MINUTES) {
        const hint = "See on npmjs.com whether it is held for review. Run this again once it is listed.";
        throw new TransientFailure(`After ${minutes} minutes, npm still hides this version of ${hidden}.`, hint);
      }
      if (minutes === 0) this.context.say(`Waiting for npm to scan ${hidden}`);
      await this.context.pause(60_000);
    }
  }

  private async versionsOf(name: string): Promise<Record<string, unknown>> {
    const token = secret(this.context, "NODE_AUTH_TOKEN");
    // As npm does before it writes, this asks for a copy that is not from a cache.
    const url = `${this.address}/${name.replace("/", "%2f")}?write=true`;
    const reply = await send(url, {
      headers: { accept: "application/json", ...(token && { authorization: `Bearer ${token}` }) },
    });
    if (reply.status === 404) return {};
    if (reply.status === 200) return asRecord(asRecord(jsonOf(reply)).versions);
    throw new YoError(
      "auth",
      `GET ${url} failed with HTTP ${reply.status}.`,
      "Check NODE_AUTH_TOKEN and npm's registry setting.",
    );
  }

  private async stateOf(one: Package, isBackport: boolean): Promise<PackageState> {
    const { version } = this.release.plan;
    const versions = await retrying(this.context, () => this.versionsOf(one.name));
    const isPublished = Object.hasOwn(versions, version);
    if (isPublished && !isSameTarball(asRecord(asRecord(versions[version]).dist), readFileSync(one.tarball))) {
      throw new YoError(
        "refused",
        `${one.name}@${version} is already on npm with other bytes.`,
        "npm never replaces a version. Publish the folder that it came from, or release a new version.",
      );
    }
    const higher = Object.keys(versions).filter((other) => semver.valid(other) && semver.gt(other, version));
    const { isPrerelease } = this.release;
    const isOvertaken = higher.some((other) => (semver.prerelease(other) !== null) === isPrerelease);
    // A dist-tag may not read as a range, as `1.2` or `v1.2` would.
    const line = `${semver.major(version)}.${semver.minor(version)}`;
    if (isPrerelease) return { ...one, isPublished, tag: isOvertaken ? `next-${line}` : "next" };
    return { ...one, isPublished, tag: isOvertaken || isBackport ? `release-${line}` : "latest" };
  }

  /** With settings files of its own, so that no login that is stored on this machine is used. */
  private runPublish({ tarball }: Package, tag: string, provenance: boolean): Promise<string> {
    return withScratch((cwd) => {
      const token = secret(this.context, "NODE_AUTH_TOKEN");
      const [user, global] = [join(cwd, "user.npmrc"), join(cwd, "global.npmrc")];
      // npm fills in the variable itself, so the token is never on disk.
      writeFileSync(user, token ? `${this.address.replace(/^https?:/, "")}/:_authToken=\${NODE_AUTH_TOKEN}\n` : "");
      writeFileSync(global, "");
      const options = { tag, access: "public", registry: `${this.address}/`, userconfig: user, globalconfig: global };
      const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
      const args = [
        "publish",
        tarball,
        ...flags,
        "--ignore-scripts",
        "--no-dry-run",
        ...(provenance ? ["--provenance"] : []),
      ];
      return this.context.tools.run("npm", args, { cwd, env: { NODE_AUTH_TOKEN: token ?? "" } });
    });
  }
}

function isSameTarball({ integrity, shasum }: Record<string, unknown>, bytes: Buffer): boolean {
  const hashes = asString(integrity)
    ?.split(" ")
    .filter((hash) => hash.startsWith("sha512-"));
  if (hashes?.length) return hashes.includes(integrityOf(bytes));
  return shasum === createHash("sha1").update(bytes).digest("hex");
}

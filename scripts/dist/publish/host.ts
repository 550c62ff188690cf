import { readFileSync } from "node:fs";
import semver from "semver";
import { YoError } from "../../../src/system/errors.ts";
import { sha256 } from "../../../src/update/download.ts";
import { type Context, retrying, TransientFailure } from "./context.ts";
import { type GitHub, type GitHubAsset, type GitHubRelease, versionOf } from "./github.ts";
import { renderNotes } from "./notes.ts";
import { type Asset, assetsOf, type Release } from "./release.ts";

export interface Hosted {
  /** The public release with this tag, or else its oldest draft. */
  own: GitHubRelease | undefined;
  /** Left by a request that was repeated. */
  spareDrafts: GitHubRelease[];
  /** The tag of a higher stable release, which makes this one a backport. */
  newer: string | undefined;
}

/** One version's release on GitHub. Each method looks at what is there first, so any of them can be repeated. */
export class ReleaseHost {
  private readonly assets: Asset[];

  constructor(
    private readonly release: Release,
    private readonly github: GitHub,
    private readonly context: Context,
  ) {
    this.assets = assetsOf(release);
  }

  async look(): Promise<Hosted> {
    const all = await this.github.releases();
    const [own, ...others] = all
      .filter(({ tag_name }) => tag_name === this.release.tag)
      .sort((a, b) => Number(a.draft) - Number(b.draft) || a.id - b.id);
    const newer = all.find((other) => {
      const version = versionOf(other);
      return version && !other.draft && !other.prerelease && semver.gt(version, this.release.plan.version);
    });
    return { own, spareDrafts: others.filter(({ draft }) => draft), newer: newer?.tag_name };
  }

  /** The names of the assets that `hosted` lacks, or holds with other bytes. */
  async differences(hosted: GitHubRelease | undefined): Promise<string[]> {
    const present = hosted ? await this.github.assets(hosted) : [];
    const names: string[] = [];
    for (const asset of this.assets) {
      const found = present.find(({ name }) => name === asset.name);
      if (!found || !(await this.isSame(found, asset))) names.push(asset.name);
    }
    return names;
  }

  /** People may have downloaded a public release, so it is never mended. */
  async requireSame(published: GitHubRelease): Promise<void> {
    const names = await this.differences(published);
    if (names.length === 0) return;
    throw new YoError(
      "refused",
      `${this.release.tag} is already public, and these are missing there or differ: ${names.join(", ")}.`,
      "A public release is never changed. Publish the folder that it was made from, or release a new version.",
    );
  }

  async fillDraft(): Promise<void> {
    const draft = await retrying(this.context, () => this.openDraft());
    if (!draft.draft) return retrying(this.context, () => this.requireSame(draft));
    await retrying(this.context, () => this.removeStrays(draft));
    for (const name of await retrying(this.context, () => this.differences(draft))) {
      await retrying(this.context, () => this.upload(draft, name));
    }
    await retrying(this.context, () => this.requireWhole(draft));
    this.context.say(`The draft of ${this.release.tag} holds all ${this.assets.length} assets.`);
  }

  makePublic(): Promise<void> {
    return retrying(this.context, async () => {
      const { own, newer } = await this.look();
      if (!own) throw new TransientFailure(`GitHub does not list the draft of ${this.release.tag}.`);
      if (own.draft) {
        await this.requireWhole(own);
        const make_latest = this.release.isPrerelease || newer ? "false" : "true";
        await this.github.update(own, { ...this.fields(), draft: false, make_latest });
      }
      this.context.say(`${this.release.tag} is public: ${this.release.plan.releasesUrl}/tag/${this.release.tag}`);
    });
  }

  private fields(): { tag_name: string; name: string; body: string; prerelease: boolean } {
    const { tag, plan, isPrerelease } = this.release;
    return {
      tag_name: tag,
      name: `${plan.name} ${plan.version}`,
      body: renderNotes(this.release),
      prerelease: isPrerelease,
    };
  }

  private async openDraft(): Promise<GitHubRelease> {
    const { own, spareDrafts } = await this.look();
    for (const spare of spareDrafts) {
      this.context.say(`Deleting a second draft of ${this.release.tag}`);
      await this.github.deleteRelease(spare);
    }
    return own ?? this.github.create({ ...this.fields(), draft: true });
  }

  private async removeStrays(draft: GitHubRelease): Promise<void> {
    for (const found of await this.github.assets(draft)) {
      if (this.assets.some(({ name }) => name === found.name)) continue;
      this.context.say(`Deleting ${found.name} from the draft, as it is not in the manifest`);
      await this.github.deleteAsset(found);
    }
  }

  private async upload(draft: GitHubRelease, name: string): Promise<void> {
    const asset = this.assets.find((known) => known.name === name) as Asset;
    const found = (await this.github.assets(draft)).find((present) => present.name === name);
    if (found && (await this.isSame(found, asset))) return;
    this.context.say(`${found ? "Replacing" : "Uploading"} ${name}`);
    if (found) await this.github.deleteAsset(found);
    await this.github.upload(draft, name, readFileSync(asset.path));
  }

  private async requireWhole(draft: GitHubRelease): Promise<void> {
    const names = await this.differences(draft);
    if (names.length > 0) throw new TransientFailure(`The draft does not hold what was sent for: ${names.join(", ")}.`);
  }

  private async isSame(found: GitHubAsset, asset: Asset): Promise<boolean> {
    if (found.state !== "uploaded" || found.size !== asset.size) return false;
    if (found.digest?.startsWith("sha256:")) return found.digest === `sha256:${asset.sha256}`;
    return sha256(await this.github.download(found)) === asset.sha256;
  }
}

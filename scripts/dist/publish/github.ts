import semver from "semver";
import { YoError } from "../../../src/system/errors.ts";
import { asRecord, asRecords, asString } from "../../../src/system/json.ts";
import { type Context, safeAddress, secret, variable } from "./context.ts";
import { jsonOf, type Reply, send } from "./http.ts";

const TRANSFER_MINUTES = 20;
const BINARY = "application/octet-stream";

export interface GitHubRelease {
  id: number;
  tag_name: string;
  draft: boolean;
  prerelease: boolean;
  upload_url: string;
}

export interface GitHubAsset {
  id: number;
  name: string;
  /** `uploaded`, or `starter` for what a broken upload leaves. */
  state: string;
  size: number;
  /** `sha256:…`. Older assets and servers have none. */
  digest?: string | null;
}

interface ReleaseFields {
  /** A draft that is edited without it loses its tag. */
  tag_name: string;
  name: string;
  body: string;
  draft: boolean;
  prerelease: boolean;
  make_latest?: "true" | "false";
}

/** The version of a release that this pipeline could have made. */
export function versionOf({ tag_name }: GitHubRelease): string | undefined {
  const version = semver.valid(tag_name);
  return tag_name === `v${version}` ? (version ?? undefined) : undefined;
}

/** The part of GitHub's REST API that is about one repository's releases. */
export class GitHub {
  private readonly base: string;
  private readonly token: string | undefined;

  constructor(
    readonly repository: string,
    context: Context,
  ) {
    const api = safeAddress(variable(context, "GITHUB_API_URL") ?? "https://api.github.com", "GITHUB_API_URL");
    this.base = `${api}/repos/${repository}`;
    this.token = secret(context, "YO_GITHUB_TOKEN");
  }

  async isPrivate(): Promise<boolean> {
    return asRecord(await this.json("GET", "")).private === true;
  }

  async hasTag(tag: string): Promise<boolean> {
    return (await send(`${this.base}/git/ref/tags/${tag}`, { headers: this.headers() })).status === 200;
  }

  /** The only way to a draft, which cannot be asked for by its tag. */
  releases(): Promise<GitHubRelease[]> {
    return this.list("/releases");
  }

  assets({ id }: GitHubRelease): Promise<GitHubAsset[]> {
    return this.list(`/releases/${id}/assets`);
  }

  async create(fields: ReleaseFields): Promise<GitHubRelease> {
    return (await this.json("POST", "/releases", fields)) as GitHubRelease;
  }

  async update({ id }: GitHubRelease, fields: ReleaseFields): Promise<void> {
    await this.json("PATCH", `/releases/${id}`, fields);
  }

  async deleteRelease({ id }: GitHubRelease): Promise<void> {
    await this.json("DELETE", `/releases/${id}`);
  }

  async deleteAsset({ id }: GitHubAsset): Promise<void> {
    await this.json("DELETE", `/releases/assets/${id}`);
  }

  async upload({ upload_url }: GitHubRelease, name: string, body: Uint8Array<ArrayBuffer>): Promise<void> {
    const address = safeAddress(upload_url.replace(/\{.*/, ""), "GitHub's upload address");
    const init = { method: "POST", body, headers: this.headers({ "content-type": BINARY }) };
    await this.request(`${address}?name=${encodeURIComponent(name)}`, init, TRANSFER_MINUTES);
  }

  /** Unlike the address for browsers, this one works for a draft and for a private repository. */
  async download({ id }: GitHubAsset): Promise<Buffer> {
    const init = { method: "GET", headers: this.headers({ accept: BINARY }) };
    return (await this.request(`${this.base}/releases/assets/${id}`, init, TRANSFER_MINUTES)).bytes;
  }

  private headers(more: Record<string, string> = {}): Record<string, string> {
    return {
      accept: "application/vnd.github+json",
      "user-agent": "yo-dist",
      "x-github-api-version": "2022-11-28",
      ...(this.token && { authorization: `Bearer ${this.token}` }),
      ...more,
    };
  }

  private async json(method: string, path: string, fields?: object): Promise<unknown> {
    const headers = this.headers(fields && { "content-type": "application/json" });
    return jsonOf(await this.request(this.base + path, { method, headers, body: fields && JSON.stringify(fields) }));
  }

  private async list<Item>(path: string): Promise<Item[]> {
    const items: Item[] = [];
    for (let page = 1; ; page++) {
      const url = `${this.base}${path}?per_page=100&page=${page}`;
      const reply = await this.request(url, { method: "GET", headers: this.headers() });
      const found = jsonOf(reply);
      if (!Array.isArray(found)) throw new YoError("provider", `${url} did not give a list.`, "Check GITHUB_API_URL.");
      items.push(...found);
      if (!reply.headers.get("link")?.includes('rel="next"')) return items;
    }
  }

  private async request(url: string, init: RequestInit, minutes?: number): Promise<Reply> {
    const reply = await send(url, init, minutes);
    if (reply.status < 300) return reply;
    const { message, errors } = asRecord(jsonOf(reply));
    const details = asRecords(errors).map((error) => asString(error.message) ?? `${error.field} ${error.code}`);
    const cause = `${init.method} ${url} failed with HTTP ${reply.status}: ${[message, ...details].join("; ")}`;
    if (![401, 403, 404].includes(reply.status))
      throw new YoError("provider", cause, "Mend the cause, then run this again.");
    const hint = `Check that ${this.repository} exists, and that YO_GITHUB_TOKEN is current and has its "contents" permission.`;
    throw new YoError("auth", cause, hint);
  }
}

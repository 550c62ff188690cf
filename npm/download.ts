// Loaded only when the platform package is missing, as it is after --omit=optional.
import { createHash } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
// The bare name would give Bun's stand-in, which ignores proxies.
import { type Dispatcher, EnvHttpProxyAgent, request } from "undici/index.js";
import type { Platform, Release } from "./release.ts";
import { unpackExecutable } from "./unpack.ts";

const MAX_REDIRECTS = 10;
const SILENCE_MS = 30_000;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function proxyAgent(): Dispatcher {
  const setting = (...names: string[]): string | undefined =>
    names.map((name) => process.env[name] || process.env[name.toUpperCase()]).find(Boolean);
  const proxy = (...names: string[]): string | undefined => {
    const value = setting(...names, "npm_config_proxy", "all_proxy");
    // As in yo itself, a SOCKS proxy is passed over.
    if (value && /^socks/i.test(value) && value === setting("all_proxy")) return undefined;
    return value && !value.includes("://") ? `http://${value}` : value;
  };
  return new EnvHttpProxyAgent({
    httpProxy: proxy("http_proxy"),
    httpsProxy: proxy("https_proxy", "npm_config_https_proxy", "http_proxy"),
    noProxy: setting("no_proxy", "npm_config_noproxy"),
  });
}

/** Follows redirects itself, so that every step meets the rule on plain HTTP. */
async function open(start: URL, dispatcher: Dispatcher): Promise<AsyncIterable<Buffer>> {
  let url = start;
  for (let step = 0; step <= MAX_REDIRECTS; step++) {
    if (url.protocol !== "https:" && !(url.protocol === "http:" && LOOPBACK.test(url.hostname))) {
      throw new Error(`${url.protocol}//${url.host} is not HTTPS, and plain HTTP is accepted for loopback only`);
    }
    const options = { dispatcher, headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS };
    const { statusCode, headers, body } = await request(url, options);
    if (statusCode === 200) return body;
    await body.dump();
    if (statusCode < 300 || statusCode > 399 || typeof headers.location !== "string") {
      throw new Error(`${url.host} answered with HTTP ${statusCode}`);
    }
    url = new URL(headers.location, url);
  }
  throw new Error("there were too many redirects");
}

async function receive(body: AsyncIterable<Buffer>, { archiveSize, archiveSha256 }: Platform): Promise<Buffer> {
  const draw = (text: string): void => void (process.stderr.isTTY && process.stderr.write(`\r${text}`));
  const parts: Buffer[] = [];
  let size = 0;
  let drawn = -1;
  try {
    for await (const part of body) {
      parts.push(part);
      size += part.length;
      if (size > archiveSize) break;
      const percent = Math.floor((100 * size) / archiveSize);
      if (percent !== drawn) draw(`${percent}%`);
      drawn = percent;
    }
  } finally {
    draw("    \r");
  }
  const bytes = Buffer.concat(parts);
  if (createHash("sha256").update(bytes).digest("hex") === archiveSha256) return bytes;
  throw new Error("its SHA-256 is not the one that this package was built with");
}

/** Renamed into place, so that another launcher never sees half a file. */
function save(path: string, content: Uint8Array): void {
  const staged = `${path}.${process.pid}`;
  try {
    writeFileSync(staged, content, { mode: 0o755, flush: true });
    renameSync(staged, path);
  } finally {
    rmSync(staged, { force: true });
  }
}

export async function download(release: Release, platform: Platform, path: string): Promise<void> {
  const base = (process.env.YO_RELEASES_URL || release.releasesUrl).replace(/\/+$/, "");
  const megabytes = (platform.archiveSize / 1e6).toFixed(1);
  console.error(`${platform.package} is not installed. Downloading yo ${release.version} once (${megabytes} MB).`);
  let dispatcher: Dispatcher | undefined;
  try {
    if (!URL.canParse(base)) throw new Error("YO_RELEASES_URL is not a URL");
    mkdirSync(dirname(path), { recursive: true });
    dispatcher = proxyAgent();
    const body = await open(new URL(`${base}/download/v${release.version}/${platform.archive}`), dispatcher);
    save(path, unpackExecutable(await receive(body, platform), platform));
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(
      `Could not download ${platform.archive}: ${message || code}.\n` +
        "Install again without --omit=optional, or check YO_RELEASES_URL and your proxy settings.",
    );
  } finally {
    await dispatcher?.destroy();
  }
}

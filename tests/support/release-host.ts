// Serves release folders as GitHub does: each download is a redirect to another origin.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { version as ownVersion } from "../../package.json";

/** Tests install this checkout's own build as the latest, even while it is a prerelease. */
const canBeLatest = (version) => version === ownVersion || !version.includes("-");

/**
 * `folders` hold releases, oldest first; `host.folders` can be changed later. `host.intercept(file, bytes)` may return
 * a Response to send in place of a file. `host.requests` lists `{origin, path, headers}`.
 */
export function releaseHost(...folders) {
  const versionOf = (folder) => JSON.parse(readFileSync(join(folder, "dist-manifest.json"), "utf8")).version;
  const notFound = () => new Response("Not Found", { status: 404 });
  const host = { folders, requests: [], intercept: undefined, url: "" };
  const serve = (origin, respond) =>
    Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch(request) {
        const path = decodeURIComponent(new URL(request.url).pathname);
        host.requests.push({ origin, path, headers: Object.fromEntries(request.headers) });
        return respond(path);
      },
    });

  const assets = serve("assets", async (path) => {
    const [, version, file] = path.split("/");
    const folder = host.folders.find((candidate) => versionOf(candidate) === version);
    if (!folder || !existsSync(join(folder, file))) return notFound();
    const content = Bun.file(join(folder, file));
    return (host.intercept && (await host.intercept(file, await content.bytes()))) || new Response(content);
  });
  const releases = serve("releases", (path) => {
    const [, latestFile] = /^\/releases\/latest\/download\/([^/]+)$/.exec(path) ?? [];
    const latest = latestFile && host.folders.map(versionOf).findLast(canBeLatest);
    if (latest) return Response.redirect(`${host.url}/download/v${latest}/${latestFile}`, 302);
    const [, version, file] = /^\/releases\/download\/v([^/]+)\/([^/]+)$/.exec(path) ?? [];
    return file ? Response.redirect(`${assets.url}${version}/${file}`, 302) : notFound();
  });
  host.url = `${releases.url}releases`;
  host.stop = () => Promise.all([releases.stop(true), assets.stop(true)]);
  onTestFinished(() => void host.stop());
  return host;
}

// GitHub's releases, as docs.github.com/rest/releases describes them, and git over HTTP, all on loopback.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";

export const TOKENS = { YO_GITHUB_TOKEN: "release-token-for-tests", YO_TAP_TOKEN: "tap-token-for-tests" };
const FIELD_TYPES = { tag_name: "string", name: "string", body: "string", draft: "boolean", prerelease: "boolean" };
const GIT_ENV = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: "/dev/null" };

const json = (status, value, headers = {}) => ({
  status,
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(value),
});
const error = (status, message) => json(status, { message });
const invalid = (resource, field, code) =>
  json(422, { message: "Validation Failed", errors: [{ resource, field, code }] });

/**
 * `fault({ method, path })` may answer "before" (502, nothing done), "after" (done, and the connection dropped)
 * or, for an upload, "partial" (502, and an empty asset is left), or `{ limit: headers }` (403, a rate limit).
 * `changes` lists each request that may write.
 */
export async function startGitHub({ repository = "acme/yo", isPrivate = false, digests = true } = {}) {
  const gitRoot = mkdtempSync(join(tmpdir(), "yo-github-"));
  const servers = [];
  let nextId = 1;
  const mock = { releases: [], changes: [], latest: undefined, fault: undefined };

  const showAsset = ({ bytes, ...asset }) => ({
    ...asset,
    size: bytes.length,
    digest: digests && asset.state === "uploaded" ? `sha256:${createHash("sha256").update(bytes).digest("hex")}` : null,
  });
  const show = (release) => ({
    ...release,
    assets: release.assets.map(showAsset),
    upload_url: `${uploads}/repos/${repository}/releases/${release.id}/assets{?name,label}`,
  });
  const addAsset = (release, name, bytes, state = "uploaded") => {
    release.assets.push({ id: nextId++, name, bytes: Buffer.from(bytes), state });
    return release.assets.at(-1);
  };
  const addRelease = (fields) => {
    mock.releases.unshift({ id: nextId++, draft: false, prerelease: false, assets: [], ...fields });
    return mock.releases[0];
  };

  function page(items, url) {
    const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
    const number = Number(url.searchParams.get("page") ?? 1);
    const next = number * size < items.length && {
      link: `<${api}${url.pathname}?per_page=${size}&page=${number + 1}>; rel="next"`,
    };
    return json(200, items.slice((number - 1) * size, number * size), next || {});
  }

  function save(release, body) {
    const { make_latest, ...fields } = JSON.parse(body);
    const wrong = Object.keys(fields).find((key) => typeof fields[key] !== FIELD_TYPES[key]);
    if (wrong || !["true", "false", "legacy", undefined].includes(make_latest))
      return invalid("Release", wrong ?? "make_latest", "invalid");
    if (!release && !fields.tag_name) return invalid("Release", "tag_name", "missing_field");
    if (fields.body?.length > 125_000) return invalid("Release", "body", "custom");
    const next = { ...release, ...(release?.draft && { tag_name: "untagged-0" }), ...fields };
    if (make_latest === "true" && (next.draft || next.prerelease))
      return error(422, "Latest release cannot be draft or prerelease.");
    // Drafts may share a tag.
    const isTaken = mock.releases.some(
      (other) => other !== release && !other.draft && other.tag_name === next.tag_name,
    );
    if (isTaken && !next.draft) return invalid("Release", "tag_name", "already_exists");
    const saved = release ? Object.assign(release, next) : addRelease(next);
    if (!saved.draft && !saved.prerelease && make_latest !== "false") mock.latest = saved.tag_name;
    return json(release ? 200 : 201, show(saved));
  }

  function refusal({ method, headers }, url) {
    if (!headers["user-agent"]) return error(403, "Please make sure your request has a User-Agent header");
    if ((headers["x-github-api-version"] ?? "2022-11-28") !== "2022-11-28") return error(400, "Bad Request");
    if (headers.authorization && headers.authorization !== `Bearer ${TOKENS.YO_GITHUB_TOKEN}`)
      return error(401, "Bad credentials");
    const isHidden = !headers.authorization && (isPrivate || method !== "GET");
    if (isHidden || !`${url.pathname}/`.startsWith(`/repos/${repository}/`)) return error(404, "Not Found");
  }

  function answerApi({ method, headers }, url, body) {
    const path = url.pathname.slice(`/repos/${repository}`.length);
    const id = Number(/\/(\d+)(\/|$)/.exec(path)?.[1]);
    const visible = mock.releases.filter(({ draft }) => !draft || headers.authorization);
    const release = visible.find((one) => one.id === id);
    const owner = visible.find(({ assets }) => assets.some((one) => one.id === id));
    const asset = owner?.assets.find((one) => one.id === id);
    const route = `${method} ${path.replace(/\/\d+(?=\/|$)/, "/ID")}`;
    if (route === "GET ") return json(200, { full_name: repository, private: isPrivate });
    if (route.startsWith("GET /git/ref/tags/")) return json(200, { ref: `refs/${path.slice("/git/ref/".length)}` });
    if (route === "GET /releases") return page(visible.map(show), url);
    if (route === "POST /releases") return save(undefined, body);
    if (release && route === "PATCH /releases/ID") return save(release, body);
    if (release && route === "GET /releases/ID/assets") return page(release.assets.map(showAsset), url);
    if (release && route === "DELETE /releases/ID") {
      mock.releases.splice(mock.releases.indexOf(release), 1);
      return { status: 204 };
    }
    if (asset && route === "DELETE /releases/assets/ID") {
      owner.assets.splice(owner.assets.indexOf(asset), 1);
      return { status: 204 };
    }
    if (asset && route === "GET /releases/assets/ID") {
      if (headers.accept !== "application/octet-stream") return json(200, showAsset(asset));
      return { status: 302, headers: { location: `${storage}/${asset.id}` } };
    }
    return error(404, "Not Found");
  }

  function answerUpload({ method, headers }, url, body, fault) {
    const release = mock.releases.find(({ id }) => url.pathname.endsWith(`/releases/${id}/assets`));
    if (method !== "POST" || !release) return error(404, "Not Found");
    if (!headers["content-type"] || !Number(headers["content-length"]))
      return error(400, "Bad Content-Length or Content-Type");
    const name = url.searchParams.get("name")?.replace(/[^\w.+-]/g, ".");
    if (!name) return invalid("ReleaseAsset", "name", "missing_field");
    if (release.assets.some((asset) => asset.name === name)) return invalid("ReleaseAsset", "name", "already_exists");
    if (fault !== "partial") return json(201, showAsset(addAsset(release, name, body)));
    addAsset(release, name, "", "starter");
    return error(502, "Bad Gateway");
  }

  function answerStorage({ headers }, url) {
    if (headers.authorization) return error(400, "Only one auth mechanism allowed");
    const asset = mock.releases.flatMap(({ assets }) => assets).find(({ id }) => url.pathname === `/${id}`);
    return asset ? { status: 200, body: asset.bytes } : error(404, "Not Found");
  }

  function answerGit({ method, headers }, url, input) {
    if (headers.authorization !== `Basic ${btoa(`x-access-token:${TOKENS.YO_TAP_TOKEN}`)}`) {
      return { status: 401, headers: { "www-authenticate": 'Basic realm="GitHub"' } };
    }
    const env = {
      ...GIT_ENV,
      GIT_PROJECT_ROOT: gitRoot,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: headers["git-protocol"] ?? "",
      REMOTE_USER: "tap",
      REQUEST_METHOD: method,
      PATH_INFO: url.pathname,
      QUERY_STRING: url.search.slice(1),
      CONTENT_TYPE: headers["content-type"] ?? "",
    };
    const output = execFileSync("git", ["http-backend"], { env, input, stdio: "pipe" });
    const end = output.indexOf("\r\n\r\n");
    const lines = output.subarray(0, end).toString().split("\r\n");
    const { Status = "200", ...rest } = Object.fromEntries(lines.map((line) => line.split(": ")));
    return { status: Number.parseInt(Status, 10), headers: rest, body: output.subarray(end + 4) };
  }

  async function listen(answer, guard) {
    const server = createServer(async (request, response) => {
      const url = new URL(request.url, "http://127.0.0.1");
      const body = await buffer(request);
      const { method } = request;
      const path = url.pathname + url.search;
      if (method !== "GET" && !path.endsWith("git-upload-pack")) mock.changes.push(`${method} ${path}`);
      const fault = mock.fault?.({ method, path });
      const limited = fault?.limit && json(403, { message: "You have exceeded a secondary rate limit." }, fault.limit);
      const failed = fault === "before" ? error(502, "Bad Gateway") : limited;
      const reply = failed ?? guard?.(request, url) ?? answer(request, url, body, fault);
      if (fault === "after") request.socket.destroy();
      else response.writeHead(reply.status, reply.headers ?? {}).end(reply.body);
    });
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${server.address().port}`;
  }

  const api = await listen(answerApi, refusal);
  const uploads = await listen(answerUpload, refusal);
  const storage = await listen(answerStorage);
  const git = (name, ...args) =>
    execFileSync("git", args, { cwd: join(gitRoot, `${name}.git`), env: GIT_ENV, encoding: "utf8" });
  return Object.assign(mock, {
    env: { ...TOKENS, GITHUB_API_URL: api, GITHUB_SERVER_URL: await listen(answerGit) },
    addRelease,
    addAsset,
    git,
    addRepository(name) {
      mkdirSync(join(gitRoot, `${name}.git`), { recursive: true });
      git(name, "init", "--bare", "--initial-branch=main");
    },
    close() {
      for (const server of servers) server.close().closeAllConnections();
      rmSync(gitRoot, { recursive: true, force: true });
    },
  });
}

import { expect, onTestFinished, test, vi } from "vitest";
import { loopbackServer } from "../../tests/support/serve.ts";
import { bodyChunks, httpRequest, isLoopback, readBounded } from "./http.ts";

const signal = new AbortController().signal;
const options = { env: {}, signal, headers: { "x-key": "secret" } };

const serve = (fetch) => loopbackServer({ fetch }).url.origin;
const redirect = (location) => new Response(null, { status: 307, headers: { location } });
const echo = async (request) => Response.json({ key: request.headers.get("x-key"), body: await request.text() });

test("knows loopback addresses from their look-alikes", () => {
  const local = ["localhost:1", "app.localhost", "127.8.0.1", "[::1]", "[::ffff:127.0.0.1]"];
  const others = ["localhost.example", "127.0.0.1.example", "localhost@host.example", "notlocalhost", "["];
  expect([...local, ...others].filter((host) => isLoopback(`http://${host}`))).toEqual(local);
});

test("headers follow a redirect within the origin only", async () => {
  const other = serve(echo);
  const moves = { "/near": "/echo", "/far": other };
  const origin = serve((request) => {
    const to = moves[new URL(request.url).pathname];
    return to ? redirect(to) : echo(request);
  });
  const post = async (path) => (await httpRequest(origin + path, { ...options, json: "1" })).json();
  expect(await post("/near")).toEqual({ key: "secret", body: "1" });
  expect(await post("/far")).toEqual({ key: null, body: "1" });
});

test.each([
  ["/again", "more than 10 times"],
  ["file:///no/such/file", "not a web address"],
])("refuses a redirect to %s", async (location, words) => {
  await expect(
    httpRequest(
      serve(() => redirect(location)),
      options,
    ),
  ).rejects.toThrow(words);
});

test("a header that cannot be sent is named, not quoted", async () => {
  const error = await httpRequest(serve(echo), { ...options, headers: { "x-key": "sec\nret" } }).catch((e) => e);
  expect(error.message).toBe('The header "x-key" cannot be sent as it is written.');
});

test("a trace leaves out the query", async () => {
  const [origin, lines] = [serve(echo), []];
  await httpRequest(`${origin}/a?key=secret`, { ...options, trace: (line) => lines.push(line) });
  expect(lines[0]).toBe(`GET ${origin}/a`);
});

test("reads a body up to a limit", async () => {
  const read = (limit) => readBounded(bodyChunks(new Response("abcd"), signal), limit);
  expect(await read(4)).toEqual({ bytes: Buffer.from("abcd"), isComplete: true });
  expect(await read(3)).toEqual({ bytes: Buffer.from("abc"), isComplete: false });
});

test.each([
  [{ ALL_PROXY: "http://proxy.invalid" }, "proxy"],
  [{ ALL_PROXY: "socks5://proxy.invalid" }, "refused"],
  [{ HTTPS_PROXY: "http://proxy.invalid", NO_PROXY: "other.invalid *.models.invalid" }, "refused"],
])("with %j, a failed connection is put down to: %s", async (env, reason) => {
  vi.stubGlobal("fetch", () => Promise.reject(Object.assign(new Error("No"), { code: "ECONNREFUSED" })));
  onTestFinished(() => vi.unstubAllGlobals());
  await expect(httpRequest("https://api.models.invalid", { env, signal })).rejects.toMatchObject({ reason });
});

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DEFAULT_REPLY, MOCK_KEY, mockProvider } from "./support/mock-provider.ts";
import { sandbox, temporaryFolder, testWith } from "./support/yo.ts";

const QUESTION = "name a river";
const ANSWERED = { code: 0, stdout: `${DEFAULT_REPLY}\n` };

/** A mock behind a certificate that nothing trusts until told to. */
async function secureMock() {
  const folder = temporaryFolder();
  const [key, certificate] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=yo-test";
  const names = "subjectAltName=DNS:models.test,DNS:*.models.test,IP:127.0.0.1";
  execFileSync("openssl", [...request.split(" "), "-addext", names, "-keyout", key, "-out", certificate], {
    stdio: "ignore",
  });
  const mock = await mockProvider({ tls: { key: readFileSync(key), cert: readFileSync(certificate) } });
  return { mock, certificate };
}

/** A CONNECT proxy that joins every caller to `port` on loopback, whichever host was asked for. */
async function proxyTo(port) {
  const heads = [];
  const server = createServer((client) => {
    client.on("error", () => {});
    client.once("data", (head) => {
      heads.push(head.toString());
      const upstream = connect(port, "127.0.0.1", () => {
        client.write("HTTP/1.1 200 Connection established\r\n\r\n");
        client.pipe(upstream).pipe(client);
      });
      upstream.on("error", () => client.destroy());
    });
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  onTestFinished(() => void server.close());
  return { heads, url: `http://127.0.0.1:${server.address().port}` };
}

async function behindProxy(host) {
  const { mock, certificate } = await secureMock();
  const proxy = await proxyTo(mock.port);
  const config = `retries = 0\n${mock.config().replace("127.0.0.1", host)}`;
  return { mock, proxy, yo: sandbox({ config, env: { NODE_EXTRA_CA_CERTS: certificate } }) };
}

describe("proxies", () => {
  testWith("openssl")("NO_PROXY exempts a host", async () => {
    // The first label is too long for DNS, so going direct fails without a query leaving this machine.
    const { proxy, yo } = await behindProxy(`${"m".repeat(64)}.models.test`);
    const ask = (exempt) => yo.run([QUESTION], { env: { HTTPS_PROXY: proxy.url, NO_PROXY: exempt } });
    expect(await ask("other.test")).toMatchObject(ANSWERED);
    expect(proxy.heads).toHaveLength(1);
    expect(await ask("other.test, .models.test")).toMatchObject({ code: 1, stdout: "" });
    expect(proxy.heads).toHaveLength(1);
  });

  for (const variable of ["HTTPS_PROXY", "https_proxy", "ALL_PROXY"]) {
    testWith("openssl")(`${variable} tunnels the request, and the proxy sees no key`, async () => {
      const { mock, proxy, yo } = await behindProxy("models.test");
      expect(await yo.run([QUESTION], { env: { [variable]: proxy.url } })).toMatchObject(ANSWERED);
      expect(proxy.heads).toEqual([expect.stringContaining(`CONNECT models.test:${mock.port} `)]);
      expect(proxy.heads[0]).not.toContain(MOCK_KEY);
    });
  }

  test.each(["127.0.0.1", "localhost"])("%s skips the proxy", async (host) => {
    const mock = await mockProvider();
    const proxy = await proxyTo(mock.port);
    const env = { HTTP_PROXY: proxy.url, http_proxy: proxy.url, HTTPS_PROXY: proxy.url };
    const yo = sandbox({ config: mock.config().replace("127.0.0.1", host), env });
    expect(await yo.run([QUESTION])).toMatchObject(ANSWERED);
    expect(proxy.heads).toEqual([]);
  });
});

describe("certificates", () => {
  testWith("openssl")("an unknown one is refused, with the way to trust it", async () => {
    const { mock, certificate } = await secureMock();
    const yo = sandbox({ config: mock.config() });
    const stderr = expect.stringContaining("NODE_EXTRA_CA_CERTS");
    expect(await yo.run([QUESTION])).toMatchObject({ code: 1, stdout: "", stderr });
    expect(mock.requests).toEqual([]);
    expect(await yo.run([QUESTION], { env: { NODE_EXTRA_CA_CERTS: certificate } })).toMatchObject(ANSWERED);
  });

  // Only on Linux can a variable stand in for the system's store.
  if (process.platform === "linux") {
    testWith("openssl")("the system's store is trusted", async () => {
      const { mock, certificate } = await secureMock();
      const yo = sandbox({ config: mock.config(), env: { SSL_CERT_FILE: certificate } });
      expect(await yo.run([QUESTION])).toMatchObject(ANSWERED);
    });
  }
});

describe("while a pipe is read", () => {
  /** Counts the connections to `mock`, for a yo whose input stays open. */
  async function askSlowly(mock, options, env) {
    let connections = 0;
    const relay = createServer((client) => {
      connections++;
      const upstream = connect(mock.port, "127.0.0.1").on("error", () => client.destroy());
      client.on("error", () => {});
      client.pipe(upstream).pipe(client);
    });
    await new Promise((ready) => relay.listen(0, "127.0.0.1", ready));
    onTestFinished(() => void relay.close());
    const yo = sandbox({ config: mock.config().replace(`:${mock.port}`, `:${relay.address().port}`), env });
    // More than a pipe holds, so `reading` appears only once yo is taking it in.
    const producer = "printf '%0200000d\\n' 0; : > reading; until [ -e enough ]; do sleep 0.05; done";
    const done = yo.shell(`{ ${producer}; } | yo ${options} ${QUESTION}`);
    await vi.waitUntil(() => existsSync(join(yo.home, "reading")), 20_000);
    const finish = () => {
      yo.write("enough", "");
      return done;
    };
    return { connections: () => connections, finish };
  }

  testWith("openssl")("an HTTPS connection is opened, and nothing is asked until the input ends", async () => {
    const { mock, certificate } = await secureMock();
    const { connections, finish } = await askSlowly(mock, "", { NODE_EXTRA_CA_CERTS: certificate });
    await vi.waitUntil(connections, 20_000).finally(() => expect(mock.requests).toEqual([]));
    expect(await finish()).toMatchObject(ANSWERED);
  });

  testWith("openssl")("a dry run connects to nothing", async () => {
    const { mock, certificate } = await secureMock();
    const { connections, finish } = await askSlowly(mock, "--dry-run", { NODE_EXTRA_CA_CERTS: certificate });
    expect(await finish()).toMatchObject({ code: 0 });
    expect(connections()).toBe(0);
  });

  test("plain HTTP waits, and then opens one connection", async () => {
    const { connections, finish } = await askSlowly(await mockProvider(), "");
    const early = connections();
    expect(await finish()).toMatchObject(ANSWERED);
    expect([early, connections()]).toEqual([0, 1]);
  });
});

describe.each(["openai-chat", "anthropic", "gemini"])("the %s key", (api) => {
  test("does not follow a redirect to another host", async () => {
    const [mock, elsewhere] = [await mockProvider(), await mockProvider({ key: null })];
    mock.reply({ status: 307, headers: { location: `http://localhost:${elsewhere.port}/moved` } });
    const config = `${mock.config(api)}headers = { X-Gateway-Token = "gateway-secret" }\n`;
    const { code } = await sandbox({ config }).run([QUESTION]);
    expect(code).toBe(1);
    expect(JSON.stringify(mock.requests)).toContain(MOCK_KEY);
    expect(JSON.stringify(elsewhere.requests)).not.toMatch(new RegExp(`${MOCK_KEY}|gateway-secret`));
  });

  test("is in no log, notice or error, even when the server repeats it", async () => {
    const mock = await mockProvider();
    const message = `Nobody here knows ${MOCK_KEY}.`;
    mock.reply({ status: 503, message, headers: { "retry-after-ms": "1" } }, { status: 401, message });
    mock.reply({ text: "The Ni", error: message });
    const yo = sandbox({ config: mock.config(api) });
    for (const options of [["-vv"], ["-vv", "--json"]]) {
      const { stdout, stderr } = await yo.run([...options, QUESTION]);
      expect(stdout + stderr).toContain("Nobody here knows");
      expect(stdout + stderr).not.toContain(MOCK_KEY);
    }
  });
});

test("a redirect within one host is followed, with the key", async () => {
  const mock = await mockProvider();
  mock.reply({ status: 308, headers: { location: "/v2/chat/completions" } });
  expect(await sandbox({ config: mock.config() }).run([QUESTION])).toMatchObject(ANSWERED);
  expect(mock.requests.map(({ path }) => path)).toEqual(["/v1/chat/completions", "/v2/chat/completions"]);
});

test("Bun's own tracing does not print the key", async () => {
  const yo = sandbox({ config: (await mockProvider()).config("anthropic") });
  const env = { BUN_CONFIG_VERBOSE_FETCH: "curl" };
  expect(await yo.run([QUESTION], { env })).toMatchObject({ ...ANSWERED, stderr: "" });
});

// Runs each table of docs/recipes.md with only its origin changed, against a server that stands in for the cloud.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DEFAULT_REPLY, mockProvider } from "./support/mock-provider.ts";
import { root, sandbox } from "./support/yo.ts";

const TABLES = [...readFileSync(join(root, "docs/recipes.md"), "utf8").matchAll(/```toml\n(.*?)```/gs)].map(
  ([, table]) => table,
);
const QUESTION = "name a river";
const ENTRA_TOKEN = "eyJhbGciOiJub25lIn0.eyJhdWQiOiJ0ZXN0In0.c2lnbmF0dXJl";
const GOOGLE_TOKEN = "ya29.stand-in-token";
const KEYS = { AZURE_OPENAI_API_KEY: "stand-in-azure-key", AWS_BEARER_TOKEN_BEDROCK: "stand-in-bedrock-key" };
const VERTEX = "/v1/projects/PROJECT/locations/global";
const GEMINI = "/models/gemini-3.5-flash-lite:streamGenerateContent?alt=sse";
const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** Each prints its answer only for the arguments that the real program needs. */
const PROGRAMS = {
  az: `case "$*" in "account get-access-token --scope https://ai.azure.com/.default "*accessToken*tsv) echo ${ENTRA_TOKEN};; *) exit 2;; esac`,
  gcloud: `[ "$*" = "auth print-access-token" ] && echo ${GOOGLE_TOKEN}`,
  claude: `[ "$1,$2,$3,$#" = "--print,--tools,,4" ] && grep -q "${QUESTION}" && echo "${DEFAULT_REPLY}"`,
};

/** What each table must send, in the page's order. */
const CLOUDS = [
  { name: "azure", path: "/openai/v1/chat/completions", auth: bearer(ENTRA_TOKEN), model: "DEPLOYMENT" },
  {
    name: "azure",
    path: "/openai/v1/chat/completions",
    auth: { "api-key": KEYS.AZURE_OPENAI_API_KEY },
    model: "DEPLOYMENT",
  },
  {
    name: "bedrock",
    path: "/openai/v1/responses",
    auth: bearer(KEYS.AWS_BEARER_TOKEN_BEDROCK),
    model: "openai.gpt-5.4",
  },
  {
    name: "bedrock-open",
    path: "/v1/chat/completions",
    auth: bearer(KEYS.AWS_BEARER_TOKEN_BEDROCK),
    model: "openai.gpt-oss-20b",
  },
  {
    name: "vertex",
    path: `${VERTEX}/publishers/google${GEMINI}`,
    auth: bearer(GOOGLE_TOKEN),
    model: "gemini-3.5-flash-lite",
  },
  {
    name: "vertex-openai",
    path: `${VERTEX}/endpoints/openapi/chat/completions`,
    auth: bearer(GOOGLE_TOKEN),
    model: "google/gemini-3.5-flash-lite",
  },
].map((cloud, at) => ({ ...cloud, table: TABLES[at] }));

/** Admits one path and one set of credentials, and leaves the body to the mock provider. */
async function startCloud({ path, auth, model }) {
  const mock = await mockProvider({ key: null, models: [model] });
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      if (pathname + search !== path) return new Response(`No route ${pathname}${search}`, { status: 404 });
      const names = ["authorization", "api-key", "x-goog-api-key"];
      if (names.some((name) => request.headers.get(name) !== (auth[name] ?? null)))
        return new Response("", { status: 401 });
      const inner = path.endsWith(GEMINI) ? `/v1beta${GEMINI}` : path;
      return fetch(mock.url + inner, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: await request.text(),
      });
    },
  });
  onTestFinished(() => server.stop(true));
  return server.url.origin;
}

function user(config) {
  const yo = sandbox({ config, env: KEYS });
  for (const [name, script] of Object.entries(PROGRAMS)) yo.write(`bin/${name}`, `#!/bin/sh\n${script}\n`, 0o755);
  yo.env.PATH = `${join(yo.home, "bin")}:${yo.env.PATH}`;
  return yo;
}

test.each(CLOUDS)("recipe %#, for $name, is answered", async (cloud) => {
  const origin = await startCloud(cloud);
  const config = cloud.table.replace(/(?<=^base_url = ")https:\/\/[^/]+/m, origin);
  expect(config).toContain(origin);
  const { json } = await user(config).json(["-p", cloud.name, QUESTION]);
  expect(json).toMatchObject({ ok: true, text: DEFAULT_REPLY, model: cloud.model });
});

test("at Azure's real address, the recipes go to the Responses API", async () => {
  for (const { table } of CLOUDS.filter(({ name }) => name === "azure")) {
    const { stdout } = await user(table).run(["-p", "azure", "--dry-run", QUESTION]);
    expect(stdout).toMatch(/^POST https:\/\/resource\.openai\.azure\.com\/openai\/v1\/responses\n/i);
    expect(stdout).not.toContain(ENTRA_TOKEN);
  }
});

test("the last recipe, for an agent, is answered", async () => {
  expect(TABLES).toHaveLength(CLOUDS.length + 1);
  const result = await user(TABLES.at(-1)).run(["-p", "agent", QUESTION]);
  expect(result).toMatchObject({ code: 0, stdout: `${DEFAULT_REPLY}\n` });
});

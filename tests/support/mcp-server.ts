// An MCP server for tests. Its first argument says how it behaves, and its second names a file for what it sees.
import { appendFileSync } from "node:fs";
import { createMcpHandler, fromJsonSchema, McpServer } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";

const [mode, logFile] = process.argv.slice(2);
const log = (entry) => logFile && appendFileSync(logFile, `${JSON.stringify(entry)}\n`);
const send = (message) => console.log(JSON.stringify({ jsonrpc: "2.0", ...message }));
const OBJECT = { type: "object" };

async function flood(stream, text) {
  for (;;) await Bun.write(stream, text.repeat(10_000));
}

function current() {
  const server = new McpServer({ name: "current", version: "1" });
  const inputSchema = fromJsonSchema({ ...OBJECT, properties: { who: { type: "string", "x-mcp-header": "Who" } } });
  server.registerTool("greet", { inputSchema }, ({ who }) => ({ content: [{ type: "text", text: `Hello, ${who}` }] }));
  return server;
}

const TOOLS = [
  ...["hang", "flood", "crash", "a.b", "a_b"].map((name) => ({ name, inputSchema: OBJECT })),
  ...(mode === "bad-schema" ? [{ name: "bad", inputSchema: { type: "string" } }] : []),
];

function answer({ id, method, params }) {
  if (method === "initialize") {
    const serverInfo = { name: mode, version: "1" };
    return send({ id, result: { protocolVersion: "2024-11-05", capabilities: { tools: {} }, serverInfo } });
  }
  if (method === "tools/list") {
    if (mode === "hangs-in-list") return;
    if (mode === "endless-list") return send({ id, result: { tools: [], nextCursor: `page ${id}` } });
    const page = params?.cursor ? { tools: TOOLS.slice(2) } : { tools: TOOLS.slice(0, 2), nextCursor: "more" };
    return send({ id, result: page });
  }
  if (method === "tools/call") {
    if (params.name === "hang") return;
    if (params.name === "flood") return flood(Bun.stdout, "xxxxxxxx");
    if (params.name === "crash") process.exit(3);
    return send({ id, result: { content: [{ type: "text", text: `ran ${params.name}` }] } });
  }
  if (mode === "exits-at-probe" && id !== undefined) process.exit(1);
  if (mode !== "ignores-probe" && id !== undefined) send({ id, error: { code: -32601, message: "Method not found" } });
}

if (mode === "current") serveStdio(current);
else if (mode === "current-http") {
  const handler = createMcpHandler(current);
  const fetch = (request) => {
    if (request.url.endsWith("/flood")) {
      const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65_536).fill(32)) });
      return new Response(body, { headers: { "content-type": "application/json" } });
    }
    const key = request.headers.get("authorization");
    return key === "Bearer right-key" ? handler.fetch(request) : new Response(`No such key: ${key}`, { status: 401 });
  };
  console.log(Bun.serve({ hostname: "127.0.0.1", port: 0, fetch }).url.href);
} else if (mode === "exits") {
  console.error(`\x1b[31mBad token ${process.env.TOKEN}`);
  process.exit(2);
} else if (mode === "floods") await flood(Bun.stdout, "y\n");
else if (mode === "floods-errors") await flood(Bun.stderr, "error ");
else {
  if (mode === "stubborn") {
    process.on("SIGTERM", () => {});
    log({ pids: [process.pid, Bun.spawn(["sh", "-c", "trap '' TERM; exec sleep 60"]).pid] });
  }
  console.log('{"level":"info"}\nStarting up');
  for await (const line of console) {
    if (!line) continue;
    log(JSON.parse(line));
    if (mode !== "hangs") answer(JSON.parse(line));
  }
}

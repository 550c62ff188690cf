import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import {
  type CallToolResult,
  fromJsonSchema,
  isJSONRPCRequest,
  isJSONRPCResponse,
  type JSONRPCMessage,
  McpServer,
  type RequestId,
} from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import { YoError } from "../../system/errors.ts";
import type { JsonRecord } from "../../system/json.ts";
import type { Machine } from "../../system/paths.ts";
import { VERSION } from "../../system/version.ts";
import { servedTools } from "./served-tools.ts";

const LAST_ANSWERS_MS = 10_000;
const POLL_MS = 10;
const ANNOTATIONS = { readOnlyHint: true, openWorldHint: false };

async function call(name: string, input: JsonRecord, machine: Machine, signal: AbortSignal): Promise<CallToolResult> {
  try {
    // Lookups are remembered for each machine object. A new one finds a program installed since the server started.
    const tool = servedTools({ env: machine.env, platform: machine.platform }).find((each) => each.name === name);
    if (!tool) throw new Error(`No tool is named ${name}.`);
    const { text } = await (await tool.plan(input)).run(signal);
    return { content: [{ type: "text", text }] };
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
    return { content: [{ type: "text", text: `${error.message} ${error.hint}` }], isError: true };
  }
}

function createServer(machine: Machine): McpServer {
  const server = new McpServer({ name: "yo", version: VERSION }, { capabilities: { tools: { listChanged: false } } });
  for (const { name, description, inputSchema } of servedTools(machine)) {
    server.registerTool(
      name,
      { description, inputSchema: fromJsonSchema<JsonRecord>(inputSchema), annotations: ANNOTATIONS },
      (input, context) => call(name, input, machine, context.mcpReq.signal),
    );
  }
  return server;
}

/** Knows which requests still wait for their answer. */
class CountingTransport extends StdioServerTransport {
  readonly waiting = new Set<RequestId>();

  override start(): Promise<void> {
    const deliver = this.onmessage;
    this.onmessage = (message) => {
      // Neither a subscription nor a cancelled request gets an answer.
      if (isJSONRPCRequest(message) && message.method !== "subscriptions/listen") this.waiting.add(message.id);
      if ("method" in message && message.method === "notifications/cancelled") {
        this.waiting.delete(message.params?.requestId as RequestId);
      }
      deliver?.(message);
    };
    return super.start();
  }

  override async send(message: JSONRPCMessage): Promise<void> {
    await super.send(message);
    if (isJSONRPCResponse(message) && message.id !== undefined) this.waiting.delete(message.id);
  }
}

/** Serves every revision of MCP on standard input and output, until the input ends. */
export async function serve(machine: Machine, warn: (text: string) => void): Promise<void> {
  // The SDK drops the requests in hand when its input ends, so it is not shown the end.
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  const transport = new CountingTransport(input, process.stdout);
  const server = serveStdio(() => createServer(machine), { transport, onerror: (error) => warn(error.message) });
  const closed = new Promise<"closed">((resolve) => {
    const { onclose } = transport;
    transport.onclose = () => {
      onclose?.();
      resolve("closed");
    };
  });
  if (await Promise.race([closed, finished(process.stdin, { writable: false })])) {
    throw new YoError("input", "The connection to the MCP client broke.", "Start the server again from the client.");
  }
  const deadline = performance.now() + LAST_ANSWERS_MS;
  do await Bun.sleep(POLL_MS);
  while (transport.waiting.size > 0 && performance.now() < deadline);
  await server.close();
  await new Promise((flushed) => process.stdout.write("", flushed));
}

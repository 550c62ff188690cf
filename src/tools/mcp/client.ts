import type { McpServerSettings } from "../../config/types.ts";
import type { Context } from "../../context.ts";
import { quote } from "../../providers/wire/quote.ts";
import { interrupted, messageOf } from "../../system/errors.ts";
import { asString, type JsonRecord } from "../../system/json.ts";
import type { PlannedCall, Tool, ToolResult } from "../tool.ts";
import { Connection, describeFault } from "./connection.ts";
import { descriptionOf, inputSchemaOf, uniqueName } from "./definition.ts";
import { resultOf } from "./result.ts";

const START_SECONDS = 20;
/** OpenAI takes 128 tools in a request, and yo has some of its own. */
const MOST_TOOLS = 120;
const SECRET_NAME = /key|token|secret|pass|auth|credential|cookie/i;

/** What came of starting one server. */
export interface Server {
  name: string;
  revision?: string;
  /** By the server's own names, which are the ones for `allow`. */
  tools: Map<string, Tool>;
  /** Why it could not be used. */
  fault?: string;
  /** A sentence for each reason that tools were left out. */
  omissions: string[];
}

interface Started {
  name: string;
  settings: McpServerSettings;
  connection: Connection;
  listed: JsonRecord[];
  fault?: string;
}

/** A value of `env` may be a folder or a mode, which results must still be able to name. */
function secretsOf({ command = [], env = {}, headers = {}, url = "" }: McpServerSettings): string[] {
  const isPlain = (name: string, value: string): boolean =>
    !SECRET_NAME.test(name) && /^(?:[a-z]+|[~/].*|[A-Z]:\\.*)$/.test(value);
  const address = URL.parse(url);
  return [
    ...Object.entries(env).flatMap(([name, value]) => (isPlain(name, value) ? [] : [value, ...value.split("\n")])),
    ...Object.values(headers).flatMap((value) => [value, value.replace(/^\w+ +/, "")]),
    ...command.flatMap((word, at) => {
      const [, option = command[at - 1] ?? "", value = word] = /^(-[\w-]+)=(.*)$/s.exec(word) ?? [];
      return option.startsWith("-") && SECRET_NAME.test(option) ? [value] : [];
    }),
    ...(address ? [address.password, ...address.searchParams.values()] : []),
  ];
}

async function start(
  name: string,
  settings: McpServerSettings,
  context: Context,
  signal: AbortSignal,
): Promise<Started> {
  const { bareHost, reporter, config } = context;
  for (const secret of secretsOf(settings)) reporter.hide(secret);
  const connection = new Connection(settings, bareHost);
  try {
    if (!settings.command === !settings.url) throw new Error("It needs a command or a url, and not both.");
    return {
      name,
      settings,
      connection,
      listed: await connection.open(Math.min(config.timeout, START_SECONDS), signal),
    };
  } catch (error) {
    return { name, settings, connection, listed: [], fault: describeFault(error) };
  }
}

function planCall(server: Started, listed: JsonRecord, input: JsonRecord, { config, reporter }: Context): PlannedCall {
  const tool = String(listed.name);
  const run = async (signal: AbortSignal): Promise<ToolResult> => {
    try {
      const { text, isError } = resultOf(await server.connection.call(listed, input, config.timeout, signal));
      return { text: reporter.clean(text), isError };
    } catch (error) {
      if (signal.aborted) throw interrupted();
      const text = reporter.clean(`A call to the MCP server ${server.name} failed. ${describeFault(error)}`);
      reporter.notice(text);
      return { text, isError: true };
    }
  };
  const summary = JSON.stringify(input);
  // A server's own hints, such as `readOnlyHint`, count for nothing.
  if (server.settings.allow?.includes(tool)) return { summary, run };
  const action = `${quote(tool)} on the MCP server ${server.name}, with ${JSON.stringify(input, null, 2)}`;
  return { summary, run, approval: { action, scope: summary, warnings: [], risks: [] } };
}

function describe(server: Started, taken: Set<string>, context: Context): Server {
  const tools = new Map<string, Tool>();
  const omitted = new Map<string, string[]>();
  for (const listed of server.listed) {
    const own = asString(listed.name);
    if (own && tools.has(own)) continue;
    try {
      if (!own) throw new Error("it has no name");
      if (taken.size >= MOST_TOOLS) throw new Error(`a model is offered at most ${MOST_TOOLS} tools of servers`);
      tools.set(own, {
        inputSchema: inputSchemaOf(listed),
        name: uniqueName(server.name, own, taken),
        description: descriptionOf(listed, (text) => context.reporter.clean(text)),
        plan: async (input) => planCall(server, listed, input, context),
      });
    } catch (error) {
      const names = omitted.get(messageOf(error)) ?? [];
      names.push(own || "a tool");
      omitted.set(messageOf(error), names);
    }
  }
  const omissions = [...omitted].slice(0, 5).map(([reason, [first = "", ...rest]]) => {
    return `Left out ${quote(first)}${rest.length > 0 ? ` and ${rest.length} more` : ""}: ${quote(reason)}.`;
  });
  return { name: server.name, revision: server.connection.revision, tools, fault: server.fault, omissions };
}

/** Starts every server of the config at once. They run until yo ends. */
export async function startServers(context: Context, signal: AbortSignal): Promise<Server[]> {
  const entries = Object.entries(context.config.mcp ?? {});
  const started = await Promise.all(entries.map(([name, settings]) => start(name, settings, context, signal)));
  if (signal.aborted) {
    // A chat goes on after Ctrl-C, and starts them all again.
    for (const { connection } of started) connection.close();
    throw interrupted();
  }
  const taken = new Set<string>();
  return started.map((server) => describe(server, taken, context));
}

export async function mcpTools(context: Context, signal: AbortSignal): Promise<Tool[]> {
  const servers = await startServers(context, signal);
  for (const { name, fault, omissions } of servers) {
    if (fault) context.reporter.notice(`Going on without the MCP server ${name}. ${fault}`);
    for (const omission of omissions) context.reporter.notice(`MCP server ${name}: ${omission}`);
  }
  return servers.flatMap(({ tools }) => [...tools.values()]);
}

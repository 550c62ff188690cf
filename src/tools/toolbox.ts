import type { Config } from "../config/types.ts";
import type { Context } from "../context.ts";
import { runCommandTool } from "./command/tool.ts";
import { fileTools } from "./files.ts";
import { manualTools } from "./manuals.ts";
import type { Tool } from "./tool.ts";

/** A chat asks many times, and starts its servers once. */
const serverTools = new WeakMap<Config, Tool[]>();

async function toolsOfServers(context: Context, signal: AbortSignal): Promise<Tool[]> {
  const { config } = context;
  if (Object.keys(config.mcp ?? {}).length === 0) return [];
  const tools = serverTools.get(config) ?? (await (await import("./mcp/client.ts")).mcpTools(context, signal));
  if (!signal.aborted) serverTools.set(config, tools);
  return tools;
}

/** All that the model may call. */
export async function toolsFor(context: Context, signal: AbortSignal, masksSecrets = true): Promise<Tool[]> {
  const { bareHost, config } = context;
  return [
    ...manualTools(bareHost),
    ...fileTools(bareHost, masksSecrets),
    runCommandTool(bareHost, config.allow ?? []),
    ...(await toolsOfServers(context, signal)),
  ];
}

import { formatKey } from "../config/tree.ts";
import type { Context } from "../context.ts";
import { counted } from "../terminal/counted.ts";
import { type Server, startServers } from "../tools/mcp/client.ts";
import { type Finding, ok, warn } from "./check.ts";

/** Never a failure, since a question is still answered without the server. */
function checkServer({ name, revision, tools, fault, omissions }: Server, allow: readonly string[] = []): Finding {
  const table = formatKey(["mcp", name]);
  if (fault) return warn(`${name}: ${fault}`, `Check [${table}] with: yo config edit`);
  const names = [...tools.keys()].map((tool) => (allow.includes(tool) ? `${tool} (allowed)` : tool));
  const detail = `${name} (revision ${revision}) has ${counted(tools.size, "tool")}${tools.size > 0 ? ": " : ""}${names.join(", ")}.`;
  if (omissions.length > 0) return warn([detail, ...omissions].join("\n"), "The other tools work. Try a newer server.");
  const unknown = allow.filter((tool) => !tools.has(tool));
  if (unknown.length === 0) return ok(detail);
  return warn(`${detail}\nIt has no tool named ${unknown.join(" or ")}.`, `Use the names above in ${table}.allow.`);
}

export async function checkServers(context: Context): Promise<Finding[]> {
  const servers = await context.host.interruptible((signal) => startServers(context, signal));
  return servers.map((server) => checkServer(server, context.config.mcp?.[server.name]?.allow));
}

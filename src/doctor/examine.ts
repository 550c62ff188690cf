import { type Context, type ContextFlags, openContext, withCalls } from "../context.ts";
import type { Wanted } from "../providers/select.ts";
import type { Host } from "../system/host.ts";
import { Reporter } from "../terminal/reporter.ts";
import { realExecutable } from "../update/installation.ts";
import { type Check, type Finding, failure } from "./check.ts";
import { checkConfig } from "./config.ts";
import { checkInstall } from "./install.ts";
import { checkManuals } from "./manuals.ts";
import { checkPath } from "./path.ts";
import { checkProvider, notChecked, type ProviderFindings } from "./provider.ts";
import { checkShell } from "./shell.ts";

type Options = ContextFlags & Wanted;

/** Seconds for fetching the key, and again for the list of models. */
const PATIENCE = 5;

/** Keeps the warnings about the settings, which belong in the config's line. */
class WarningCollector extends Reporter {
  readonly warnings: string[] = [];

  override warn(text: string): void {
    this.warnings.push(text);
  }
}

async function attempt(check: () => Finding | Promise<Finding>): Promise<Finding> {
  try {
    return await check();
  } catch (error) {
    return failure(error);
  }
}

async function checkSettings(
  host: Host,
  reporter: Reporter,
  options: Options,
): Promise<{ config: Finding; context?: Context } & ProviderFindings> {
  const collector = new WarningCollector(host, { json: false, verbosity: reporter.verbosity, color: "never" });
  let context: Context;
  try {
    context = { ...(await openContext(host, collector, options)), reporter };
  } catch (error) {
    // Without the config, a request might go to a provider that the user did not choose.
    return { config: failure(error), key: notChecked("config"), provider: notChecked("config") };
  }
  const config = await attempt(() => checkConfig(context.config, collector.warnings, context.host));
  const hurried = { ...context, config: { ...context.config, timeout: options.timeout ?? PATIENCE } };
  try {
    return { config, context, ...(await withCalls(hurried, (call) => checkProvider(hurried.config, options, call))) };
  } catch (error) {
    return { config, context, key: notChecked("provider"), provider: failure(error) };
  }
}

export async function examine(host: Host, reporter: Reporter, options: Options): Promise<Check[]> {
  const executable = realExecutable(host.executable);
  const { context, ...settings } = await checkSettings(host, reporter, options);
  const findings = {
    ...settings,
    manuals: await attempt(() => checkManuals(host)),
    shell: await attempt(() => checkShell(host)),
    install: await attempt(() => checkInstall(executable, host)),
    path: await attempt(() => checkPath(executable, host)),
  };
  const servers = context?.config.mcp ? await (await import("./mcp.ts")).checkServers(context) : [];
  return [
    ...Object.entries(findings).map(([name, finding]) => ({ name, ...finding })),
    ...servers.map((finding) => ({ name: "mcp", ...finding })),
  ];
}

import { readConfig } from "../config/read.ts";
import type { Config } from "../config/types.ts";
import type { CallOptions } from "../providers/types.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";

export interface SessionOptions {
  timeout?: number;
  "env-file"?: string;
}

/** What holds for one run of yo. */
export interface Context {
  host: Host;
  reporter: Reporter;
  config: Config;
}

/** What every step of talking to a provider needs. */
export interface Session extends Context {
  call: CallOptions;
}

/** Reads the settings, so that a fault in them shows before yo waits for input. */
export async function openContext(host: Host, reporter: Reporter, options: SessionOptions = {}): Promise<Context> {
  const config = readConfig(host, (text) => reporter.warn(text));
  return { host, reporter, config: { ...config, timeout: options.timeout ?? config.timeout } };
}

/** Runs `work`, whose requests Ctrl-C aborts. */
export function withProviders<T>(context: Context, work: (session: Session) => Promise<T>): Promise<T> {
  const { host, reporter, config } = context;
  return host.interruptible((signal) => {
    const call: CallOptions = {
      env: host.env,
      signal,
      timeout: config.timeout,
      retries: config.retries,
      trace: (line) => reporter.trace(line),
      hide: (secret) => reporter.hide(secret),
    };
    return work({ ...context, call });
  });
}

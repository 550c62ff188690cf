import { readConfig } from "../config/read.ts";
import type { Config } from "../config/types.ts";
import type { CallOptions } from "../providers/types.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";

/** What every step of talking to a provider needs. */
export interface Session {
  host: Host;
  reporter: Reporter;
  config: Config;
  call: CallOptions;
}

/** Reads the config and runs `work`, whose requests Ctrl-C aborts. */
export function withProviders<T>(host: Host, reporter: Reporter, work: (session: Session) => Promise<T>): Promise<T> {
  const config = readConfig(host, (text) => reporter.warn(text));
  return host.interruptible((signal) => {
    const call: CallOptions = {
      env: host.env,
      signal,
      timeout: config.timeout,
      retries: config.retries,
      trace: (line) => reporter.trace(line),
      hide: (secret) => reporter.hide(secret),
    };
    return work({ host, reporter, config, call });
  });
}

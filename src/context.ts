import { readConfig } from "./config/read.ts";
import type { Config } from "./config/types.ts";
import type { CallOptions } from "./providers/types.ts";
import type { Env, Host } from "./system/host.ts";
import type { Keyboard } from "./terminal/keyboard/keyboard.ts";
import type { Reporter } from "./terminal/reporter.ts";

/** The flags that change the environment or the config. */
export interface ContextFlags {
  timeout?: number;
  "env-file"?: string;
}

/** What holds for one run of yo. */
export interface Context {
  host: Host;
  reporter: Reporter;
  config: Config;
  /** Without the variables of `--env-file`, for the programs that the user or the model runs. */
  bareHost: Host;
  /** Set while something holds the terminal, as a chat does. */
  keyboard?: Keyboard;
}

async function hostWithEnvFile(host: Host, path: string, reporter: Reporter): Promise<Host> {
  const { withEnvFile } = await import("./config/env-file.ts");
  return { ...host, env: await withEnvFile(host.env, path, (text) => reporter.warn(text)) };
}

/** Reads `./.env` at most once, and only when asked. Each key taken from it is announced once. */
function localKeys(reporter: Reporter): CallOptions["localKey"] {
  let file: Promise<Env> | undefined;
  const announced = new Set<string>();
  return async (variables) => {
    file ??= import("./config/env-file.ts").then(({ readLocalEnv }) => readLocalEnv((line) => reporter.trace(line)));
    const values = await file;
    const name = variables.find((variable) => Object.hasOwn(values, variable) && values[variable]?.trim());
    if (!name) return undefined;
    if (!announced.has(name)) reporter.notice(`Using ${name} from ./.env.`);
    announced.add(name);
    return { source: `${name} in ./.env`, value: values[name] ?? "" };
  };
}

/** Reads the settings, so that a fault in them shows before yo waits for input. */
export async function openContext(given: Host, reporter: Reporter, flags: ContextFlags = {}): Promise<Context> {
  const path = flags["env-file"];
  const host = path === undefined ? given : await hostWithEnvFile(given, path, reporter);
  const config = readConfig(host, (text) => reporter.warn(text));
  return { host, bareHost: given, reporter, config: { ...config, timeout: flags.timeout ?? config.timeout } };
}

/** Runs `work`, which may call providers. Ctrl-C aborts those calls. */
export function withCalls<T>(context: Context, work: (call: CallOptions) => Promise<T>): Promise<T> {
  const { host, reporter, config, keyboard } = context;
  return host.interruptible((signal) =>
    work({
      env: host.env,
      signal,
      timeout: config.timeout,
      retries: config.retries,
      trace: (line) => reporter.trace(line),
      notice: (text) => reporter.notice(text),
      hide: (secret) => reporter.hide(secret),
      localKey: localKeys(reporter),
      withTerminal: keyboard && ((run) => keyboard.lend(run)),
    }),
  );
}

/** The context in which to offer and run a command, so that the keys of `--env-file` do not reach it. */
export function forCommands(context: Context): Context {
  return { ...context, host: context.bareHost };
}

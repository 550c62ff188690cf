import { YoError } from "../../../src/system/errors.ts";
import { systemTools, type Tools } from "../tools.ts";

const PAUSES_MS = [1_000, 5_000, 20_000];
const LONGEST_WAIT_MS = 300_000;

/** All that publishing takes from its surroundings. */
export interface Context {
  env: Record<string, string | undefined>;
  tools: Tools;
  say(line: string): void;
  pause(milliseconds: number): Promise<void>;
}

export const systemContext: Context = { env: process.env, tools: systemTools, say: console.error, pause: Bun.sleep };

/** A workflow passes a secret that was never set as an empty one. */
export const variable = ({ env }: Context, name: string): string | undefined => env[name]?.trim() || undefined;

export function secret(context: Context, name: string): string | undefined {
  const value = variable(context, name);
  // The error for a bad header would quote it.
  if (value && /[^!-~]/.test(value)) {
    throw new YoError("config", `${name} holds a character that no token has.`, "Set it to the token alone.");
  }
  return value;
}

/** An address that a token may be sent to, with no closing slash. */
export function safeAddress(text: string, source: string): string {
  const url = URL.parse(text);
  const isLocal =
    url?.protocol === "file:" || /^http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/.test(url?.origin ?? "");
  if (!url || url.username || url.password || !(url.protocol === "https:" || isLocal)) {
    throw new YoError(
      "config",
      `${source} is not an https address, or has a login in it.`,
      "Plain http is for loopback only.",
    );
  }
  return url.href.replace(/\/+$/, "");
}

/** A failure that may pass, and after which the change may or may not have been made. */
export class TransientFailure extends YoError {
  /** How long the server wants to be left alone. */
  waitMs = 0;

  constructor(message: string, hint = "Run this again. It goes on from where it stopped.") {
    super("network", message, hint);
  }
}

/** `attempt` must look before it changes anything, because only the reply to its last try may have been lost. */
export async function retrying<T>(context: Context, attempt: () => Promise<T>): Promise<T> {
  for (const shortest of PAUSES_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof TransientFailure) || error.waitMs > LONGEST_WAIT_MS) throw error;
      const pause = Math.max(shortest, error.waitMs);
      context.say(`warning: ${error.message}\nTrying again in ${pause / 1000} s.`);
      await context.pause(pause);
    }
  }
  return attempt();
}

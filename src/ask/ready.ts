import { readLocalEnv } from "../config/env-file.ts";
import { type Context, withCalls } from "../context.ts";
import { missingKey } from "../providers/connect.ts";
import { keyVariables } from "../providers/keys/keys.ts";
import { chosenProvider, NoModel, providerWithLocalKey, runningOllama } from "../providers/select.ts";
import type { YoError } from "../system/errors.ts";
import type { AskOptions } from "./options.ts";

/** The lack of a model or a key that is sure to fail the request. It runs no key command and announces nothing. */
export function setupFault(
  { wanted, isDryRun, usesCache }: AskOptions,
  context: Context,
): Promise<YoError | undefined> {
  const { config, host } = context;
  return withCalls(context, async (call) => {
    const localKey: typeof call.localKey = async (variables) => {
      const values = await readLocalEnv(call.trace);
      const source = variables.find((name) => values[name]?.trim());
      return source ? { source, value: values[source] ?? "" } : undefined;
    };
    const entry = chosenProvider(config, wanted, host.env);
    if (!entry) {
      const found =
        (await runningOllama(config, wanted, call)) ?? (await providerWithLocalKey(config, { ...call, localKey }));
      return found ? undefined : new NoModel();
    }
    // These may send nothing.
    const fault = isDryRun || usesCache ? undefined : missingKey(entry, host.env);
    return fault && !(await localKey(keyVariables(entry))) ? fault : undefined;
  });
}

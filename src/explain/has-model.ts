import { openContext, withCalls } from "../context.ts";
import { missingKey } from "../providers/connect.ts";
import { keyVariables } from "../providers/keys/keys.ts";
import { selectModel } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { Reporter } from "../terminal/reporter.ts";

export interface ModelChoice {
  provider?: string;
  model?: string;
  "env-file"?: string;
}

/** Whether a question would find a model. A faulty config counts as none, because the manuals need no config. */
export async function hasModel(choice: ModelChoice, host: Host): Promise<boolean> {
  // Only the question may read this file, since it can be a pipe.
  if (choice["env-file"] !== undefined) return true;
  // The question gives the same notices and warnings again.
  const silent = new Reporter(host, { json: false, verbosity: -2 });
  try {
    const context = await openContext(host, silent);
    return await withCalls(context, async (call) => {
      const entry = (await selectModel(context.config, choice, call))?.entry;
      return Boolean(entry && (!missingKey(entry, call.env) || (await call.localKey?.(keyVariables(entry)))));
    });
  } catch (error) {
    if (error instanceof YoError && error.code !== "interrupted") return false;
    throw error;
  }
}

import type { Context } from "../context.ts";
import { baseUrlOf } from "../providers/catalog.ts";
import { chosenProvider } from "../providers/select.ts";
import { preconnect } from "../system/http.ts";
import type { AskOptions } from "./options.ts";

/** Shakes hands with the provider while slow input is read. No request is sent. */
export function connectEarly(options: AskOptions, { host, config }: Context): void {
  // These may have nothing to send.
  if (options["dry-run"] || options.cache || config.cache) return;
  try {
    const entry = chosenProvider(config, options, host.env);
    if (entry && entry.api !== "command") preconnect(baseUrlOf(entry, host.env), host.env);
  } catch {
    // The request itself will name any fault.
  }
}

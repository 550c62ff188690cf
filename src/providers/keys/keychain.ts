import { interrupted, messageOf, YoError } from "../../system/errors.ts";
import type { CallOptions } from "../types.ts";

type Limits = Pick<CallOptions, "signal" | "timeout">;

const SERVICE = "yo";
/** Long enough to type a password into a dialog that unlocks it. */
const MOST_SECONDS = 30;

/** A call to the keychain cannot be cancelled, and one that is locked with no screen to ask on never answers. */
async function withinLimits<T>(work: () => Promise<T>, { signal, timeout }: Limits): Promise<T> {
  if (signal.aborted) throw interrupted();
  const seconds = Math.min(timeout, MOST_SECONDS);
  const { promise: givenUp, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new Error(`no answer in ${seconds} s`)), seconds * 1000);
  signal.addEventListener("abort", reject);
  try {
    return await Promise.race([work(), givenUp]);
  } catch (error) {
    if (signal.aborted) throw interrupted();
    const hint = "Unlock it, or keep the key in the config instead: yo setup --no-keychain";
    throw new YoError("config", `Could not use the keychain: ${messageOf(error)}`, hint, { cause: error });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", reject);
  }
}

export function readSecret(name: string, limits: Limits): Promise<string | null> {
  return withinLimits(() => Bun.secrets.get({ service: SERVICE, name }), limits);
}

/** `null` deletes. */
export async function writeSecret(name: string, value: string | null, limits: Limits): Promise<void> {
  const item = { service: SERVICE, name };
  await withinLimits<unknown>(
    () => (value === null ? Bun.secrets.delete(item) : Bun.secrets.set({ ...item, value })),
    limits,
  );
}

import { interrupted, YoError } from "../../system/errors.ts";
import { NetworkError } from "../../system/http.ts";
import { ProviderFailure } from "./failures.ts";

const FIRST_BACKOFF_MS = 500;
const LONGEST_BACKOFF_MS = 8000;
const LONGEST_SERVER_DELAY_MS = 60_000;

function isTransient(error: YoError): boolean {
  if (error instanceof ProviderFailure) return error.isTransient;
  if (error instanceof NetworkError) return error.reason === "dropped";
  return error.code === "broken_stream";
}

/** Milliseconds to wait before another try. Throws the error to report when another try is pointless. */
export function retryDelay(error: YoError, retriesSoFar: number, random: number = Math.random()): number {
  if (!isTransient(error)) throw error;
  const asked = error instanceof ProviderFailure ? error.delayMs : undefined;
  if (asked === undefined) {
    return Math.min(FIRST_BACKOFF_MS * 2 ** retriesSoFar, LONGEST_BACKOFF_MS) * (1 - random / 4);
  }
  if (asked <= LONGEST_SERVER_DELAY_MS) return asked;
  const hint = `The server asks for a wait of ${Math.ceil(asked / 1000)} s. Ask again then, or use another provider with -p.`;
  throw new YoError(error.code, error.message, hint, { cause: error });
}

export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", finish);
      if (signal.aborted) reject(interrupted());
      else resolve();
    };
    const timer = setTimeout(finish, milliseconds);
    signal.addEventListener("abort", finish);
    if (signal.aborted) finish();
  });
}

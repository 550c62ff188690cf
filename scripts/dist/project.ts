import { join } from "node:path";

export const ROOT: string = join(import.meta.dirname, "..", "..");

/** Downloads that are worth keeping between builds. */
export const CACHE: string = join(ROOT, ".cache");

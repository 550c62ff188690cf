import type { Random } from "./random.ts";

export interface Target {
  generate(random: Random): Buffer;
  /** Throws when an invariant is broken. A `YoError` is a proper refusal. `folder` is scratch space for the whole run. */
  check(input: Buffer, folder: string): void | Promise<void>;
}

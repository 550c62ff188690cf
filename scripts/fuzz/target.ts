import type { Random } from "./random.ts";

export interface Target {
  generate(random: Random): Buffer;
  /** Throws when an invariant is broken. A `YoError` is a proper refusal. `folder` is scratch space for the whole run. */
  check(input: Buffer, folder: string): void | Promise<void>;
}

export const TARGETS: Readonly<Record<string, () => Promise<{ target: Target }>>> = {
  roff: () => import("./targets/roff.ts"),
  markdown: () => import("./targets/markdown.ts"),
  command: () => import("./targets/command.ts"),
  history: () => import("./targets/history.ts"),
  manifest: () => import("./targets/manifest.ts"),
};

import type { Target } from "./target.ts";

export const TARGETS: Readonly<Record<string, () => Promise<{ target: Target }>>> = {
  roff: () => import("./targets/roff.ts"),
  markdown: () => import("./targets/markdown.ts"),
  command: () => import("./targets/command.ts"),
  history: () => import("./targets/history.ts"),
  manifest: () => import("./targets/manifest.ts"),
};

import type { Host } from "../system/host.ts";
import { defineCommand } from "./command.ts";

async function isConfirmed({ stdin, stderr }: Host): Promise<boolean> {
  stderr.write("Delete every conversation and cached answer? [y/N] ");
  const reader = stdin.stream().getReader();
  const { value } = await reader.read();
  await reader.cancel();
  if (!value) stderr.write("\n");
  return /^\s*y(?:es)?\s*$/i.test(new TextDecoder().decode(value));
}

export const clearHistory = defineCommand({
  paths: [["clear-history"]],
  summary: "Delete every conversation and cached answer",
  details: "Asks first on a terminal. It cannot be undone; yo history export makes a backup.",
  examples: [["yo clear-history --yes", "Delete without asking"]],
  options: { yes: { type: "flag", short: "y", help: "Do not ask first" } },
  async run({ options, host, reporter }): Promise<void> {
    if (!options.yes && host.stdin.kind() === "terminal" && !(await isConfirmed(host))) {
      return reporter.result({ deleted: 0 }, "Nothing was deleted.");
    }
    const { clearAnswerCache } = await import("../history/answer-cache.ts");
    const { clearHistory: clearStore } = await import("../history/remove.ts");
    const { counted } = await import("../terminal/counted.ts");
    clearAnswerCache(host);
    const deleted = clearStore(host, (text) => reporter.warn(text));
    reporter.result({ deleted }, `Deleted ${counted(deleted, "conversation")} and the cached answers.`);
  },
});

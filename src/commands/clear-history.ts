import { defineCommand } from "./command.ts";

export const clearHistory = defineCommand({
  paths: [["clear-history"]],
  summary: "Delete the cached answers",
  examples: [["yo clear-history", "Empty the cache"]],
  async run({ host, reporter }) {
    const { clearAnswerCache } = await import("../history/answer-cache.ts");
    clearAnswerCache(host);
    reporter.result({}, "Deleted the cached answers.");
  },
});

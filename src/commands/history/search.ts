import { YoError } from "../../system/errors.ts";
import { defineCommand } from "../command.ts";
import { DEFAULT_LIMIT, LIMIT_OPTION } from "./options.ts";

export const historySearch = defineCommand({
  paths: [["history", "search"]],
  summary: "Find the conversations that hold every word",
  details: "Case and accents are ignored, and no character is an operator.",
  examples: [
    ["yo history search c++ linker", "Both words, in any order"],
    ["yo history search -- --force", "A word that starts with a dash"],
  ],
  arguments: [{ name: "text", rest: "words" }],
  options: LIMIT_OPTION,
  async run({ args, options: { limit = DEFAULT_LIMIT }, host, reporter }): Promise<void> {
    if (!args.join("").trim()) throw new YoError("usage", "The text is empty.", "Usage: yo history search <text...>");
    const { searchConversations } = await import("../../history/search.ts");
    const { reportList } = await import("./views/list.ts");
    const found = searchConversations(args, limit + 1, host, (text) => reporter.warn(text));
    if (found.length === 0) reporter.notice("No conversation matches.");
    reportList(found, limit, host.stdout, reporter);
  },
});

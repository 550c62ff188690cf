import { defineCommand } from "../command.ts";

const isId = (word: string): boolean => /^\d+$/.test(word);

export const historyDelete = defineCommand({
  paths: [["history", "delete"]],
  summary: "Delete conversations for good",
  details: "Takes ids, or one name. Also empties the answer cache, which may hold the same text.",
  examples: [["yo history delete 3 7", "Delete conversations 3 and 7"]],
  arguments: [
    { name: "id", completes: "conversation", rest: "words", fits: (_, all) => all.length === 1 || all.some(isId) },
  ],
  async run({ args, host, reporter }): Promise<void> {
    const { requireConversation } = await import("./find.ts");
    const { counted } = await import("../../terminal/counted.ts");
    const { deleteConversation } = await import("../../history/remove.ts");
    const { clearAnswerCache } = await import("../../history/answer-cache.ts");
    // All are looked up first, so that a mistyped id deletes nothing.
    const deleted = [...new Set(args.map((ref) => requireConversation(ref, host, reporter).id))];
    clearAnswerCache(host);
    for (const id of deleted) deleteConversation(String(id), host, (text) => reporter.warn(text));
    reporter.result({ deleted }, `Deleted ${counted(deleted.length, "conversation")}.`);
  },
});

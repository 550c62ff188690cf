import { clearAnswerCache } from "../../history/answer-cache.ts";
import { deleteConversation } from "../../history/remove.ts";
import { counted } from "../../terminal/counted.ts";
import { YoCommand } from "../command.ts";
import { restArgument } from "../fields.ts";
import { requireConversation } from "./find.ts";

const isId = (word: string): boolean => /^\d+$/.test(word);

export class HistoryDeleteCommand extends YoCommand {
  static override paths = [["history", "delete"]];
  static override usage = YoCommand.Usage({
    description: "Delete conversations for good",
    details: "Takes ids, or one name. Also empties the answer cache, which may hold the same text.",
    examples: [["Delete conversations 3 and 7", "yo history delete 3 7"]],
  });

  ids = restArgument({
    name: "id",
    completes: "conversation",
    rest: "words",
    fits: (_, all) => all.length === 1 || all.some(isId),
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    // All are looked up first, so that a mistyped id deletes nothing.
    const deleted = [...new Set(this.ids.map((ref) => requireConversation(ref, host, reporter).id))];
    clearAnswerCache(host);
    for (const id of deleted) deleteConversation(String(id), host, (text) => reporter.warn(text));
    reporter.result({ deleted }, `Deleted ${counted(deleted.length, "conversation")}.`);
  }
}

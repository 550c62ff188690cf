import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { addConversations } from "../../src/history/add.ts";
import { allConversations, findConversation, listConversations } from "../../src/history/read.ts";
import { recordExchange } from "../../src/history/record.ts";
import { clearHistory, deleteConversation } from "../../src/history/remove.ts";
import { searchConversations } from "../../src/history/search.ts";
import { textMessage } from "../../src/message.ts";
import { temporaryFolder } from "./yo.ts";

export const TIME = "2025-01-02T03:04:05.000Z";

const exchangeOf = (question, answer = "ok") => ({
  messages: [textMessage("user", question), textMessage("assistant", answer)].map((each) => ({ ...each, time: TIME })),
});

/** A conversation to import, whose `texts` are a question, its answer, and so on. */
export function conversationOf(uid, texts, rest) {
  const messages = texts.map((text, at) => ({ role: at % 2 ? "assistant" : "user", text, time: TIME }));
  return { uid, name: null, title: texts[0], system: null, created: TIME, updated: TIME, messages, ...rest };
}

/** The history in a home folder, used from this process. */
export function storeIn(home = temporaryFolder()) {
  const machine = { env: { HOME: home }, platform: "linux" };
  const folder = join(home, ".local/share/yo");
  const warnings = [];
  const rest = [machine, (text) => warnings.push(text)];
  return {
    home,
    machine,
    folder,
    file: join(folder, "history.db"),
    warnings,
    record: (question, answer, more) => recordExchange({ ...exchangeOf(question, answer), ...more }, ...rest),
    find: (ref) => findConversation(ref, ...rest),
    list: (limit = 100) => listConversations(limit, ...rest),
    all: () => [...allConversations(...rest)],
    search: (words, limit = 100) => searchConversations([words], limit, ...rest),
    add: (list) => addConversations(list, ...rest),
    delete: (ref) => deleteConversation(ref, ...rest),
    clear: () => clearHistory(...rest),
    /** The files that have `text` among their bytes. */
    filesWith: (text) => readdirSync(folder).filter((name) => readFileSync(join(folder, name)).includes(text)),
    setAside: () => readdirSync(folder).filter((name) => /damaged-[\d-]{11}\w{8}$/.test(name)),
  };
}

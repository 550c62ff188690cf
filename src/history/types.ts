import type { Exchange, Finish, Message, Part } from "../message.ts";

/**
 * A question or an answer as the database, the export and `--json` hold it. `parts` and `steps` only add to the other
 * fields, so a reader that knows neither still sees each question followed by its answer.
 */
export interface MessageRecord {
  role: "user" | "assistant";
  text: string;
  images?: { mediaType: string; base64: string }[];
  /** ISO 8601, in UTC. */
  time: string;
  /** The rest is known for an answer alone. */
  provider?: string;
  model?: string;
  usage?: { input: number; output: number } | null;
  finish?: Finish;
  /** Present only where `text` and `images` are not the whole message. */
  parts?: Part[];
  /** The tool calls and results that led to this answer. */
  steps?: Message[];
}

export interface ConversationRecord {
  /** Never given to another conversation, even after this one is deleted. */
  id: number;
  /** Stays the same through export and import, so that nothing is imported twice. */
  uid: string;
  /** Given with `-C`. */
  name: string | null;
  title: string;
  /** The system prompt that the user chose, if any. It still holds when the conversation is continued. */
  system: string | null;
  created: string;
  updated: string;
  messages: MessageRecord[];
}

/** A conversation to continue. */
export interface StoredConversation extends Omit<ConversationRecord, "messages"> {
  messages: Message[];
}

/** An exchange to store, and where it belongs. */
export interface NewExchange {
  /** The conversation to add to. Without one, or if it has been deleted, that of `name` is used or a new one made. */
  id?: number;
  name?: string;
  system?: string;
  /** What a new conversation takes its title from, in place of the question. */
  title?: string;
  /** Takes the place of the conversation's last exchange, for a retry. */
  replacesLast?: boolean;
  messages: Exchange;
}

/** A conversation to import. Its `uid` must be the same each time that its source is read. */
export type NewConversation = Omit<ConversationRecord, "id">;

export interface ConversationSummary extends Pick<ConversationRecord, "id" | "name" | "title" | "created" | "updated"> {
  exchanges: number;
  /** Those of the last answer. */
  provider: string | null;
  model: string | null;
}

export interface SearchResult extends ConversationSummary {
  /** One line of text around the first word. */
  snippet: string;
}

import type { Session } from "../context.ts";
import { redact } from "../input/masking/redact.ts";
import type { Selection } from "../providers/select.ts";
import type { ChatRequest, Message } from "../providers/types.ts";
import { groundingFor } from "./grounding.ts";
import type { AskOptions } from "./options.ts";
import type { Prompt } from "./prompt.ts";
import type { Schema } from "./schema.ts";
import { defaultPrompt } from "./system-prompt.ts";
import type { Thread } from "./thread.ts";

/** One turn, before it is sent. */
export interface Draft {
  selection: Selection;
  thread: Thread;
  prompt: Prompt;
  /** A command's own system prompt, which holds for this turn alone. */
  system?: string;
  schema?: Schema;
  /** Whether it takes the place of the thread's last exchange. */
  isRetry?: boolean;
}

const paragraphs = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");

function earlierMessages({ thread, isRetry, selection }: Draft): Message[] {
  const messages = isRetry ? thread.messages.slice(0, -2) : thread.messages;
  // A program cannot be sent images, but can still carry on a conversation that had one.
  return selection.entry.api === "command" ? messages.map(({ role, text }) => ({ role, text })) : messages;
}

/** The request for one turn, with its secrets masked. All that leaves the machine passes through here. */
export async function buildRequest(draft: Draft, options: AskOptions, session: Session): Promise<ChatRequest> {
  let masked = 0;
  const mask = (text: string): string => {
    if (!text || options["no-redact"]) return text;
    const result = redact(text);
    masked += result.count;
    return result.text;
  };
  const { thread, prompt } = draft;
  const { settings } = draft.selection.entry;
  const messages = [...earlierMessages(draft), prompt.message].map((turn) => ({ ...turn, text: mask(turn.text) }));
  thread.system &&= mask(thread.system);
  const base = draft.system === undefined ? (thread.system ?? defaultPrompt(session.host)) : mask(draft.system);
  const system = paragraphs(base, mask(session.config.instructions ?? ""));
  if (masked > 0) {
    session.reporter.notice(`Masked ${masked} secret${masked === 1 ? "" : "s"}. --no-redact turns this off.`);
  }
  // An excerpt quotes the options as typed, so it too must come from the masked words.
  const mentions = masked > 0 ? redact(prompt.searched).text : prompt.searched;
  return {
    model: draft.selection.model,
    system:
      paragraphs(
        system,
        options["no-manuals"] ? "" : await groundingFor(mentions, session, draft.system !== undefined),
      ) || undefined,
    messages,
    maxTokens: options["max-tokens"],
    temperature: options.temperature ?? settings.temperature ?? session.config.temperature,
    effort: options.effort ?? settings.effort ?? session.config.effort,
    wantsReasoning: options.reasoning,
    schema: draft.schema?.json,
  };
}

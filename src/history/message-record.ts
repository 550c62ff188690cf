// Converts between the messages of a conversation and the records in which they are stored and exported.
import { type Message, partsOfType, textMessage, textOf } from "../message.ts";
import type { MessageRecord } from "./types.ts";

/** Whether the message is only images and then text, so that it can be rebuilt without its parts. */
function isPlain({ parts }: Message): boolean {
  return parts.every((part, at) =>
    part.type === "image" ? parts[at - 1]?.type !== "text" : part.type === "text" && !part.signature,
  );
}

/** Only the counts of tokens are stored. */
function withCounts(message: Message): Message {
  const { usage } = message;
  return usage ? { ...message, usage: { input: usage.input, output: usage.output } } : message;
}

function toRecord(message: Message, steps: Message[], now: string): MessageRecord {
  const { role, parts, time = now, ...details } = withCounts(message);
  const images = partsOfType(message, "image").map(({ mediaType, base64 }) => ({ mediaType, base64 }));
  return {
    role: role === "user" ? "user" : "assistant",
    text: textOf(message),
    time,
    ...(images.length > 0 && { images }),
    ...details,
    ...(!isPlain(message) && { parts }),
    ...(steps.length > 0 && { steps }),
  };
}

/** Tool calls and their results become the `steps` of the answer that follows, or of an empty one if none does. */
export function toRecords(exchange: readonly Message[], now: string): MessageRecord[] {
  const records: MessageRecord[] = [];
  const steps: Message[] = [];
  for (const [at, message] of exchange.entries()) {
    const isStep = message.role === "tool" || (message.role === "assistant" && exchange[at + 1]?.role === "tool");
    if (isStep) steps.push({ ...withCounts(message), time: message.time ?? now });
    else records.push(toRecord(message, steps.splice(0), now));
  }
  if (steps.length > 0) records.push(toRecord(textMessage("assistant", ""), steps, now));
  return records;
}

export function toMessages(records: readonly MessageRecord[]): Message[] {
  return records.flatMap(({ role, text, images = [], parts, steps = [], ...details }) => {
    const imageParts = images.map((image) => ({ type: "image" as const, ...image }));
    return [...steps, { ...(parts ? { role, parts } : textMessage(role, text, imageParts)), ...details }];
  });
}

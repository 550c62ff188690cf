import type { Finish } from "../../message.ts";
import { sanitize } from "../../terminal/sanitize.ts";
import type { MessageRecord } from "../types.ts";

const ENDING_NOTES: Record<Finish, string | undefined> = {
  stop: undefined,
  length: "Cut off at the token limit",
  interrupted: "Interrupted",
  failed: "The stream broke off",
};

export const oneLine = (text: string): string => sanitize(text).replace(/\s+/g, " ").trim();

/** Such as `2025-01-31 09:30`, in this machine's time zone. */
export function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace("T", " ");
}

export function speakerOf({ role, provider, model }: MessageRecord): string {
  return role === "user" ? "You" : oneLine([provider, model].filter(Boolean).join("/")) || "Assistant";
}

/** What the text alone does not tell: an image that went with it, or an early end. */
export function notesOn({ images = [], finish = "stop" }: MessageRecord): string[] {
  const ending = ENDING_NOTES[finish];
  return [...images.map(({ mediaType }) => `Image: ${oneLine(mediaType)}`), ...(ending ? [ending] : [])];
}

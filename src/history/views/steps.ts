import type { Part, ToolResultPart } from "../../message.ts";
import type { MessageRecord } from "../types.ts";
import { oneLine } from "./labels.ts";

const MOST_CHARACTERS = 100;

interface StepText {
  text: string;
  isTool: boolean;
}

function shorten(text: string): string {
  const characters = [...oneLine(text)];
  return characters.length > MOST_CHARACTERS
    ? `${characters.slice(0, MOST_CHARACTERS - 1).join("")}…`
    : characters.join("");
}

function outcomeOf({ approved, isError }: ToolResultPart): string {
  if (!approved) return "was not allowed";
  return isError ? "failed" : "returned";
}

function toolLine(part: Part): string[] {
  if (part.type === "tool_call") return [shorten(`Called ${part.name} ${part.input}`)];
  if (part.type !== "tool_result") return [];
  return [shorten(`${part.name} ${outcomeOf(part)}${part.text.trim() ? `: ${part.text}` : ""}`)];
}

/** What came before an answer's text: the model's words in full, and one short line for each tool call and result. */
export function stepsOf({ steps = [], parts = [] }: MessageRecord): StepText[] {
  const earlier = [...steps.flatMap((step) => step.parts), ...parts.filter(({ type }) => type !== "text")];
  return earlier.flatMap((part): StepText[] =>
    part.type === "text"
      ? [{ text: part.text, isTool: false }]
      : toolLine(part).map((text) => ({ text, isTool: true })),
  );
}

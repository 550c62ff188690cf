// Puts a conversation's earlier exchanges in a form that any provider takes.
import {
  type Exchange,
  type Message,
  type Part,
  partsOfType,
  resultsWithInputs,
  textMessage,
  textOf,
} from "../message.ts";

const NO_ANSWER = "(The answer was stopped.)";

const hasSteps = (exchange: Exchange): boolean => exchange.some(({ role }) => role === "tool");

/** A signature holds only under the system prompt that it was made with, and that changes with each question. */
function unsigned({ role, parts }: Message): Message {
  return { role, parts: parts.map((part): Part => ("signature" in part ? { ...part, signature: undefined } : part)) };
}

/** Without tools in the request, providers refuse calls, so what the model saw becomes text after the question. */
function stepsAsText(steps: readonly Message[]): string {
  return resultsWithInputs(steps)
    .map(({ name, input, text }) => `The result of ${name} ${input}:\n${text}`)
    .join("\n\n");
}

function withSteps([question, ...rest]: Exchange, hasTools: boolean): Message[] {
  if (!question) return [];
  const end = rest.findLastIndex(({ role }) => role === "tool") + 1;
  const answer = textMessage("assistant", rest.slice(end).map(textOf).join("\n\n").trim() || NO_ANSWER);
  const steps = rest.slice(0, end);
  if (hasTools) return [question, ...steps.map(unsigned), answer];
  return [question, textMessage("user", stepsAsText(steps)), answer];
}

function withoutSteps(exchange: Exchange): Message[] {
  const said = exchange.filter((message) => textOf(message).trim());
  const wasNotAnswered = exchange.length > 1 && !said.some(({ role }) => role === "assistant");
  return wasNotAnswered ? [] : said;
}

/** Providers want messages that alternate from the user's and are not empty, which imported or stopped ones may not. */
export function sendable(exchanges: readonly Exchange[], hasTools: boolean): Message[] {
  const sent: Message[] = [];
  for (const exchange of exchanges) {
    for (const { role, parts } of hasSteps(exchange) ? withSteps(exchange, hasTools) : withoutSteps(exchange)) {
      const last = sent.at(-1);
      if (last?.role === role) {
        const both = [last, { role, parts }];
        const images = both.flatMap((message) => partsOfType(message, "image"));
        const joined = textMessage(role, both.map(textOf).join("\n\n"), images);
        sent[sent.length - 1] = { role, parts: [...joined.parts, ...partsOfType({ role, parts }, "tool_call")] };
      } else if (last || role === "user") sent.push({ role, parts });
    }
  }
  return sent;
}

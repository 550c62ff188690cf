// Writes and reads the events of replies that call tools.
import { readStream } from "../../src/providers/wire/read-stream.ts";

const sse = (events) => events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join("");
export const delta = (fields, reason) => ({ choices: [{ delta: fields, finish_reason: reason }] });
export const fragment = (index, id, name, input) =>
  delta({ tool_calls: [{ index, id, function: { name, arguments: input } }] });
export const candidate = (parts, finishReason, finishMessage) => ({
  candidates: [{ content: { parts }, finishReason, finishMessage }],
});
export const block = (index, content_block) => ({ type: "content_block_start", index, content_block });
export const blockDelta = (index, fields) => ({ type: "content_block_delta", index, delta: fields });
export const item = (stage, output_index, fields) => ({
  type: `response.output_item.${stage}`,
  output_index,
  item: fields,
});
export const callsOf = ({ parts }) =>
  parts.filter(({ type }) => type === "tool_call").map(({ name, input }) => [name, input]);

export function cut(whole, cuts) {
  const edges = [0, ...cuts.map((at) => at % (whole.length + 1)).sort((a, b) => a - b)];
  return edges.map((edge, at) => whole.slice(edge, edges[at + 1]));
}

export async function read(protocol, body, { cuts = [], ...request } = {}) {
  async function* chunks() {
    yield* cut(Buffer.from(Array.isArray(body) ? sse(body) : JSON.stringify(body)), cuts);
  }
  const reader = protocol.withTools({ model: "m", messages: [], ...request });
  return (await Array.fromAsync(readStream(chunks(), reader, { name: "acme" }, "m"))).at(-1);
}

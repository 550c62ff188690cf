import { YoError } from "../../system/errors.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Provider, StreamEvent } from "../types.ts";
import { Framer } from "./framing.ts";
import { Reply } from "./reply.ts";

const OPENING_BYTES = 1024;

/** Turns the body of a successful response into events. `review` sees the whole reply before its last event. */
export async function* readStream(
  chunks: AsyncIterable<Uint8Array>,
  protocol: Protocol,
  provider: Provider,
  model: string,
  review?: (reply: Reply) => AsyncIterable<StreamEvent>,
): AsyncGenerator<StreamEvent> {
  const reply = new Reply(provider.name);
  const isSettled = (): boolean => reply.isOver || reply.failure !== undefined;
  const framer = new Framer(provider.name, {
    endMarker: () => reply.end(),
    payload: (payload) => {
      if (isSettled()) return;
      protocol.readPayload(payload, reply);
      if (payload.error) reply.failure = payload;
    },
  });

  try {
    for await (const chunk of chunks) {
      // A quick server sends many events at once. The first word need not wait until all of them are parsed.
      const cut = reply.hasText ? chunk.length : OPENING_BYTES;
      for (const part of chunk.length > cut ? [chunk.subarray(0, cut), chunk.subarray(cut)] : [chunk]) {
        if (!isSettled()) framer.push(part);
        yield* reply.take();
      }
      if (isSettled()) break;
    }
    if (!isSettled()) framer.end();
  } catch (error) {
    yield* reply.take();
    // After the finish reason, a lost connection costs no more than the token counts.
    const isLost = error instanceof YoError && (error.code === "network" || error.code === "timeout");
    if (!isSettled() && !(isLost && reply.finish)) throw error;
  }
  yield* reply.take();

  if (reply.failure !== undefined) {
    const { describeFailure } = await import("./failures.ts");
    throw describeFailure(provider, { body: reply.failure, model });
  }
  if (!reply.finish) {
    const { unfinishedAnswer } = await import("./unfinished.ts");
    throw unfinishedAnswer(provider, reply);
  }
  if (review) yield* review(reply);
  yield* reply.conclude(protocol.messageWithCalls);
}

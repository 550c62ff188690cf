import { hasImages, textOf } from "../../message.ts";
import { childEnv } from "../../system/child-env.ts";
import { interrupted, messageOf, YoError } from "../../system/errors.ts";
import { NoTools } from "../no-tools.ts";
import type { CallOptions, ChatRequest, Provider, StreamEvent } from "../types.ts";
import { quote } from "../wire/quote.ts";
import { Reply } from "../wire/reply.ts";
import type { Watchdog } from "../wire/watchdog.ts";
import { withSchemaInPrompt } from "./protocol.ts";

type Child = Bun.Subprocess<Uint8Array, "pipe", "pipe">;

const COMPLAINT_LENGTH = 900;
const GRACE_MS = 200;

/** The whole conversation as one text. Speakers are named only when there is more than one turn. */
export function promptText({ name }: Provider, request: ChatRequest): string {
  const { system, messages } = withSchemaInPrompt(request);
  if (request.tools?.length) throw new NoTools(`${name} runs a program that reads only text, so it cannot call tools.`);
  if (messages.some(hasImages)) {
    const hint = "Leave the image out, or choose another provider with -p.";
    throw new YoError("input", `${name} runs a program that reads only text, so it cannot be sent an image.`, hint);
  }
  const turns = messages.map((message) =>
    messages.length === 1 ? textOf(message) : `${message.role === "user" ? "User" : "Assistant"}: ${textOf(message)}`,
  );
  return `${[system, ...turns].filter(Boolean).join("\n\n")}\n`;
}

function start({ name, command = [] }: Provider, prompt: string, { env }: CallOptions): Child {
  try {
    return Bun.spawn(command, { env: childEnv(env), stdin: Buffer.from(prompt), stdout: "pipe", stderr: "pipe" });
  } catch (error) {
    const hint = `Check providers.${name}.command in the config.`;
    throw new YoError("config", `Could not start the program of ${name}: ${messageOf(error)}`, hint, { cause: error });
  }
}

/** Keeps the end of a stream, where a program says why it failed. */
class Tail {
  text = "";
  readonly finished: Promise<void>;

  constructor(stream: ReadableStream<Uint8Array>) {
    this.finished = this.read(stream).catch(() => {});
  }

  private async read(stream: ReadableStream<Uint8Array>): Promise<void> {
    const decoder = new TextDecoder();
    for await (const chunk of stream) {
      this.text += decoder.decode(chunk, { stream: true });
      if (this.text.length > COMPLAINT_LENGTH) this.text = this.text.slice(-COMPLAINT_LENGTH).replace(/^\S*/, "…");
    }
  }
}

async function stop(child: Child): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  const timer = setTimeout(() => child.kill("SIGKILL"), GRACE_MS);
  await child.exited;
  clearTimeout(timer);
}

/** Runs a program, with no shell, that reads the prompt on standard input and prints the answer. */
export async function* runCommand(
  provider: Provider,
  request: ChatRequest,
  call: CallOptions,
  watchdog: Watchdog,
): AsyncGenerator<StreamEvent> {
  if (call.signal.aborted) throw interrupted();
  const program = provider.command?.[0];
  call.trace(`Running ${program}`);
  const child = start(provider, promptText(provider, request), call);
  const complaint = new Tail(child.stderr);
  const reply = new Reply(provider.name);
  const decoder = new TextDecoder();
  try {
    for await (const chunk of watchdog.watch(child.stdout)) {
      reply.addText(decoder.decode(chunk, { stream: true }));
      yield* reply.take();
    }
    reply.addText(decoder.decode());
    await watchdog.wait(child.exited);
  } finally {
    await stop(child);
  }

  // A terminal's Ctrl-C reaches the child too, and may end it before yo hears.
  if (child.signalCode === "SIGINT") throw interrupted();
  if (child.exitCode !== 0) {
    // Something that the program left running may hold its standard error open.
    await Promise.race([complaint.finished, Bun.sleep(GRACE_MS)]);
    const how = child.signalCode ? `was ended by ${child.signalCode}` : `exited with code ${child.exitCode}`;
    const words = quote(complaint.text);
    const hint = `Run it by hand to see why, or check providers.${provider.name}.command in the config.`;
    throw new YoError("provider", `${program} ${how}${words ? `: ${words}` : "."}`, hint);
  }
  yield* reply.conclude();
}

import { createParser, type EventSourceMessage } from "eventsource-parser";
import { YoError } from "../../system/errors.ts";
import { asRecords, isRecord, type JsonRecord, parseJson } from "../../system/json.ts";
import { isHtml, quote, quoteBody } from "./quote.ts";

const EVENT_LIMIT_MIB = 16;
const EVENT_LIMIT = EVENT_LIMIT_MIB * 2 ** 20;
/** Enough of a body to say what it is. */
const OPENING_LENGTH = 4096;

export interface PayloadSink {
  payload(payload: JsonRecord): void;
  /** OpenAI's `[DONE]`. */
  endMarker(): void;
}

export function notAnApiReply(name: string, body: string): YoError {
  const what = isHtml(body) ? "an HTML page" : "something else";
  const hint = `Check base_url and api of ${name}, and whether your network wants you to sign in.`;
  return new YoError("provider", `${name} sent ${what} instead of an API reply: ${quoteBody(body)}`, hint);
}

/**
 * Cuts a body into JSON payloads: server-sent events, JSON lines, or one JSON document.
 * The first character tells which, because content types are often wrong.
 */
export class Framer {
  private readonly decoder = new TextDecoder();
  private form?: "events" | "json" | "html";
  private opening = "";
  private sawPayload = false;
  private unfinishedLine = "";
  /** JSON over several lines: a whole reply, or the error that Gemini writes without `data:`. */
  private document = "";
  private readonly events = createParser({
    maxBufferSize: EVENT_LIMIT,
    onEvent: (event) => this.readEvent(event),
    onError: (error) => {
      if (error.type === "max-buffer-size-exceeded") throw this.tooLarge();
      if (error.type === "unknown-field") this.readStrayLine(error.line ?? "");
    },
  });

  constructor(
    private readonly name: string,
    private readonly sink: PayloadSink,
  ) {}

  push(bytes: Uint8Array): void {
    let text = this.decoder.decode(bytes, { stream: true });
    if (!this.form) {
      text = text.trimStart();
      if (!text) return;
      this.form = isHtml(text) ? "html" : /^[{[]/.test(text) ? "json" : "events";
    }
    if (this.opening.length < OPENING_LENGTH) this.opening += text.slice(0, OPENING_LENGTH);
    if (this.form === "events") this.events.feed(text);
    else if (this.form === "json") this.readLines(text);
    else if (this.opening.length >= OPENING_LENGTH) throw notAnApiReply(this.name, this.opening);
  }

  /** The last event or line counts even without its line break, if it is whole. */
  end(): void {
    if (this.form === "events") this.events.feed("\n\n");
    if (this.form === "json") this.readLines("\n");
    this.deliver(this.document);
    const looksLikeStream = this.form === "json" || /^(?:data|event|id|retry)?:/.test(this.opening);
    if (this.opening && !this.sawPayload && !looksLikeStream) throw notAnApiReply(this.name, this.opening);
  }

  private readEvent({ event, data }: EventSourceMessage): void {
    if (event === "error") {
      const detail = parseJson(this.bounded(data)) ?? data;
      this.sawPayload = true;
      this.sink.payload(isRecord(detail) && detail.error ? detail : { error: detail || "no reason given" });
    } else if (data.trim() === "[DONE]") {
      this.sink.endMarker();
    } else if (data.trim() && event !== "ping" && !this.deliver(data)) {
      throw this.damaged(data);
    }
  }

  private readStrayLine(line: string): void {
    if (this.document || line.startsWith("{")) this.addToDocument(line);
  }

  private readLines(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop() ?? "";
    for (const line of lines) {
      if (!line.trim() || (!this.document && this.deliver(line))) continue;
      if (this.sawPayload) throw this.damaged(line);
      this.addToDocument(line);
    }
    if (this.unfinishedLine.length > EVENT_LIMIT) throw this.tooLarge();
  }

  private addToDocument(line: string): void {
    this.document += `${line}\n`;
    if (this.document.length > EVENT_LIMIT) throw this.tooLarge();
  }

  /** False when `text` is not JSON. Without `alt=sse`, Gemini's payloads come as one array. */
  private deliver(text: string): boolean {
    const value = text ? parseJson(this.bounded(text)) : undefined;
    if (value === undefined) return false;
    this.sawPayload = true;
    for (const payload of isRecord(value) ? [value] : asRecords(value)) this.sink.payload(payload);
    return true;
  }

  private bounded(text: string): string {
    if (Buffer.byteLength(text) > EVENT_LIMIT) throw this.tooLarge();
    return text;
  }

  private tooLarge(): YoError {
    const message = `${this.name} sent one event over the limit of ${EVENT_LIMIT_MIB} MiB.`;
    return new YoError("limit", message, `Check base_url and api of ${this.name}.`);
  }

  private damaged(text: string): YoError {
    const message = `The stream from ${this.name} broke off at an event that is not JSON: ${quote(text)}`;
    return new YoError("broken_stream", message, "Ask again.");
  }
}

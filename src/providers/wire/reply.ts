import type { Part, Usage } from "../../message.ts";
import { YoError } from "../../system/errors.ts";
import { asNumber } from "../../system/json.ts";
import type { Cut, Stop, StreamEvent } from "../types.ts";
import { CUT_BY_EITHER } from "./cut.ts";
import { quote } from "./quote.ts";
import { ThinkSplitter } from "./think.ts";

const ANSWER_LIMIT_MIB = 64;
const ENDS_IN_HALF_A_CHARACTER = /[\ud800-\udbff]/;

/** One answer as it arrives. A protocol writes to it; the stream takes events from it. */
export class Reply {
  /** Set once the provider says why it stopped. Usage, or an error, may still follow. */
  finish?: Stop;
  /** What ended an answer whose finish is `length`, when that is known. */
  cut?: Cut;
  /** Nothing more will come. */
  isOver = false;
  /** A payload in which the provider reports a failure. */
  failure?: unknown;
  usage: Usage | null = null;
  /** How many of the latest pieces were the same, apart from white space. */
  repeats = 0;
  /** All that has been given out so far. */
  readonly said = { text: "", reasoning: "" };

  private lastPiece = "";
  private refusal?: string;
  private events: StreamEvent[] = [];
  private size = 0;
  /** A server that counts in UTF-16 can end an event between the halves of a surrogate pair. */
  private halfCharacter = "";
  private readonly splitter = new ThinkSplitter((type, text) => this.queue(type, text));

  constructor(private readonly providerName: string) {}

  get hasText(): boolean {
    return this.said.text !== "";
  }

  addText(text: unknown): void {
    if (!this.admit(text)) return;
    const joined = this.halfCharacter + text;
    this.halfCharacter = ENDS_IN_HALF_A_CHARACTER.test(joined.slice(-1)) ? joined.slice(-1) : "";
    this.splitter.push(this.halfCharacter ? joined.slice(0, -1) : joined);
  }

  addReasoning(text: unknown): void {
    if (this.admit(text)) this.queue("reasoning", text);
  }

  addRefusal(words: unknown): void {
    if (this.admit(words)) this.refusal = (this.refusal ?? "") + words;
  }

  /** A count that is absent keeps its earlier value. */
  setUsage(input: unknown, output: unknown, cachedInput?: unknown): void {
    if (asNumber(input) === undefined && asNumber(output) === undefined) return;
    const cached = asNumber(cachedInput) ?? this.usage?.cachedInput;
    this.usage = {
      input: asNumber(input) ?? this.usage?.input ?? 0,
      output: asNumber(output) ?? this.usage?.output ?? 0,
      ...(cached ? { cachedInput: cached } : {}),
    };
  }

  /** The provider's end marker. */
  end(): void {
    this.finish ??= "stop";
    this.isOver = true;
  }

  /** What has arrived since the last call, with neighbours of one type merged. */
  take(): StreamEvent[] {
    return this.events.splice(0);
  }

  /** The last events of a finished answer. Throws if it is no answer. */
  *conclude(messageWithCalls?: (reply: Reply) => Part[] | undefined): Generator<StreamEvent> {
    this.splitter.end();
    yield* this.take();
    const name = this.providerName;
    if (this.refusal) {
      const hint = "Rephrase the question, or try another model with -m.";
      throw new YoError("refused", `${name} refused to answer: ${quote(this.refusal)}`, hint);
    }
    const parts = messageWithCalls?.(this);
    const isEmpty = !this.hasText && !parts;
    if (isEmpty && this.finish === "length") {
      const { by, hint } = this.cut ?? CUT_BY_EITHER;
      const advice = `${hint} Or lower --effort: reasoning counts too.`;
      throw new YoError("empty_answer", `${name} reached ${by} before it wrote any answer.`, advice);
    }
    if (isEmpty) {
      throw new YoError("empty_answer", `${name} answered with no text.`, "Ask again, or try another model with -m.");
    }
    yield { type: "done", finish: this.finish ?? "stop", usage: this.usage, cut: this.cut, ...(parts && { parts }) };
  }

  /** Whether this is text, which then counts against the limit on an answer's size. */
  admit(text: unknown): text is string {
    if (typeof text !== "string" || !text) return false;
    const piece = text.trim();
    this.repeats = piece === this.lastPiece ? this.repeats + 1 : 1;
    this.lastPiece = piece;
    this.size += Buffer.byteLength(text);
    if (this.size <= ANSWER_LIMIT_MIB * 2 ** 20) return true;
    const message = `The answer from ${this.providerName} is over the limit of ${ANSWER_LIMIT_MIB} MiB.`;
    throw new YoError("limit", message, "Ask for less, or cap the answer with -n.");
  }

  private queue(type: "text" | "reasoning", text: string): void {
    if (!text) return;
    this.said[type] += text;
    const last = this.events.at(-1);
    if (last?.type === type) last.text += text;
    else this.events.push({ type, text });
  }
}

// yo's own export. Every line is a whole conversation with the format's version, so `head`, `grep` and `cat` keep it valid.
import { type Finish, type Message, type Part, type Signature, textOf } from "../message.ts";
import { isRecord, type JsonRecord, parseJson } from "../system/json.ts";
import { badImport, readTime } from "./imported.ts";
import type { ConversationRecord, MessageRecord, NewConversation } from "./types.ts";

const FORMAT = "yo-history";
const VERSION = 1;
const ROLES = ["user", "assistant"] as const;
const STEP_ROLES = ["assistant", "tool"] as const;
const PART_TYPES: readonly Part["type"][] = ["text", "image", "reasoning", "tool_call", "tool_result"];
const FINISHES: readonly Finish[] = ["stop", "length", "interrupted", "failed"];

/** JSON.stringify leaves these bare. A terminal acts on some, and an editor takes others for line ends. */
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function toJsonLine(conversation: ConversationRecord): string {
  const json = JSON.stringify({ format: FORMAT, version: VERSION, ...conversation });
  return `${json.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
}

/** Checked access to the fields of one object. An error names the line and the field. */
class Fields {
  constructor(
    readonly record: JsonRecord,
    private readonly where: string,
    private readonly path = "",
  ) {}

  mustBe(key: string, wanted: string): Error {
    return badImport(this.where, `${this.path}${key} must be ${wanted}`);
  }

  private need<T>(key: string, value: T | undefined, wanted: string): T {
    if (value === undefined) throw this.mustBe(key, wanted);
    return value;
  }

  isNull(key: string): boolean {
    return this.record[key] === null;
  }

  has(key: string): boolean {
    return this.record[key] !== undefined && !this.isNull(key);
  }

  text(key: string): string {
    const value = this.record[key];
    return this.need(key, typeof value === "string" ? value : undefined, "text");
  }

  flag(key: string): boolean {
    const value = this.record[key];
    return this.need(key, typeof value === "boolean" ? value : undefined, "true or false");
  }

  count(key: string): number {
    const value = this.record[key];
    const isCount = typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
    return this.need(key, isCount ? value : undefined, "a whole number");
  }

  time(key: string): string {
    return this.need(key, readTime(this.record[key]), "a time such as 2025-01-31T09:30:00Z");
  }

  oneOf<T extends string>(key: string, choices: readonly T[]): T {
    const chosen = choices.find((choice) => choice === this.record[key]);
    return this.need(key, chosen, `one of ${choices.join(", ")}`);
  }

  object(key: string, value = this.record[key]): Fields {
    return new Fields(
      this.need(key, isRecord(value) ? value : undefined, "an object"),
      this.where,
      `${this.path}${key}.`,
    );
  }

  objects(key: string): Fields[] {
    const value = this.record[key];
    const items: unknown[] = this.need(key, Array.isArray(value) ? value : undefined, "a list");
    return items.map((item, at) => this.object(`${key}[${at}]`, item));
  }
}

const readImage = (fields: Fields) => ({ mediaType: fields.text("mediaType"), base64: fields.text("base64") });

function readSignature(part: Fields): { signature?: Signature } {
  if (!part.has("signature")) return {};
  const fields = part.object("signature");
  return { signature: { api: fields.text("api"), model: fields.text("model"), data: fields.object("data").record } };
}

function readPart(fields: Fields): Part {
  const type = fields.oneOf("type", PART_TYPES);
  if (type === "image") return { type, ...readImage(fields) };
  if (type === "text" || type === "reasoning") return { type, text: fields.text("text"), ...readSignature(fields) };
  const call = { id: fields.text("id"), name: fields.text("name") };
  if (type === "tool_call") return { type, ...call, input: fields.text("input"), ...readSignature(fields) };
  return {
    type,
    ...call,
    text: fields.text("text"),
    isError: fields.flag("isError"),
    approved: fields.flag("approved"),
  };
}

type Details = Pick<MessageRecord, "time" | "provider" | "model" | "finish" | "usage">;

function readDetails(fields: Fields): Details {
  const details: Details = { time: fields.time("time") };
  if (fields.has("provider")) details.provider = fields.text("provider");
  if (fields.has("model")) details.model = fields.text("model");
  if (fields.has("finish")) details.finish = fields.oneOf("finish", FINISHES);
  if (fields.isNull("usage")) details.usage = null;
  if (fields.has("usage")) {
    const usage = fields.object("usage");
    details.usage = { input: usage.count("input"), output: usage.count("output") };
  }
  return details;
}

function readStep(fields: Fields): Message {
  return {
    role: fields.oneOf("role", STEP_ROLES),
    parts: fields.objects("parts").map(readPart),
    ...readDetails(fields),
  };
}

function readMessage(fields: Fields): MessageRecord {
  const message: MessageRecord = {
    role: fields.oneOf("role", ROLES),
    text: fields.text("text"),
    ...readDetails(fields),
  };
  if (fields.has("images")) message.images = fields.objects("images").map(readImage);
  if (fields.has("parts")) message.parts = fields.objects("parts").map(readPart);
  if (fields.has("steps")) message.steps = fields.objects("steps").map(readStep);
  // Someone who edits a secret out of `text` must not get it back from `parts` without a word.
  if (message.parts && textOf({ ...message, parts: message.parts }).toWellFormed() !== message.text.toWellFormed()) {
    throw fields.mustBe("text", "the same as the text in its parts");
  }
  return message;
}

function readLine(line: string, where: string): NewConversation {
  const record = parseJson(line);
  if (!isRecord(record)) throw badImport(where, "this is not one whole JSON object");
  if (record.format !== FORMAT) throw badImport(where, "this was not written by yo history export");
  const fields = new Fields(record, where);
  const version = fields.count("version");
  if (version > VERSION) throw badImport(where, `format version ${version} is from a newer yo`, "Run: yo update");
  return {
    uid: fields.text("uid"),
    name: fields.has("name") ? fields.text("name") : null,
    title: fields.text("title"),
    system: fields.has("system") ? fields.text("system") : null,
    created: fields.time("created"),
    updated: fields.time("updated"),
    messages: fields.objects("messages").map(readMessage),
  };
}

export function* readJsonLines(lines: Iterable<string>, label: string): Generator<NewConversation> {
  let number = 0;
  for (const line of lines) {
    number++;
    // Trimming also drops the BOM of a file that `cat` joined on.
    if (line.trim()) yield readLine(line.trim(), `${label}, line ${number}`);
  }
}

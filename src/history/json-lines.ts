// yo's own export. Every line is a whole conversation with the format's version, so `head`, `grep` and `cat` keep it valid.
import type { Finish } from "../message.ts";
import { isRecord, type JsonRecord, parseJson } from "../system/json.ts";
import { badImport, readTime } from "./imported.ts";
import type { ConversationRecord, MessageRecord, NewConversation } from "./types.ts";

const FORMAT = "yo-history";
const VERSION = 1;
const ROLES = ["user", "assistant"] as const;
const ENDINGS: readonly Finish[] = ["stop", "length", "interrupted", "failed"];

/** JSON.stringify leaves these bare. A terminal acts on some, and an editor takes others for line ends. */
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function toJsonLine(conversation: ConversationRecord): string {
  const json = JSON.stringify({ format: FORMAT, version: VERSION, ...conversation });
  return `${json.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`;
}

/** Checked access to the fields of one object. An error names the line and the field. */
class Fields {
  constructor(
    private readonly record: JsonRecord,
    private readonly where: string,
    private readonly path = "",
  ) {}

  private need<T>(key: string, value: T | undefined, wanted: string): T {
    if (value === undefined) throw badImport(this.where, `${this.path}${key} must be ${wanted}`);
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

function readMessage(fields: Fields): MessageRecord {
  const message: MessageRecord = {
    role: fields.oneOf("role", ROLES),
    text: fields.text("text"),
    time: fields.time("time"),
  };
  if (fields.has("images")) {
    message.images = fields
      .objects("images")
      .map((image) => ({ mediaType: image.text("mediaType"), base64: image.text("base64") }));
  }
  if (fields.has("provider")) message.provider = fields.text("provider");
  if (fields.has("model")) message.model = fields.text("model");
  if (fields.has("finish")) message.finish = fields.oneOf("finish", ENDINGS);
  if (fields.isNull("usage")) message.usage = null;
  if (fields.has("usage")) {
    const usage = fields.object("usage");
    message.usage = { input: usage.count("input"), output: usage.count("output") };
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

export function readJsonLines(lines: readonly string[], label: string): NewConversation[] {
  // Trimming also drops the BOM of a file that `cat` joined on.
  return lines.flatMap((line, at) => (line.trim() ? [readLine(line.trim(), `${label}, line ${at + 1}`)] : []));
}

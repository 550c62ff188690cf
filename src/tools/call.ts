// One call from a model: checked, approved if need be, run, masked and cut to size. Nothing else runs a tool for it.
import { validate } from "@cfworker/json-schema";
import type { Context } from "../context.ts";
import { redact } from "../input/masking/redact.ts";
import { MASK } from "../input/masking/secret-patterns.ts";
import type { ToolCallPart, ToolResultPart } from "../message.ts";
import { messageOf, YoError } from "../system/errors.ts";
import { isRecord, type JsonRecord, parseJson } from "../system/json.ts";
import { counted } from "../terminal/counted.ts";
import { askApproval } from "./approval.ts";
import type { Approval, PlannedCall, Tool, ToolResult } from "./tool.ts";

const MOST_CHARACTERS = 16_000;
const STOPPED = "The user stopped this call.";

export interface CallSettings {
  tools: readonly Tool[];
  /** What the user has allowed for the whole conversation. */
  approved: Set<string>;
  masksSecrets: boolean;
  context: Context;
  /** Aborted by Ctrl-C. */
  stop: AbortController;
}

interface Step {
  result: ToolResultPart;
  /** What the user sees of it. */
  line: string;
}

/** A call that did not run. `why` is for the model, and `note` for the user. */
export function declined({ id, name }: ToolCallPart, why: string, note: string, summary = ""): Step {
  const result = { type: "tool_result", id, name, text: why, isError: true, approved: false } as const;
  return { result, line: [name || "a call", summary, `(not run: ${note})`].filter(Boolean).join(" ") };
}

/** Models send null for an option that they mean to leave out. */
function withoutEmptyOptions(input: JsonRecord, schema: JsonRecord): JsonRecord {
  const required = Array.isArray(schema.required) ? schema.required : [];
  return Object.fromEntries(Object.entries(input).filter(([key, value]) => value !== null || required.includes(key)));
}

function faultIn(input: JsonRecord, schema: JsonRecord): string | undefined {
  try {
    // The validator marks the schema that it is given.
    const { errors } = validate(input, structuredClone(schema));
    return (
      errors
        .map(({ error }) => error)
        .join(" ")
        .slice(0, 500) || undefined
    );
  } catch {
    // An MCP server's schema may be beyond the validator. That server checks the input itself.
    return undefined;
  }
}

/** The input as an object that fits the tool, or else what is wrong with it. */
function readInput({ input }: ToolCallPart, { inputSchema }: Tool): JsonRecord | string {
  const parsed = parseJson(input);
  if (!isRecord(parsed)) return "The input is not a whole JSON object.";
  const fault = faultIn(parsed, inputSchema);
  if (!fault) return parsed;
  const trimmed = withoutEmptyOptions(parsed, inputSchema);
  return faultIn(trimmed, inputSchema) ? `The input does not fit the tool's schema. ${fault}` : trimmed;
}

const wordsFor = (error: unknown): string =>
  error instanceof YoError ? `${error.message} ${error.hint}` : messageOf(error);

/** Undefined when the call may run. Otherwise, words for the model and for the user. */
async function refusal(
  name: string,
  approval: Approval,
  { approved, context, stop }: CallSettings,
): Promise<[why: string, note: string] | undefined> {
  const key = JSON.stringify([name, approval.scope]);
  if (approval.risks.length === 0 && approved.has(key)) return undefined;
  const choice = await askApproval(name, approval, context);
  if (choice === "always") approved.add(key);
  if (choice === "once" || choice === "always") return undefined;
  if (choice === "stop") stop.abort();
  return choice === "no terminal"
    ? ["Declined: this call needs the user's approval, and there is no terminal to ask on.", "no terminal to ask on"]
    : ["The user declined this call. Do not try it again in another form.", "declined"];
}

/** Masks before it cuts, since half a secret would not be recognised. */
function readyToSend(text: string, { masksSecrets, context }: CallSettings): { text: string; notes: string[] } {
  const masked = masksSecrets ? redact(text).text : text;
  // The masks are counted in the text, because the file tools have already made theirs.
  const count = masksSecrets ? masked.split(MASK).length - 1 : 0;
  const clean = context.reporter.clean(masked).toWellFormed() || "(no output)";
  const notes = count > 0 ? [`masked ${counted(count, "secret")}`] : [];
  if (clean.length <= MOST_CHARACTERS) return { text: clean, notes };
  const ending = `\n[cut here: the whole has ${clean.length} characters]`;
  return { text: clean.slice(0, MOST_CHARACTERS - ending.length).toWellFormed() + ending, notes: [...notes, "cut"] };
}

async function resultOf(planned: PlannedCall, signal: AbortSignal): Promise<ToolResult> {
  const result = await planned.run(signal).catch((error: unknown) => ({ text: wordsFor(error), isError: true }));
  return signal.aborted ? { text: STOPPED, isError: true } : result;
}

export async function runCall(call: ToolCallPart, settings: CallSettings): Promise<Step> {
  const { id, name } = call;
  const { tools, stop } = settings;
  const refuse = (why: string, note: string, summary?: string): Step =>
    declined(call, readyToSend(why, settings).text, note, summary);
  if (stop.signal.aborted) return refuse(STOPPED, "stopped");
  if (!name) return refuse(`The call was malformed. ${call.input}`, "malformed");
  const tool = tools.find((each) => each.name === name);
  if (!tool)
    return refuse(
      `There is no tool ${name}. The tools are: ${tools.map((each) => each.name).join(", ")}.`,
      "unknown tool",
    );
  const input = readInput(call, tool);
  if (typeof input === "string") return refuse(input, "wrong input");

  const planned = await tool.plan(input).catch(wordsFor);
  if (typeof planned === "string") return refuse(planned, planned);
  const refused = planned.approval && (await refusal(name, planned.approval, settings));
  if (refused) return refuse(...refused, planned.summary);
  if (stop.signal.aborted) return refuse(STOPPED, "stopped", planned.summary);

  const { text: whole, isError = false } = await resultOf(planned, stop.signal);
  const { text, notes } = readyToSend(whole, settings);
  if (isError) notes.unshift(stop.signal.aborted ? "stopped" : "failed");
  const line = `${name} ${planned.summary}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
  return { result: { type: "tool_result", id, name, text, isError, approved: true }, line };
}

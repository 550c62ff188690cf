// Joins the fragments of calls and of reasoning that chat completions stream.
import { asNumber, asRecord, asString, isRecord, type JsonRecord, parseJson } from "../../system/json.ts";
import { inputText } from "./collect.ts";

export interface ChatCall {
  index?: number;
  id?: string;
  name: string;
  input: string;
  /** Gemini's signature. */
  extra?: unknown;
}

const isComplete = ({ input }: ChatCall): boolean => input.trimEnd().endsWith("}") && isRecord(parseJson(input));

/**
 * The call that a fragment continues. An index may be absent, or the same for every call
 * (https://github.com/ollama/ollama/issues/7881), and some servers give each fragment a new id, or each call the same.
 */
function continued(calls: ChatCall[], { index, id, name, input }: ChatCall): ChatCall | undefined {
  const candidates = index === undefined ? calls : calls.filter((call) => call.index === index);
  const sameId = id ? candidates.findLast((call) => call.id === id) : undefined;
  const call = sameId ?? candidates.at(-1);
  if (!call) return name || id ? undefined : calls.findLast((other) => !isComplete(other));
  if (index === undefined && id && call.id && !sameId) return undefined;
  if (!name || !call.name) return id && call.id && !sameId && isComplete(call) ? undefined : call;
  if (id && call.id && !sameId) return undefined;
  const isIdentified = index !== undefined || sameId !== undefined;
  if (!isIdentified && name !== call.name) return undefined;
  const startsAnother = name !== call.name || input.trim() !== "" || !isIdentified;
  return startsAnother && isComplete(call) ? undefined : call;
}

/** `isWhole` is for a reply that is not streamed, where every entry is a call of its own. */
export function addFragment(calls: ChatCall[], fragment: JsonRecord, isWhole: boolean): ChatCall {
  const { name, arguments: input } = asRecord(fragment.function);
  const piece: ChatCall = {
    index: asNumber(fragment.index),
    id: asString(fragment.id) || undefined,
    name: asString(name) ?? "",
    input: inputText(input),
    extra: fragment.extra_content ?? undefined,
  };
  const call = isWhole ? undefined : continued(calls, piece);
  if (call) {
    call.id ??= piece.id;
    call.extra ??= piece.extra;
    // A name may come in pieces, or whole with every fragment.
    if (piece.name !== call.name) call.name += piece.name;
    // Some servers open a call with `{}`, and then send its real arguments.
    call.input = call.input === "{}" && piece.input.trim() ? piece.input : call.input + piece.input;
  } else if (piece.id || piece.name || piece.input) calls.push(piece);
  return piece;
}

/**
 * OpenRouter streams a detail's text in pieces and its signature last, and wants the whole back.
 * Source: https://openrouter.ai/docs/guides/best-practices/reasoning-tokens
 */
export function addDetail(details: JsonRecord[], piece: JsonRecord): void {
  const last = details.at(-1);
  const field = piece.type === "reasoning.text" ? "text" : piece.type === "reasoning.summary" ? "summary" : undefined;
  if (!field || !last || last.type !== piece.type || last.index !== piece.index || (last.signature && piece[field])) {
    details.push({ ...piece });
    return;
  }
  const words = (asString(last[field]) ?? "") + (asString(piece[field]) ?? "");
  for (const [key, value] of Object.entries(piece)) last[key] ||= value;
  last[field] = words;
}

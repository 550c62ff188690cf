import { withCalls } from "../context.ts";
import { findProvider, providerNames } from "../providers/catalog.ts";
import { connect, missingKey } from "../providers/connect.ts";
import { cachedModels } from "../providers/model-cache.ts";
import { listModels } from "../providers/models.ts";
import { chosenModel, selectModel, type Wanted } from "../providers/select.ts";
import { YoError } from "../system/errors.ts";
import { nearest } from "../system/suggest.ts";
import { type Chat, requestContext, tell } from "./chat.ts";

/** Seconds that Tab waits for a list. */
const LIST_TIMEOUT = 2;

export function modelName({ conversation: { selection } }: Chat): string {
  return `${selection.entry.name} ${selection.model}`;
}

async function listedModels(chat: Chat, name: string): Promise<string[]> {
  const entry = findProvider(name, chat.config);
  // Tab must not start a password manager's prompt in the middle of a line.
  if (entry.settings.api_key_cmd || missingKey(entry, chat.host.env)) return [];
  return withCalls(requestContext(chat), async (call) =>
    listModels(await connect(entry, call), {
      ...call,
      timeout: LIST_TIMEOUT,
      retries: 0,
      trace: () => {},
      notice: undefined,
    }),
  );
}

/** The models that a provider lists, or else last listed, and those that the settings name. */
export async function knownModels(chat: Chat, name: string): Promise<string[]> {
  try {
    if (!chat.listedModels.has(name)) chat.listedModels.set(name, await listedModels(chat, name));
  } catch (error) {
    if (!(error instanceof YoError)) throw error;
  }
  const configured = chosenModel(findProvider(name, chat.config), chat.config, { provider: name }, {});
  const current = name === chat.conversation.selection.entry.name ? chat.conversation.selection.model : undefined;
  const listed = chat.listedModels.get(name);
  const ids = listed?.length ? listed : (cachedModels(chat.host).get(name) ?? []);
  return [...new Set([...ids, configured, current])].filter((id) => id !== undefined);
}

/** One word is a provider if there is one of that name, and otherwise an alias or a model of the current one. */
async function wantedBy(chat: Chat, first: string, second?: string): Promise<Wanted> {
  const names = providerNames(chat.config);
  if (second !== undefined || names.includes(first)) return { provider: first, model: second };
  const provider = chat.conversation.selection.entry.name;
  const alias = chat.config.aliases.get(first);
  if (alias) return { provider: alias.provider ?? provider, model: first };
  const guess = nearest(first, names);
  if (guess && !(await knownModels(chat, provider)).includes(first)) {
    const hint = `Did you mean ${guess}? For a model of that name: /model ${provider} ${first}`;
    throw new YoError("usage", `Unknown provider "${first}".`, hint);
  }
  return { provider, model: first };
}

/** Changes the model for this chat alone. With no words, says which it is. */
export async function changeModel(chat: Chat, words: string): Promise<void> {
  const [first, second, ...extra] = words.split(/\s+/);
  if (!first) return tell(chat, `Using ${modelName(chat)}. To change it: /model [provider] [model]`);
  if (extra.length > 0) throw new YoError("usage", "That is too many words.", "Usage: /model [provider] [model]");
  const wanted = await wantedBy(chat, first, second);
  chat.conversation.selection = await withCalls(requestContext(chat), async (call) => {
    // YO_MODEL names a model of the provider that the chat began with.
    const selection = await selectModel(chat.config, wanted, { ...call, env: { ...call.env, YO_MODEL: undefined } });
    // A missing key shows now, while the model that works is still chosen.
    if (selection && missingKey(selection.entry, call.env)) await connect(selection.entry, call);
    return selection ?? chat.conversation.selection;
  });
  chat.conversation.dropped = 0;
  tell(chat, `Now using ${modelName(chat)}.`);
}

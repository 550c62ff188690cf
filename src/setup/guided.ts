import type { Context } from "../context.ts";
import type { ProviderEntry } from "../providers/catalog.ts";
import { missingKey } from "../providers/connect.ts";
import { keySource } from "../providers/keys/keys.ts";
import { interrupted, YoError } from "../system/errors.ts";
import { counted } from "../terminal/counted.ts";
import { checkProvider, noChatModel } from "./check.ts";
import { addressOf, type Choice, keyProblem, type SetupOptions, suggestedModel, withAddress } from "./choice.ts";
import { askAddress, pickProvider } from "./pick-provider.ts";
import { askSecret, askText, begin, finish, pick, tell } from "./prompts.ts";

/** No model can have this name. */
const UNLISTED = "\0";

async function askKey({ reporter }: Context, name: string, isRequired: boolean): Promise<string | undefined> {
  const key = await askSecret(`API key for ${name}${isRequired ? "" : " (Enter for none)"}`, (text) =>
    isRequired && !text ? "Paste the key, or press Escape to leave." : keyProblem(text),
  );
  reporter.hide(key);
  return key || undefined;
}

/** A new key, or nothing where the present one is kept or none is needed. */
async function firstKey(context: Context, entry: ProviderEntry): Promise<string | undefined> {
  const { env } = context.host;
  const source = keySource(entry, env);
  if (!source) return entry.preset?.local ? undefined : askKey(context, entry.name, Boolean(missingKey(entry, env)));
  const answer = await pick("Which key?", [
    { value: "keep", label: `The one in ${source}` },
    { value: "new", label: "Enter another" },
  ]);
  return answer === "new" ? askKey(context, entry.name, true) : undefined;
}

/** Checks until the provider answers or the user goes on without that, mending `choice` on the way. */
async function checkUntilRight(context: Context, choice: Choice, model: string | undefined): Promise<string[]> {
  for (;;) {
    const { entry, key } = choice;
    tell("step", `Checking ${entry.name}…`);
    try {
      const models = await checkProvider(context, entry, key, model);
      if (models.length === 0 && entry.preset?.local && model === undefined) throw noChatModel(entry);
      tell("success", `${entry.name} answered, with ${counted(models.length, "chat model")}.`);
      choice.isChecked = true;
      return models;
    } catch (error) {
      if (!(error instanceof YoError) || error.code === "interrupted") throw error;
      // Through the reporter, which hides a key that the server quotes back.
      context.reporter.warn(error.code === "no_model" ? `${error.message} ${error.hint}` : error.message);
      if (error.code === "auth") {
        choice.key = await askKey(context, entry.name, true);
        continue;
      }
    }
    const next = await pick("What now?", [
      { value: "retry", label: "Try again" },
      { value: "address", label: "Change the address" },
      { value: "key", label: "Enter another key" },
      { value: "skip", label: "Go on without checking" },
      { value: "leave", label: "Leave" },
    ]);
    if (next === "leave") throw interrupted();
    if (next === "skip") return [];
    if (next === "key") choice.key = await askKey(context, entry.name, true);
    if (next === "address")
      choice.entry = withAddress(entry, await askAddress(entry, addressOf(entry, context.host.env)));
  }
}

async function pickModel({ config }: Context, entry: ProviderEntry, models: readonly string[]): Promise<string> {
  const suggested = suggestedModel(entry, config, models);
  if (models.length > 0 && entry.name !== "azure") {
    const ids = new Set([...(suggested ? [suggested] : []), ...models.toSorted()]);
    const items = [...Array.from(ids, (value) => ({ value })), { value: UNLISTED, label: "Type a name instead" }];
    const picked = await pick("Which model?", items);
    if (picked !== UNLISTED) return picked;
  }
  const question = entry.name === "azure" ? "Name of the deployment" : "Name of the model";
  return askText(question, (text) => (text ? undefined : "Type a name."), models.length > 0 ? "" : suggested);
}

async function walkThrough(context: Context, options: SetupOptions): Promise<Choice> {
  let entry = await pickProvider(context, options);
  if (entry.api === "command") return { entry, model: options.model, isChecked: false };
  if (!addressOf(entry, context.host.env)) entry = withAddress(entry, await askAddress(entry));
  const choice: Choice = { entry, key: await firstKey(context, entry), isChecked: false };
  const models = options["no-check"] ? [] : await checkUntilRight(context, choice, options.model);
  return { ...choice, model: options.model ?? (await pickModel(context, choice.entry, models)) };
}

/** Asks for all that the options leave open. */
export async function chooseWithPrompts(context: Context, options: SetupOptions): Promise<Choice> {
  begin("yo setup", context.reporter.paintAside("cyan", "x") !== "x");
  try {
    const choice = await walkThrough(context, options);
    finish("Saving");
    return choice;
  } catch (error) {
    finish("Nothing was changed.");
    throw error;
  }
}

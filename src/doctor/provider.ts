import type { Config } from "../config/types.ts";
import { baseUrlOf, type ProviderEntry } from "../providers/catalog.ts";
import { connect } from "../providers/connect.ts";
import { cannotChat, checkLlamaServerKey } from "../providers/local/server.ts";
import { listModels } from "../providers/models.ts";
import { chosenModel, chosenProvider, HOW_TO_ADD_A_MODEL, selectModel, type Wanted } from "../providers/select.ts";
import type { CallOptions, Provider } from "../providers/types.ts";
import { YoError } from "../system/errors.ts";
import { findProgram } from "../system/find-program.ts";
import { nearest } from "../system/suggest.ts";
import { type Finding, failure, ok, warn } from "./check.ts";

export interface ProviderFindings {
  key: Finding;
  provider: Finding;
}

export const notChecked = (name: string): Finding =>
  warn(`Not checked, because the ${name} check failed.`, `Mend the ${name}, then run yo doctor again.`);

/** Bounds the whole step. `call.timeout` alone bounds only silence, and not a key command or a trickling reply. */
async function withDeadline<T>(
  subject: string,
  call: CallOptions,
  step: (call: CallOptions) => Promise<T>,
): Promise<T> {
  const late = new AbortController();
  const { promise, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    const hint = "Check that it is working, or wait longer with: yo doctor --timeout 60";
    reject(new YoError("timeout", `${subject} did not answer within ${call.timeout} s.`, hint));
    late.abort();
  }, call.timeout * 1000);
  try {
    return await Promise.race([promise, step({ ...call, signal: AbortSignal.any([call.signal, late.signal]) })]);
  } finally {
    clearTimeout(timer);
  }
}

function checkProgram({ name, settings }: ProviderEntry, { env }: CallOptions): Finding {
  const [program] = settings.command ?? [];
  const path = program && findProgram(program, env);
  if (path) return ok(`${name} uses ${path} (found, not run).`);
  const message = program
    ? `${program}, the program of ${name}, is missing or not executable.`
    : `${name} has no program.`;
  throw new YoError("config", message, `Install it, or correct providers.${name}.command with: yo config edit`);
}

async function checkModels(provider: Provider, model: string | undefined, call: CallOptions): Promise<Finding> {
  const { name, api } = provider;
  const ids = await withDeadline(name, call, (bounded) => listModels(provider, bounded));
  await withDeadline(name, call, (bounded) => checkLlamaServerKey(provider, bounded));
  // The rest of an address may hold a password.
  const place = `${name} at ${new URL(provider.baseUrl).host}`;
  const pull = `Run ollama pull ${model ?? "gemma3"}`;
  const used = model ?? ids[0];
  if (used === undefined) {
    const hint = api === "ollama" ? pull : `Load one there, or run: yo switch ${name} MODEL`;
    throw new YoError("no_model", `${place} has no chat model.`, hint);
  }
  if (ids.includes(used) || ids.includes(`${used}:latest`)) return ok(`${place} answers, and lists ${used}.`);
  if (api === "ollama" && (await withDeadline(name, call, (bounded) => cannotChat(provider, used, bounded)))) {
    const hint = ids[0] ? `Choose one that does, as in: yo switch ${name} ${ids[0]}` : "Run ollama pull gemma3";
    throw new YoError("no_model", `${place} has ${used}, but that model does not chat.`, hint);
  }
  // An alias or a deployment name works without being listed, so this is no failure.
  const guess = nearest(used, ids);
  const choose = `${guess ? `Did you mean ${guess}? ` : ""}See yo list, then run: yo switch ${name} MODEL`;
  return warn(`${place} answers, but does not list ${used}.`, api === "ollama" && !guess ? pull : choose);
}

async function checkEntry(
  entry: ProviderEntry,
  model: string | undefined,
  call: CallOptions,
): Promise<ProviderFindings> {
  const { name } = entry;
  let key = entry.api === "command" ? ok(`${name} needs none.`) : notChecked("provider");
  let provider: Provider;
  try {
    if (entry.api === "command") return { key, provider: checkProgram(entry, call) };
    // Apart from `connect`, so that a bad address is not blamed on the key.
    baseUrlOf(entry, call.env);
  } catch (error) {
    return { key, provider: failure(error) };
  }
  try {
    provider = await withDeadline(`The source of the key for ${name}`, call, (bounded) => connect(entry, bounded));
  } catch (error) {
    return { key: failure(error), provider: notChecked("key") };
  }
  key = ok(provider.keySource ? `From ${provider.keySource}.` : `None is set for ${name}, and none was asked for.`);
  const listed = await checkModels(provider, model, call).catch(failure);
  if (listed.status !== "fail") return { key, provider: listed };
  if (listed.code !== "auth")
    return { key: provider.keySource ? key : ok(`None is set for ${name}.`), provider: listed };
  return { key: listed, provider: { ...listed, detail: `${name} answers, but refuses access.`, fix: "Mend the key." } };
}

/** Finds the provider that a question would go to, and asks it, and no other, for its list of models. */
export async function checkProvider(config: Config, wanted: Wanted, given: CallOptions): Promise<ProviderFindings> {
  // A server that is still loading is reported, not waited for.
  const call = { ...given, notice: undefined };
  const chosen = chosenProvider(config, wanted, call.env);
  if (chosen) return checkEntry(chosen, chosenModel(chosen, config, wanted, call.env), call);
  const found = await withDeadline("The search for a provider", { ...call, timeout: call.timeout + 1 }, ({ signal }) =>
    selectModel(config, wanted, { ...call, signal }),
  );
  if (found) return checkEntry(found.entry, found.model, call);
  return {
    key: warn("No API key was found.", "Run yo setup"),
    provider: warn("No model is set up, so yo answers from the manuals alone.", HOW_TO_ADD_A_MODEL),
  };
}

import { editConfig } from "../config/edit.ts";
import { readConfig } from "../config/read.ts";
import { findProvider } from "../providers/catalog.ts";
import { missingKey } from "../providers/connect.ts";
import { chosenModel } from "../providers/select.ts";
import type { Host } from "../system/host.ts";
import type { Reporter } from "../terminal/reporter.ts";
import { sanitize } from "../terminal/sanitize.ts";

/** Stores the default provider and model. The old provider's model does not carry over to a new one. */
export async function changeDefault(
  provider: string,
  named: string | undefined,
  host: Host,
  reporter: Reporter,
): Promise<void> {
  const config = readConfig(host, (text) => reporter.warn(text));
  const entry = findProvider(provider, config);
  const keyProblem = missingKey(entry, host.env);
  const stored = named ?? (config.provider === provider ? config.model : undefined);
  await editConfig(host, [
    [["provider"], provider],
    [["model"], stored],
  ]);
  const model = chosenModel(entry, { ...config, provider, model: stored }, {}, {}) ?? null;
  reporter.result({ provider, model }, sanitize(`Now using ${provider} ${model ?? "with its first chat model"}`));
  if (keyProblem) reporter.warn(`${keyProblem.message} ${keyProblem.hint}`);
  for (const name of ["YO_PROVIDER", "YO_MODEL"]) {
    if (host.env[name]) reporter.warn(`${name} is set, and overrides the config until you unset it.`);
  }
}

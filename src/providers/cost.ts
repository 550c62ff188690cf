import type { Price } from "../config/types.ts";
import type { Usage } from "../message.ts";
import type { Env } from "../system/host.ts";
import { baseUrlOf } from "./catalog.ts";
import type { Selection } from "./select.ts";

const TOKENS_IN_A_PRICE = 1_000_000;

/** Removes the noise of binary fractions, as in 0.0006000000000000001. */
const rounded = (dollars: number): number => Number(dollars.toPrecision(12));

function atPrice({ input, output, cachedInput = 0 }: Usage, price: Price): number {
  const forInput = (input - cachedInput) * price.input + cachedInput * (price.cached_input ?? price.input);
  return (forInput + output * price.output) / TOKENS_IN_A_PRICE;
}

/** The vendor is known by its address, or else by the preset's name, as when a gateway stands in front of it. */
async function atListPrice(usage: Usage, { entry, model }: Selection, env: Env): Promise<number | undefined> {
  if (entry.api === "command" || entry.preset?.local) return undefined;
  const providerApiUrl = baseUrlOf(entry, env);
  if (!entry.preset && !providerApiUrl.startsWith("https:")) return undefined;
  const { calcPrice, findProvider } = await import("@pydantic/genai-prices");
  const vendor = findProvider({ providerApiUrl }) ?? (entry.preset && findProvider({ providerId: entry.name }));
  const tokens = { input_tokens: usage.input, output_tokens: usage.output, cache_read_tokens: usage.cachedInput };
  return vendor && calcPrice(tokens, model, { providerId: vendor.id })?.total_price;
}

/** What the tokens cost in US dollars, at the config's price or else the vendor's list price. Null if neither is known. */
export async function costOf(given: Usage, selection: Selection, env: Env): Promise<number | null> {
  // The counts are the server's word, and the price list throws on ones that cannot be true.
  if (![given.input, given.output].every((count) => Number.isSafeInteger(count) && count >= 0)) return null;
  const usage = { ...given, cachedInput: Math.min(Math.max(Math.trunc(given.cachedInput ?? 0), 0), given.input) };
  const { prices = {} } = selection.entry.settings;
  const price = Object.hasOwn(prices, selection.model) ? prices[selection.model] : undefined;
  const cost = price ? atPrice(usage, price) : await atListPrice(usage, selection, env);
  return cost === undefined ? null : rounded(cost);
}

/** What two requests used together. The cost is known only if both are. */
export function addUsage(first: Usage | null, second: Usage | null): Usage | null {
  if (!first || !second) return first ?? second;
  const cost = typeof first.cost === "number" && typeof second.cost === "number" ? first.cost + second.cost : null;
  return { input: first.input + second.input, output: first.output + second.output, cost: cost && rounded(cost) };
}

/** Cents, or two significant digits of a smaller sum. */
export function formatCost(dollars: Usage["cost"]): string {
  if (typeof dollars !== "number") return "cost unknown";
  const digits = dollars > 0 && dollars < 0.1 ? 1 - Math.floor(Math.log10(dollars)) : 2;
  return `$${dollars.toFixed(Math.min(digits, 12))}`;
}

import type { ChatRequest, Quirks } from "../types.ts";

/** Only the first GPT-5 models have it. */
const LACKS_MINIMAL = /^(?:o\d|gpt-(?:5\.\d|[6-9]))/;
const NEAREST_OF_THREE: Record<string, string> = { none: "low", minimal: "low", xhigh: "high", max: "high" };

/** The effort that was asked for, or the nearest where the model is known to lack it. */
export function effortLevel({ model, effort }: ChatRequest, quirks: Quirks): string | undefined {
  if (!effort) return undefined;
  if (quirks.hasOnlyHighEffort) return effort === "none" ? effort : "high";
  if (model.includes("gpt-oss")) return NEAREST_OF_THREE[effort] ?? effort;
  return effort === "minimal" && LACKS_MINIMAL.test(model) ? "low" : effort;
}

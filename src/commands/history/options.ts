import type { OptionSpecs } from "../command.ts";

export const DEFAULT_LIMIT = 20;

export const LIMIT_OPTION = {
  limit: {
    type: "number",
    short: "n",
    value: "N",
    range: { min: 1, whole: true },
    help: `Show at most this many; ${DEFAULT_LIMIT} by default`,
  },
} as const satisfies OptionSpecs;

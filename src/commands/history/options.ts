import { COUNT } from "../../config/value-types.ts";
import type { OptionSpecs } from "../spec.ts";

export const DEFAULT_LIMIT = 20;

export const LIMIT_OPTION = {
  limit: {
    type: "number",
    short: "n",
    value: "N",
    limit: COUNT,
    help: `Show at most this many; ${DEFAULT_LIMIT} by default`,
  },
} as const satisfies OptionSpecs;

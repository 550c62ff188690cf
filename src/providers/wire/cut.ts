import type { Cut } from "../types.ts";

export const CUT_BY_CAP: Cut = { by: "the token cap", hint: "Raise it with -n." };

/** Most APIs have one finish reason for both. */
export const CUT_BY_EITHER: Cut = {
  by: "the token cap or the end of the model's context",
  hint: "Raise the cap with -n, or send less.",
};

export function cutByContext(size?: number, hint = "Send less, or choose a model that takes more with -m."): Cut {
  return { by: `the end of the model's context${size ? ` (${size} tokens)` : ""}`, hint };
}

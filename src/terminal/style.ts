import type { Env, Output } from "../system/host.ts";

export const COLOR_MODES = ["auto", "always", "never"] as const;

/** Only the terminal's own sixteen colours, which its theme keeps readable. */
const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  strike: [9, 29],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [34, 39],
  magenta: [35, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof CODES;
export type Paint = (style: Style, text: string) => string;

export function wantsColor(mode: string | undefined, output: Output, env: Env): boolean {
  if (mode === "always" || mode === "never") return mode === "always";
  return output.isTerminal && !env.NO_COLOR && env.TERM !== "dumb";
}

export function painter(color: boolean): Paint {
  return (style, text) => (color && text ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text);
}

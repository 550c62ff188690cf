import type { Argument, Grammar, OptionSpec } from "../commands/spec.ts";

function argumentSynopsis({ name, optional, rest }: Argument): string {
  const text = rest ? `${name}...` : name;
  return optional ? `[${text}]` : `<${text}>`;
}

/** Such as `switch <provider> [model]`. */
export function commandSynopsis({ paths: [path = []], arguments: slots = [] }: Grammar): string {
  return [...path, ...slots.map(argumentSynopsis)].join(" ");
}

/** Such as `-m, --model ID`. */
export function optionSynopsis(name: string, { short, value }: OptionSpec): string {
  return `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`;
}

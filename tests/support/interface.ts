// What scripts can rely on, as lines of text, so that a list from an earlier version can be looked up in today's.
import { loadCommands } from "../../src/cli/registry.ts";
import { optionsOf } from "../../src/cli/route.ts";
import { SETTINGS } from "../../src/config/schema.ts";
import { APIS } from "../../src/config/types.ts";
import { PRESETS } from "../../src/providers/presets.ts";

const COMMANDS = await loadCommands();

/** Each spelling of a command, with each spelling and each choice of its options. */
export function grammar() {
  return Object.fromEntries(
    COMMANDS.flatMap((command) => {
      const options = Object.entries(optionsOf(command)).flatMap(([name, { type, short, choices = [] }]) => [
        `--${name}:${type}`,
        ...(short ? [`-${short}:${name}`] : []),
        ...choices.map((choice) => `--${name}=${choice}`),
      ]);
      return command.paths.map((path) => [path.join(" "), options]);
    }),
  );
}

export function settings() {
  return {
    keys: SETTINGS.map(({ key }) => key),
    apis: [...APIS],
    ...Object.fromEntries(
      [...PRESETS].map(([name, { keyVariables, urlVariable }]) => [
        `preset ${name}`,
        [...keyVariables, ...(urlVariable ? [urlVariable.name] : [])],
      ]),
    ),
  };
}

/** Each field that is not null, as `usage.input:number` or `parts[].text:string`. */
export function fieldsOf(value, path = "") {
  if (value === null) return [];
  if (Array.isArray(value))
    return [...new Set([`${path}:array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))])];
  if (typeof value !== "object") return [`${path}:${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, path ? `${path}.${key}` : key));
}

import { isEncodingGuessed } from "../system/decode.ts";
import { configFile, type Machine } from "../system/paths.ts";
import { loadConfigFile, problemError } from "./file.ts";
import type { Table } from "./tree.ts";
import type { Config } from "./types.ts";
import { describeUnknown, validate } from "./validate.ts";

const MOST_WARNINGS = 10;

/** The validated settings as a tree, with defaults filled in. */
export function readSettings(machine: Machine, warn: (text: string) => void): Table {
  const file = loadConfigFile(configFile(machine));
  if (file.bytes && isEncodingGuessed(file.bytes)) {
    warn(`${file.path} is not valid UTF-8, so its non-ASCII text may be misread. Save it as UTF-8.`);
  }
  const { values, problems, unknown } = validate(file.document);
  for (const path of unknown.slice(0, MOST_WARNINGS)) warn(describeUnknown(path, ` in ${file.path}`));
  if (unknown.length > MOST_WARNINGS) warn(`${unknown.length - MOST_WARNINGS} more keys there are unknown.`);
  if (problems[0]) throw problemError(file, problems[0]);
  return values;
}

function toConfig({ version: _, providers, aliases, roles, ...rest }: Table): Config {
  // `validate` has checked every value against the table of settings, which `Config` mirrors.
  return {
    ...rest,
    providers: new Map(Object.entries(providers ?? {})),
    aliases: new Map(Object.entries(aliases ?? {})),
    roles: new Map(Object.entries(roles ?? {})),
  } as Config;
}

export function readConfig(machine: Machine, warn: (text: string) => void): Config {
  return toConfig(readSettings(machine, warn));
}

/** The config without its wrong values, for a command that may be about to mend one. */
export function readConfigLeniently(machine: Machine): Config {
  return toConfig(validate(loadConfigFile(configFile(machine)).document).values);
}

import { roleNames } from "../../ask/roles.ts";
import { ANY_NAME, pathOf, SETTINGS } from "../../config/schema.ts";
import { formatKey, type KeyPath, valueAt } from "../../config/tree.ts";
import type { Config } from "../../config/types.ts";
import { providerNames } from "../../providers/catalog.ts";

interface Key {
  value: string;
  help?: string;
}

function tableNames(top: string | undefined, config: Config): Iterable<string> {
  if (top === "mcp") return Object.keys(config.mcp ?? {});
  if (top === "roles") return roleNames(config);
  return top === "aliases" ? config.aliases.keys() : providerNames(config);
}

/** The names that can follow `table`. One that is typed in full counts, as it may be about to be added. */
function namesUnder(table: KeyPath, typed: string, config: Config): string[] {
  const [top, name = "", ...rest] = table;
  if (table.length > 1)
    return Object.keys(valueAt(top === "mcp" ? config.mcp?.[name] : config.providers.get(name), rest) ?? {});
  const known = tableNames(top, config);
  const fresh = /^\w+\.([\w-]+)\./.exec(typed)?.slice(1) ?? [];
  return [...new Set([...known, ...fresh])];
}

function expand(pattern: KeyPath, typed: string, config: Config): KeyPath[] {
  const at = pattern.indexOf(ANY_NAME);
  if (at < 0) return [pattern];
  return namesUnder(pattern.slice(0, at), typed, config)
    .filter((name) => name !== ANY_NAME)
    .flatMap((name) => expand(pattern.with(at, name), typed, config));
}

/**
 * The keys that start with `typed`, a table at a time. A table that is the only match is opened, so that the shell
 * fills in its name as a common start and adds no space.
 */
export function settingKeys(typed: string, config: Config): Key[] {
  const keys = SETTINGS.flatMap((setting) =>
    expand(pathOf(setting), typed, config).map((path) => ({ path, help: setting.help })),
  ).filter(({ path }) => formatKey(path).startsWith(typed));
  for (let depth = 1; ; depth++) {
    const level = new Map<string, Key>();
    for (const { path, help } of keys) {
      const key =
        path.length > depth ? { value: `${formatKey(path.slice(0, depth))}.` } : { value: formatKey(path), help };
      level.set(key.value, key);
    }
    if (level.size > 1 || keys.every(({ path }) => path.length <= depth)) return [...level.values()];
  }
}

import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { decodeText } from "../system/decode.ts";

interface Layer {
  patterns: Ignore;
  /** The way from the folder that holds the patterns to the current one: empty, or ending in a slash. */
  prefix: string;
}

/** The ignore files that apply in one folder, nearest first. */
export type IgnoreRules = readonly Layer[];

function layersFrom(file: string): Layer[] {
  try {
    if (!statSync(file).isFile()) return [];
    // A name such as "..." is a file here, not a relative path.
    const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(decodeText(readFileSync(file)));
    return [{ patterns, prefix: "" }];
  } catch {
    // As in git, an ignore file that cannot be read ignores nothing.
    return [];
  }
}

function ownLayers(folder: string): Layer[] {
  return [".gitignore", ".git/info/exclude"].flatMap((file) => layersFrom(join(folder, file)));
}

/** The rules in `folder`, given those of its parent. Once entered, it no longer counts as ignored itself. */
export function rulesInside(folder: string, outer: IgnoreRules): IgnoreRules {
  if (existsSync(join(folder, ".git"))) return ownLayers(folder);
  const inherited = outer.map((layer): Layer => {
    const prefix = `${layer.prefix}${basename(folder)}/`;
    if (!layer.patterns.ignores(prefix)) return { ...layer, prefix };
    const exception = `!/${prefix.replace(/[\\*?[\]]/g, "\\$&")}`;
    const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(layer.patterns).add(exception);
    return { patterns, prefix };
  });
  return [...ownLayers(folder), ...inherited];
}

/** The rules in the absolute path `folder`, with those of its parents up to the root of its repository. */
export function rulesAt(folder: string): IgnoreRules {
  const chain = [folder];
  for (let at = folder; !existsSync(join(at, ".git")); at = dirname(at)) {
    if (at === dirname(at)) return ownLayers(folder);
    chain.unshift(dirname(at));
  }
  return chain.reduce<IgnoreRules>((outer, next) => rulesInside(next, outer), []);
}

/** The name of a folder ends in a slash. */
export function isIgnored(name: string, rules: IgnoreRules): boolean {
  for (const { patterns, prefix } of rules) {
    const { ignored, unignored } = patterns.test(prefix + name);
    if (ignored || unignored) return ignored;
  }
  return false;
}

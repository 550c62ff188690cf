export const PACKAGE_MANAGERS = ["apt", "dnf", "pacman", "apk", "zypper", "brew"] as const;

/** One task of the cookbook, with its command for each system. docs/how-do-i.md describes the fields. */
export interface Recipe extends Partial<Record<(typeof PACKAGE_MANAGERS)[number], string>> {
  does: string;
  run?: string;
  bsd?: string;
  or?: string[];
  effect?: "changes" | "destroys";
  common?: boolean;
}

/** What the build prepares from the cookbook, so that a question stems only its own words. */
export interface Cookbook {
  /** `phrasings` holds the terms of each way to ask, joined by spaces, and `programs` those of its programs. */
  recipes: (Recipe & { phrasings: string[]; programs: string[]; length: number })[];
  /** For each term, the recipes that hold it: a recipe's position, then how often, and so on in pairs. */
  postings: Record<string, number[]>;
  /** The groups of terms that may stand for each other. */
  similar: string[][];
  /** Every word as it is written, for mending a typo. */
  words: string[];
}

/** Every command of a recipe, the BSD form last. */
export function commandsOf(recipe: Recipe): string[] {
  const forms = [recipe.run, ...(recipe.or ?? []), ...PACKAGE_MANAGERS.map((name) => recipe[name]), recipe.bsd];
  return forms.filter((form) => form !== undefined);
}

/** The programs that a recipe's command starts. Rough, but it needs no parser and no manual. */
export function programsOf(command: string): string[] {
  const steps = command.replace(/'[^']*'|"[^"]*"|\(\(.*?\)\)/g, "''").split(/\|\|?|&&|;|\$\((?!\()|\n/);
  return steps.flatMap(
    (step) => /^\s*(?:(?:sudo|do|then|xargs|\w+=\S*) +)*([a-z7][\w.+-]*)(?: |$)/.exec(step)?.[1] ?? [],
  );
}

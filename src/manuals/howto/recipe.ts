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

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { YoError } from "../../src/system/errors.ts";
import { releaseNotes } from "./changelog.ts";
import type { Plan } from "./plan.ts";
import { ROOT } from "./project.ts";

/** Stops a release at its first step for what would otherwise stop it at its last. */
export function checkTag({ version, placeholders }: Plan, tag: string): void {
  if (tag !== `v${version}`) {
    const message = `The tag ${tag} does not match the version, ${version}.`;
    throw new YoError("usage", message, "Delete the tag, and make the next with: npm version VERSION");
  }
  if (placeholders.length > 0) {
    throw new YoError(
      "config",
      `dist.toml still has placeholders: ${placeholders.join(", ")}.`,
      "Put in your own names.",
    );
  }
  if (!releaseNotes(readFileSync(join(ROOT, "CHANGELOG.md")), version)) {
    throw new YoError("config", `CHANGELOG.md has no section for ${version}.`, "Write one, then tag that commit.");
  }
}

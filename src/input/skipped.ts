const NAMES_SHOWN = 3;

type Reason = "key file" | "binary" | "ignored" | "link" | "not a regular file" | "unreadable";

/** What a folder or glob held that was not attached. */
export class Skipped {
  private readonly paths = new Map<Reason, string[]>();

  add(reason: Reason, path: string): void {
    const paths = this.paths.get(reason) ?? [];
    paths.push(path);
    this.paths.set(reason, paths);
  }

  /** One sentence, or nothing when nothing was skipped. */
  summary(): string {
    const groups = [...this.paths].map(([reason, paths]) => {
      const more = paths.length > NAMES_SHOWN ? ` and ${paths.length - NAMES_SHOWN} more` : "";
      return `${paths.slice(0, NAMES_SHOWN).join(", ")}${more} (${reason})`;
    });
    return groups.length > 0 ? `Skipped ${groups.join("; ")}.` : "";
  }
}

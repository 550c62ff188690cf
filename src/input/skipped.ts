import { type Format, isImage } from "./format.ts";
import type { Generated } from "./generated.ts";

const NAMES_SHOWN = 3;

const DOCUMENT = /\.(?:(?:doc|xls|ppt)[xmb]?|od[tsp]|epub|eml|msg|rtf|pages|numbers)$/i;
const COMPRESSED = /\.(?:t?gz|bz2|xz|zst|zip|7z|rar|tar)$/i;

type Kind = "PDF" | "image" | "document" | "archive" | "binary";
type Reason = Kind | Generated | "key file" | "ignored" | "link" | "not a regular file" | "unreadable";

/** What to call a file that is not plain text. */
export function kindOf(path: string, format: Format): Kind {
  if (format === "pdf") return "PDF";
  if (isImage(format) || /\.(?:hei[cf]|avif|tiff?|bmp|ico)$/i.test(path)) return "image";
  if (DOCUMENT.test(path)) return "document";
  return format === "zip" || COMPRESSED.test(path) ? "archive" : "binary";
}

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

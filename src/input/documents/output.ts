import { type Limit, pastLimit } from "../limits.ts";

type Omission = "picture" | "chart" | "diagram" | "embedded object" | "audio or video clip" | "tracked deletion";

/** The text of one document as it grows, and what was left out of it. */
export class Output {
  private readonly lines: string[] = [];
  private readonly omissions = new Map<Omission, number>();
  private size = 0;
  /** Sentences for the notice, beside the omissions. */
  readonly remarks = new Set<string>();
  hasText = false;

  constructor(
    readonly label: string,
    readonly limit: Limit,
  ) {}

  /** Call it before building text that a few bytes of the file can multiply. */
  needRoom(length: number): void {
    if (this.size + length > this.limit.bytes) throw pastLimit(this.label, this.limit);
  }

  add(text: string): void {
    if (!text.trim()) return;
    this.hasText ||= /\S/.test(text.replace(/\[(?:picture|chart|diagram|embedded object)\]/g, ""));
    this.push(text);
  }

  /** A heading that yo adds, such as a sheet's name. */
  heading(title: string): void {
    this.push(`\n## ${title}`);
  }

  /** A heading and its texts, unless there are none. */
  section(title: string, texts: string[]): void {
    if (!texts.some((text) => text.trim())) return;
    this.heading(title);
    for (const text of texts) this.add(text);
  }

  /** Returns the mark that stands in the text for what was left out. */
  omit(kind: Omission, description?: string): string {
    this.omissions.set(kind, (this.omissions.get(kind) ?? 0) + 1);
    return description?.trim() ? `[${kind}: ${description.trim()}]` : `[${kind}]`;
  }

  text(): string {
    return this.lines
      .join("\n")
      .replace(/\n{3,}/g, "\n\n")
      .replace(/^\n+/, "")
      .trimEnd();
  }

  notice(): string {
    const counts = [...this.omissions].map(([kind, count]) => `${count} ${kind}${count > 1 ? "s" : ""}`);
    return [...(counts.length > 0 ? [`Left out ${counts.join(", ")}.`] : []), ...this.remarks].join(" ");
  }

  private push(text: string): void {
    this.needRoom(text.length);
    this.size += text.length + 1;
    this.lines.push(text);
  }
}

/** One line of a Markdown table. A hole in `cells` is an empty cell. */
export function tableRow(cells: (string | undefined)[]): string {
  const escaped = Array.from(cells, (cell = "") =>
    cell
      .trim()
      .replaceAll("|", "\\|")
      .replace(/[\r\n]+/g, "<br>"),
  );
  return `| ${escaped.join(" | ")} |`;
}

export function headingLine(level: number, text: string): string {
  return `\n${"#".repeat(Math.min(Math.max(level, 1), 6))} ${text.trim()}\n`;
}

export function linked(text: string, address: string | undefined): string {
  return address && text.trim() && !address.startsWith("#") && !address.includes(text.trim())
    ? `[${text}](${address})`
    : text;
}

export function comment(author: string | undefined, text: string, place = ""): string {
  return `[Comment${place}${author ? ` by ${author}` : ""}: ${text.trim()}]`;
}

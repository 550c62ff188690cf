// Edits TOML in place. toml-patch finds the spans, but its own `patch` deletes the comments around a removed key.
import { parseToml } from "./file.ts";
import { type Entry, outline, type Span } from "./outline.ts";
import { formatKey, formatValue, isTable, type KeyPath, leaves, startsWith, valueAt, withValue } from "./tree.ts";

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function nextLine(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1;
}

/** The comments within a value of several lines, each on a line of its own. */
function innerComments(text: string, entry: Entry, comments: Span[]): string {
  const inside = comments.filter(({ start }) => start > entry.start && start < entry.end);
  return inside.map(({ start, end }) => `${text.slice(start, end)}\n`).join("");
}

function removeEntry(text: string, entry: Entry, comments: Span[]): string {
  const end = nextLine(text, entry.end);
  const trailing = text.slice(entry.end, end).trimStart();
  return (
    text.slice(0, lineStart(text, entry.start)) + innerComments(text, entry, comments) + trailing + text.slice(end)
  );
}

function replaceValue(text: string, entry: Entry, comments: Span[], value: unknown): string {
  const start = lineStart(text, entry.start);
  const line = text.slice(start, entry.value?.start) + formatValue(value);
  return text.slice(0, start) + innerComments(text, entry, comments) + line + text.slice(entry.end);
}

/** Where a first top-level key goes: above the first table and the comments that sit on it. */
function topOffset(text: string, firstTable: Entry | undefined): number {
  if (!firstTable) return text.length;
  let offset = lineStart(text, firstTable.start);
  while (offset > 0 && /^\s*#/.test(text.slice(lineStart(text, offset - 1), offset)))
    offset = lineStart(text, offset - 1);
  return offset;
}

function insert(text: string, entries: Entry[], path: KeyPath, value: unknown): string {
  const parent = path.slice(0, -1);
  const line = (section: KeyPath): string => `${formatKey(path.slice(section.length))} = ${formatValue(value)}\n`;
  const sibling = entries.findLast((entry) => startsWith(entry.path, parent) && startsWith(parent, entry.section));
  if (sibling) {
    const at = nextLine(text, sibling.end);
    return text.slice(0, at) + line(sibling.section) + text.slice(at);
  }
  if (parent.length > 0) return `${text}${/(^|\n\n)$/.test(text) ? "" : "\n"}[${formatKey(parent)}]\n${line(parent)}`;
  const at = topOffset(text, entries[0]);
  return text.slice(0, at) + line([]) + (at < text.length ? "\n" : "") + text.slice(at);
}

/** `source` with `value` at `path`, as `withValue` would have it. All other text stays as it was. */
export function splice(source: string, path: KeyPath, value: unknown): string {
  const text = source === "" || source.endsWith("\n") ? source : `${source}\n`;
  const { entries, comments } = outline(text);
  const wanted = withValue(parseToml(text), path, value);
  const holder = entries.find((entry) => entry.value && startsWith(path, entry.path));
  if (holder && value !== undefined) return replaceValue(text, holder, comments, valueAt(wanted, holder.path));
  if (holder && valueAt(wanted, holder.path)) return replaceValue(text, holder, comments, valueAt(wanted, holder.path));

  const gone = entries.filter(
    (entry) => startsWith(entry.path, path) || (startsWith(path, entry.path) && !valueAt(wanted, entry.path)),
  );
  const cleared = gone.reduceRight((rest, entry) => removeEntry(rest, entry, comments), text);
  if (value === undefined) return cleared;
  if (isTable(value) && Object.keys(value).length > 0) {
    return leaves(value, path).reduce((rest, [leaf, child]) => splice(rest, leaf, child), cleared);
  }
  return insert(cleared, gone.length > 0 ? outline(cleared).entries : entries, path, value);
}

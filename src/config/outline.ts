import { TomlDocument } from "@decimalturn/toml-patch";
import { type KeyPath, startsWith } from "./tree.ts";

/** Offsets into the text. */
export interface Span {
  start: number;
  end: number;
}

/** A `[table]` header, or a `key = value` line with the `value` span. */
export interface Entry extends Span {
  path: KeyPath;
  /** The path of the header that it is, or is under. */
  section: KeyPath;
  line: number;
  value?: Span;
}

export interface Outline {
  entries: Entry[];
  comments: Span[];
}

interface Located {
  loc: Record<"start" | "end", { line: number; column: number }>;
}

/** The part of toml-patch's syntax tree that is read here; the package does not export its node types. */
type Node = Located &
  (
    | { type: "Comment" }
    | { type: "KeyValue"; key: { value: string[] }; value: Located }
    | { type: "Table" | "TableArray"; key: Located & { item: { value: string[] } }; items: Node[] }
  );

/** Where each key and comment is in valid TOML. */
export function outline(text: string): Outline {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const span = ({ loc: { start, end } }: Located): Span => ({
    start: (lineStarts[start.line - 1] ?? 0) + start.column,
    end: (lineStarts[end.line - 1] ?? 0) + end.column,
  });
  const found: Outline = { entries: [], comments: [] };
  const visit = (node: Node, section: KeyPath): void => {
    const { line } = node.loc.start;
    if (node.type === "Comment") found.comments.push(span(node));
    else if (node.type === "KeyValue") {
      found.entries.push({
        ...span(node),
        path: [...section, ...node.key.value],
        section,
        line,
        value: span(node.value),
      });
    } else {
      const path = node.key.item.value;
      found.entries.push({ ...span(node.key), path, section: path, line });
      for (const item of node.items) visit(item, path);
    }
  };
  for (const node of new TomlDocument(text).cst as unknown as Node[]) visit(node, []);
  return found;
}

export function lineOf(text: string, path: KeyPath): number | undefined {
  return outline(text).entries.find(
    (entry) => startsWith(entry.path, path) || (entry.value && startsWith(path, entry.path)),
  )?.line;
}

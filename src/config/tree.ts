export type Table = Record<string, unknown>;
export type KeyPath = readonly string[];

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** With no prototype, `constructor` and `__proto__` are keys like any other. */
export function newTable(): Table {
  return Object.create(null);
}

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce((node, key) => (isTable(node) && Object.hasOwn(node, key) ? node[key] : undefined), root);
}

/** A copy of `root` with `value` at `path`. `undefined` removes the key, and each table that this leaves empty. */
export function withValue(root: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  const table = Object.assign(newTable(), isTable(root) ? root : undefined);
  table[key] = withValue(table[key], rest, value);
  if (table[key] === undefined) delete table[key];
  return Object.keys(table).length > 0 ? table : undefined;
}

/** Every value under `node` that is not itself a table. */
export function leaves(node: unknown, path: KeyPath = []): [path: KeyPath, value: unknown][] {
  if (node === undefined) return [];
  return isTable(node) ? Object.entries(node).flatMap(([key, child]) => leaves(child, [...path, key])) : [[path, node]];
}

export function startsWith(path: KeyPath, prefix: KeyPath): boolean {
  return prefix.every((key, index) => key === path[index]);
}

export function samePath(one: KeyPath, other: KeyPath): boolean {
  return one.length === other.length && startsWith(one, other);
}

function quote(text: string): string {
  // JSON's escapes are all TOML's, but it leaves DEL and the C1 controls bare.
  return JSON.stringify(text.toWellFormed()).replace(/[\x7f-\x9f]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
}

export function formatKey(path: KeyPath): string {
  return path.map((key) => (/^[\w-]+$/.test(key) ? key : quote(key))).join(".");
}

/** A value as TOML on one line. */
export function formatValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return `[${value.map(formatValue).join(", ")}]`;
  if (!isTable(value)) return String(value).replace("Infinity", "inf").replace("NaN", "nan");
  const pairs = Object.entries(value).map(([key, child]) => `${formatKey([key])} = ${formatValue(child)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

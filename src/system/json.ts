/** Readers for JSON of unknown shape. Each gives an empty value, never an error, when the shape is another. */
export type JsonRecord = Record<string, unknown>;

export function isRecord(value: unknown): value is JsonRecord {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function asRecord(value: unknown): JsonRecord {
  return isRecord(value) ? value : {};
}

/** The objects in an array. */
export function asRecords(value: unknown): JsonRecord[] {
  return Array.isArray(value) ? value.filter(isRecord) : [];
}

export function asString(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function asNumber(value: unknown): number | undefined {
  return typeof value === "number" && Number.isFinite(value) ? value : undefined;
}

/** Undefined when `text` is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** `base` with the fields of `extra`. Objects are merged at every depth; any other value is replaced. */
export function merged(base: JsonRecord, extra: JsonRecord): JsonRecord {
  const fields = Object.entries(extra).map(([key, value]) => {
    const old = Object.hasOwn(base, key) ? base[key] : undefined;
    return [key, isRecord(old) && isRecord(value) ? merged(old, value) : value];
  });
  return { ...base, ...Object.fromEntries(fields) };
}

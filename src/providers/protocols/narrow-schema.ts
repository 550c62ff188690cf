import { unescape as percentDecode } from "node:querystring";
import { asRecord, isRecord, type JsonRecord } from "../../system/json.ts";

/** Fits one part of a schema to a provider. Its children are already done. Undefined when it cannot be said. */
export type Narrower = (part: JsonRecord) => JsonRecord | undefined;

/** References can multiply a short schema many times over. */
const MOST_PARTS = 5000;

class UnsupportedSchema extends Error {}

/** What a `$ref` points at, if it is a path within `root`. */
export function resolveReference(reference: unknown, root: JsonRecord): unknown {
  if (typeof reference !== "string" || !/^#(?:\/|$)/.test(reference)) return undefined;
  const steps = percentDecode(reference).split("/").slice(1);
  const into = (node: unknown, step: string): unknown =>
    Array.isArray(node) ? node[Number(step)] : asRecord(node)[step.replaceAll("~1", "/").replaceAll("~0", "~")];
  return steps.reduce(into, root);
}

/** The keywords of `part` that are in `keywords`, in their order. */
export function pick(part: JsonRecord, keywords: readonly string[]): JsonRecord {
  return Object.fromEntries(Object.entries(part).filter(([keyword]) => keywords.includes(keyword)));
}

/**
 * The schema with its references written out and `oneOf` as `anyOf`, passed part by part through `narrow`.
 * Undefined when it is recursive or has a shape that the provider lacks. The prompt carries all of it either way.
 */
export function narrowSchema(root: JsonRecord, narrow: Narrower): JsonRecord | undefined {
  let parts = 0;
  const visit = (node: unknown, above: unknown[]): JsonRecord => {
    if (!isRecord(node) || above.includes(node) || ++parts > MOST_PARTS) throw new UnsupportedSchema();
    const child = (inner: unknown): JsonRecord => visit(inner, [...above, node]);
    const { $ref, allOf, oneOf, ...part } = node;
    const bases = [...($ref ? [resolveReference($ref, root)] : []), ...(Array.isArray(allOf) ? allOf : [])];
    if (bases.length > 1 || (bases.length > 0 && (part.properties || part.items))) throw new UnsupportedSchema();
    if (bases.length > 0) return { ...child(bases[0]), ...pick(part, ["title", "description"]) };

    const choices = part.anyOf ?? oneOf;
    if (Array.isArray(choices)) part.anyOf = choices.map(child);
    if (Array.isArray(part.prefixItems)) part.prefixItems = part.prefixItems.map(child);
    if (part.items !== undefined) part.items = child(part.items);
    if (isRecord(part.additionalProperties)) part.additionalProperties = child(part.additionalProperties);
    if (isRecord(part.properties)) {
      part.properties = Object.fromEntries(Object.entries(part.properties).map(([name, one]) => [name, child(one)]));
    }
    const listed = asRecord(part.properties);
    const requiresUnlisted = Array.isArray(part.required) && part.required.some((name) => !Object.hasOwn(listed, name));
    const narrowed = part.patternProperties || requiresUnlisted ? undefined : narrow(part);
    if (!narrowed) throw new UnsupportedSchema();
    return narrowed;
  };
  try {
    return visit(root, []);
  } catch (error) {
    if (error instanceof UnsupportedSchema) return undefined;
    throw error;
  }
}

import { posix } from "node:path";
import { children, type Element, readXml } from "./xml.ts";
import type { Zip } from "./zip.ts";

interface Relationship {
  /** The last word of the type's address, such as `slide`. */
  type: string;
  /** A path in the archive, or an outside address. */
  target: string;
}

/** By id. */
export type Relationships = Map<string | undefined, Relationship>;

/** Where a link in the part `from` leads. */
export function resolvePart(zip: Zip, from: string, link: string): string {
  const path = posix.resolve("/", posix.dirname(from), link.replaceAll("\\", "/")).slice(1);
  return zip.has(path) ? path : process.getBuiltinModule("node:querystring").unescape(path);
}

/** What a part of a docx, xlsx or pptx refers to. The empty path is the archive itself. */
export async function relationshipsOf(zip: Zip, part: string): Promise<Relationships> {
  const path = posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
  const found = zip.has(path) ? children(await readXml(zip, path)) : [];
  return new Map(
    found.map(({ attributes: { Id, Type = "", Target = "", TargetMode } }) => [
      Id,
      { type: posix.basename(Type), target: TargetMode === "External" ? Target : resolvePart(zip, part, Target) },
    ]),
  );
}

export function targetsOf(relationships: Relationships, type: string): string[] {
  return [...relationships.values()].filter((found) => found.type === type).map(({ target }) => target);
}

/** The first part of a type that a document can do without. */
export async function optionalPart(zip: Zip, relationships: Relationships, type: string): Promise<Element | undefined> {
  const [path] = targetsOf(relationships, type);
  return path && zip.has(path) ? readXml(zip, path) : undefined;
}

export function requiredTarget(relationships: Relationships, { name, attributes }: Element): string {
  const found = relationships.get(attributes.link);
  if (!found) throw new Error(`a part is missing (${name})`);
  return found.target;
}

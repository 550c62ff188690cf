import { Parser } from "htmlparser2";
import { type Limit, pastLimit } from "../limits.ts";
import type { Zip } from "./zip.ts";

/** Names come without their namespace prefix, which each program is free to choose. */
export interface Element {
  name: string;
  /** An `id` with a prefix is also under `link`, since a slide has both `id` and `r:id`. */
  attributes: Record<string, string | undefined>;
  children: (Element | string)[];
}

/** Sees each element as it closes. One for which it returns true is dropped, so a long part needs little memory. */
export type Consumer = (element: Element, ancestors: Element[]) => boolean;

const TREE_LIMIT: Limit = {
  bytes: 96 * 1024 * 1024,
  name: "96 MiB of memory for one part of a document",
  hint: "Save the part that you need as a file of its own.",
};
const NODE_BYTES = 128;
/** The readers recurse. */
const MAX_DEPTH = 400;

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

function decoderFor(start: Buffer): TextDecoder {
  if (start[0] === 0xfe || start[0] === 0) return new TextDecoder("utf-16be");
  if (start[0] === 0xff || start[1] === 0) return new TextDecoder("utf-16le");
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString("latin1", 0, 100))?.[1];
  return new TextDecoder((/^utf/i.test(declared ?? "utf") ? "utf-8" : declared) as Bun.Encoding);
}

/** The root element of a part. */
export async function readXml(zip: Zip, path: string, consume?: Consumer): Promise<Element> {
  const top: Element = { name: "", attributes: {}, children: [] };
  const open: Element[] = [];
  const heldBefore: number[] = [];
  let current = top;
  let held = 0;
  const parser = new Parser(
    {
      onopentag(name, given) {
        current = { name: localName(name), attributes: {}, children: [] };
        if (open.push(current) > MAX_DEPTH) throw new Error(`${path} nests too deeply`);
        heldBefore.push(held);
        held += NODE_BYTES;
        for (const key in given) {
          current.attributes[localName(key)] ??= given[key];
          if (key.endsWith(":id")) current.attributes.link = given[key];
          held += NODE_BYTES / 4 + (given[key]?.length ?? 0);
        }
      },
      ontext(text) {
        const last = current.children.length - 1;
        if (typeof current.children[last] === "string") current.children[last] += text;
        else current.children.push(text);
        held += NODE_BYTES / 4 + text.length * 2;
      },
      onclosetag() {
        open.pop();
        const [parent = top, before = 0] = [open.at(-1), heldBefore.pop()];
        if (consume?.(current, open)) held = before;
        else parent.children.push(current);
        current = parent;
      },
    },
    { xmlMode: true },
  );
  let decoder: TextDecoder | undefined;
  for await (const chunk of zip.chunks(path)) {
    decoder ??= decoderFor(chunk);
    parser.write(decoder.decode(chunk, { stream: true }));
    if (held > TREE_LIMIT.bytes) throw pastLimit(zip.label, TREE_LIMIT);
  }
  const [root] = children(top);
  if (!root || open.length > 0) throw new Error(`${path} is cut short`);
  return root;
}

export function children(element: Element | undefined, name?: string): Element[] {
  return (element?.children ?? []).filter(
    (node): node is Element => typeof node !== "string" && (!name || node.name === name),
  );
}

/** Follows the first child of each name in turn. */
export function child(element: Element | undefined, ...path: string[]): Element | undefined {
  let found = element;
  for (const name of path) {
    found = found?.children.find((node): node is Element => typeof node !== "string" && node.name === name);
  }
  return found;
}

/** The outermost elements of that name, at any depth. */
export function descendants(element: Element | undefined, name: string): Element[] {
  return children(element).flatMap((inner) => (inner.name === name ? [inner] : descendants(inner, name)));
}

export function textOf(node: Element | string | undefined): string {
  return typeof node === "string" ? node : (node?.children.map(textOf).join("") ?? "");
}

/** A whole number from an attribute, kept between 0 and `most`. */
export function countOf(value: string | undefined, fallback: number, most = Number.MAX_SAFE_INTEGER): number {
  const count = Number.parseInt(value ?? "", 10);
  return count >= 0 ? Math.min(count, most) : fallback;
}

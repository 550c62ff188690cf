import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeText } from "../../system/decode.ts";
import { decompress } from "../../system/decompress.ts";
import type { Manual, PageSource } from "../manual.ts";
import { type Stamps, stampOf } from "./cache.ts";
import { existingPage, pageFiles } from "./locate.ts";
import { parseManual } from "./parse.ts";

const MAX_LINK_DEPTH = 4;
const MAX_PAGE_BYTES = 8 * 1024 * 1024;

/** A page that is unreadable, damaged or too large counts as missing. */
export async function readRoff(path: string): Promise<string | undefined> {
  try {
    if (statSync(path).size > MAX_PAGE_BYTES) return undefined;
    return decodeText(await decompress(readFileSync(path), MAX_PAGE_BYTES));
  } catch {
    return undefined;
  }
}

/** Where `.so` leads: only ever to another page of the same tree. */
function includedPath(from: string, target: string): string {
  const shelf = basename(dirname(target));
  const folder = /^man\w+$/.test(shelf) ? join(dirname(dirname(from)), shelf) : dirname(from);
  return join(folder, basename(target));
}

/** Parses a page and those it includes. `stamps` covers every file that would change the result. */
export async function readPage(
  name: string,
  source: PageSource,
): Promise<{ manual: Manual; stamps: Stamps } | undefined> {
  const stamps = { [source.path]: stampOf(source.path) };
  const roff = await readRoff(source.path);
  if (!roff) return undefined;
  const included = new Map<string, string | undefined>();
  // The parser cannot wait for a decoder, so it runs again once the pages that it asked for are read.
  for (let depth = 0; ; depth++) {
    const wanted = new Set<string>();
    const include = (target: string): string | undefined => {
      if (!included.has(target)) wanted.add(target);
      return included.get(target);
    };
    const manual = parseManual(roff, { name, source, include });
    if (wanted.size === 0 || depth === MAX_LINK_DEPTH) return { manual, stamps };
    for (const target of wanted) {
      const path = includedPath(source.path, target);
      for (const file of pageFiles(path)) stamps[file] = stampOf(file);
      const file = existingPage(path);
      included.set(target, file && (await readRoff(file)));
    }
  }
}

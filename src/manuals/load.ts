import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { decodeText } from "../system/decode.ts";
import type { Machine } from "../system/paths.ts";
import { existingPage, locatePage } from "./locate.ts";
import type { Manual } from "./manual.ts";
import { parseManual } from "./parse.ts";

const MAX_PAGE_BYTES = 8 * 1024 * 1024;

/** A page that is unreadable, damaged or too large counts as missing. */
function readPage(path: string): string | undefined {
  try {
    if (statSync(path).size > MAX_PAGE_BYTES) return undefined;
    const bytes = readFileSync(path);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return decodeText(isGzip ? gunzipSync(bytes, { maxOutputLength: MAX_PAGE_BYTES }) : bytes);
  } catch {
    return undefined;
  }
}

/** Follows `.so`, but only to another page of the same tree. */
function readIncluded(from: string, target: string): string | undefined {
  const shelf = basename(dirname(target));
  const folder = /^man\w+$/.test(shelf) ? join(dirname(dirname(from)), shelf) : dirname(from);
  const path = existingPage(join(folder, basename(target)));
  return path && readPage(path);
}

/** This machine's manual for the command `name`. Runs no program. */
export function loadManual(name: string, machine: Machine): Manual | undefined {
  const source = locatePage(name, machine);
  const roff = source && readPage(source.path);
  if (!source || !roff) return undefined;
  const manual = parseManual(roff, { name, source, include: (target) => readIncluded(source.path, target) });
  return manual.summary || manual.description || manual.options.length > 0 ? manual : undefined;
}

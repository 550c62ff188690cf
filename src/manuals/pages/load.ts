import type { Machine } from "../../system/paths.ts";
import type { Manual } from "../manual.ts";
import { readCache, writeCache } from "./cache.ts";
import { locatePage } from "./locate.ts";

/** This machine's manual for the command `name`. Runs no program. */
export async function loadManual(name: string, machine: Machine): Promise<Manual | undefined> {
  const source = locatePage(name, machine);
  if (!source) return undefined;
  const cached = readCache<Manual>(source.path, machine);
  if (cached) return cached;
  const { readPage } = await import("./read-page.ts");
  const page = await readPage(name, source);
  if (!page) return undefined;
  const { manual, stamps } = page;
  if (!manual.summary && !manual.description && manual.options.length === 0) return undefined;
  writeCache(source.path, manual, stamps, machine);
  return manual;
}

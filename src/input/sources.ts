import { YoError } from "../system/errors.ts";
import type { Attachment } from "./attachment.ts";
import { type Reading, readContent, toAttachment } from "./content.ts";
import { fileChunks, localPath, statOf } from "./file.ts";
import { attachStdin } from "./stdin.ts";

const WEB_ADDRESS = /^https?:\/\//i;

async function attachSource(source: string, reading: Reading, signal?: AbortSignal): Promise<Attachment[]> {
  if (source === "-") return attachStdin(false, reading, signal);
  if (WEB_ADDRESS.test(source)) return [await (await import("./url.ts")).attachUrl(source, reading)];
  const path = localPath(source, reading.host.env);
  const stat = statOf(path);
  if (stat?.isDirectory()) return (await import("./collect.ts")).attachFolder(path, reading);
  if (stat) return [await toAttachment(await readContent(fileChunks(path), source, reading.budget), reading)];
  if (/[*?[{]/.test(path)) return (await import("./collect.ts")).attachGlob(path, reading);
  throw new YoError(
    "input",
    `There is no file or folder named ${source || '""'}.`,
    "Check the path. A web address starts with https:// or http://.",
  );
}

/** The attachments for the values of `-f`, in order. A file that two of them name is sent once. */
export async function attachSources(sources: string[], reading: Reading, signal?: AbortSignal): Promise<Attachment[]> {
  const byName = new Map<string | undefined, Attachment>();
  for (const source of new Set(sources)) {
    for (const attachment of await attachSource(source, reading, signal)) {
      // Two addresses that differ in their query share a name.
      byName.set(WEB_ADDRESS.test(source) ? source : attachment.name, attachment);
    }
  }
  return [...byName.values()];
}

import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { YoError } from "../system/errors.ts";
import type { Attachment } from "./attachment.ts";
import { type Reading, readContent, toAttachment } from "./content.ts";
import { fileChunks, statOf, UnreadableFile } from "./file.ts";
import type { Format } from "./format.ts";
import { isKeyFile } from "./key-files.ts";
import { Skipped } from "./skipped.ts";
import { TextChanges } from "./text.ts";
import { type Entry, walk } from "./walk.ts";

interface Collection {
  paths: Iterable<string>;
  skipped: Skipped;
  isWanted(format: Format): boolean;
  /** The error's message when nothing is left to attach. */
  whenEmpty: string;
}

async function attachAll({ paths, skipped, isWanted, whenEmpty }: Collection, reading: Reading): Promise<Attachment[]> {
  const attachments: Attachment[] = [];
  const changes = new TextChanges();
  for (const path of paths) {
    try {
      if (!statOf(path)?.isFile()) skipped.add("not a regular file", path);
      else if (isKeyFile(resolve(path)) || isKeyFile(realpathSync(path))) skipped.add("key file", path);
      else {
        const content = await readContent(fileChunks(path), path, reading.budget, isWanted);
        if (isWanted(content.format)) attachments.push(await toAttachment(content, { ...reading, changes }));
        else skipped.add("binary", path);
      }
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      skipped.add("unreadable", path);
    }
  }
  const summary = skipped.summary();
  if (attachments.length === 0) {
    const hint = summary ? `${summary}\nTo send one of them, name it with -f.` : "Check the path.";
    throw new YoError("input", whenEmpty, hint);
  }
  if (summary) reading.reporter.notice(summary);
  if (changes.summary()) reading.reporter.notice(changes.summary());
  return attachments;
}

function isKept(entry: Entry, skipped: Skipped): boolean {
  if (entry.isIgnored) skipped.add("ignored", entry.type.isDirectory() ? `${entry.path}/` : entry.path);
  return !entry.isIgnored;
}

function* folderFiles(folder: string, skipped: Skipped): Generator<string> {
  for (const entry of walk(folder, (inner) => isKept(inner, skipped), skipped)) {
    if (!isKept(entry, skipped)) continue;
    // A link can lead out of the folder, to a file that the user never meant to send.
    if (entry.type.isSymbolicLink()) skipped.add("link", entry.path);
    else yield entry.path;
  }
}

/** The text files of a folder, at any depth. */
export function attachFolder(folder: string, reading: Reading): Promise<Attachment[]> {
  const skipped = new Skipped();
  const paths = folderFiles(folder, skipped);
  const whenEmpty = `The folder ${folder} has no text file to attach.`;
  return attachAll({ paths, skipped, isWanted: (format) => format === "text", whenEmpty }, reading);
}

/** Splits off the leading folders that exist as written, so that `app/[id]/*.ts` means the folder `[id]`. */
function splitGlob(glob: string): { root: string; parts: string[] } {
  const parts = glob.split("/");
  let root = "";
  while (parts.length > 1 && existsSync(`${root}${parts[0]}/`)) root += `${parts.shift()}/`;
  return { root: root || ".", parts };
}

function* globFiles(glob: string, skipped: Skipped): Generator<string> {
  const { root, parts } = splitGlob(glob);
  const pattern = parts.join("/");
  const matcher = new Bun.Glob(pattern);
  const namesHidden = /(?:^|[/{,])\./.test(pattern);
  const isVisible = ({ type }: Entry): boolean => namesHidden || !type.name.startsWith(".");
  const enters = (folder: Entry): boolean => {
    if (!isVisible(folder)) return false;
    if (parts.includes(folder.type.name)) return true;
    // Only `**` wanders into folders such as node_modules that the user did not have in mind.
    return parts.includes("**") ? isKept(folder, skipped) : folder.relative.split("/").length < parts.length;
  };
  for (const entry of walk(root, enters, skipped)) {
    if (isVisible(entry) && matcher.match(entry.relative)) yield entry.path;
  }
}

/** The text files, PDFs and images that a pattern matches. */
export function attachGlob(glob: string, reading: Reading): Promise<Attachment[]> {
  const skipped = new Skipped();
  const paths = globFiles(reading.host.platform === "win32" ? glob.replaceAll("\\", "/") : glob, skipped);
  const whenEmpty = `No file that can be attached matches ${glob}.`;
  return attachAll({ paths, skipped, isWanted: (format) => format !== "binary", whenEmpty }, reading);
}
